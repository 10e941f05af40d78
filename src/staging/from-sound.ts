import { InputError } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import { decayIndexFor, envelopeFromStages } from "../data/envelope.js";
import { type Font, MAX_SPEED, MIDDLE_C_KEY, singleRegionInstrument, TUNING_RATE, tuningFor } from "../data/font.js";
import { emptyPart, type Score } from "../data/score.js";
import type { Song } from "../data/song.js";
import { readSound, toVadpcm } from "../formats/aiff/convert.js";
import { customFont } from "../formats/font/custom-font.js";
import { MAX_SAMPLE_BYTES } from "../formats/font/write.js";
import { samplesIn } from "../formats/vadpcm/frame.js";
import { compileSong } from "../music/compile/song.js";
import { pitchedSound } from "../music/voicing.js";

const FULL_LEVEL = 127;
/** Long enough to hear whether a loop clicks. */
const LOOP_SECONDS = 2;
/** Keeps the note's release clear of the sample's end. */
const SPARE_SECONDS = 0.05;
const RELEASE_SECONDS = 0.1;

/** A WAV, AIFF or AIFC file as the console would play it: one note of a VADPCM sample, at its own pitch. */
export function soundSong(bytes: Uint8Array, title: string, game: GameId): Song {
  const sound = readSound(bytes);
  const { sampleRate, samples, channels } = sound.audio;
  const tuning = tuningFor(sampleRate);
  if (tuning > MAX_SPEED) {
    throw new InputError(
      `Its rate is ${sampleRate} Hz, past the ${Math.floor(MAX_SPEED * TUNING_RATE)} Hz of the driver`,
    );
  }
  const room = samplesIn(MAX_SAMPLE_BYTES, sound.compressed?.codec ?? "adpcm");
  if (samples.length / channels > room) {
    throw new InputError(`It has ${samples.length / channels} frames, past the ${room} that a font's sample can hold`);
  }
  const sample = toVadpcm(sound);
  const envelope = envelopeFromStages([{ seconds: 0, level: 1 }]);
  const instrument = singleRegionInstrument({ sample, tuning }, envelope, decayIndexFor(RELEASE_SECONDS));
  const font: Font = { instruments: [instrument], drums: [], effects: [] };
  const seconds = (sample.loop?.end ?? sample.length) / sampleRate + (sample.loop ? LOOP_SECONDS : SPARE_SECONDS);
  return compileSong(oneNote(seconds, sound.warnings), {
    game,
    title,
    volume: FULL_LEVEL,
    instruments: { font: customFont(font), voicing: ({ key }) => pitchedSound(0, key) },
  }).song;
}

function oneNote(seconds: number, warnings: string[]): Score {
  const length = Math.max(1, Math.ceil(1000 * seconds));
  const part = emptyPart(0);
  const patch = { bank: 0, program: 0, drums: false };
  part.notes.push({ tick: 0, length, key: MIDDLE_C_KEY, velocity: FULL_LEVEL, patch });
  part.controls.volume.push({ tick: 0, value: FULL_LEVEL });
  return { ticksPerBeat: 500, tempos: [], length, parts: [part], warnings };
}
