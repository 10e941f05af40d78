// Takes a song off a cartridge, for converting the sequence of a ROM or a capture.

import { InputError } from "../../common/errors.js";
import { hex, plural } from "../../common/text.js";
import { Op } from "../../driver/index.js";
import type { DriverCapture } from "../../harness/capture/capture.js";
import { RETAIL } from "../data/games.js";
import type { Song } from "../data/song.js";
import { customFont, readCustomFont } from "../formats/font/custom-font.js";
import { dataEntry } from "../formats/rom/audio-table.js";
import { type GameAudio, gameSampleFetcher } from "../formats/rom/game-audio.js";
import type { Rom } from "../formats/rom/rom.js";
import { encodeSample } from "../formats/vadpcm/encode.js";
import { FRAME_SAMPLES } from "../formats/vadpcm/frame.js";
import { type CartridgeAudio, romAudio, scenarioAudio } from "./cartridge-audio.js";
import { resolveFont } from "./resolve-font.js";
import { describeSequence, sequenceEntries } from "./stage-rom.js";

export function romSong(rom: Rom, id: number): Song {
  const song = cartridgeSong(romAudio(rom), id);
  song.warnings.push(...rom.warnings);
  const isRetailFont = song.font.source === "game" && song.font.id < RETAIL[rom.game].fontCount;
  return isRetailFont ? song : withOwnFont(song, rom);
}

/** A capture's fonts are not the game's, whatever their numbers. */
export function captureSong(title: string, { scenario }: DriverCapture): Song {
  const start = scenario.commands.find(({ op }) => op === Op.play || op === Op.playFrom);
  if (!start) throw new InputError("it starts no sequence");
  const audio = scenarioAudio(scenario);
  const song = cartridgeSong(audio, start.args[1]);
  const others = scenario.commands.length - 1;
  const left = others > 0 ? `its setup and ${plural(others, "other command")} from the game are` : "its setup is";
  song.warnings.push(`The first sequence that it starts is taken, and ${left} left out`);
  return withOwnFont({ ...song, title }, audio);
}

function cartridgeSong(audio: CartridgeAudio, id: number): Song {
  const { title, fontIds, policies } = describeSequence(audio, id);
  const { offset = 0, size = 0 } = dataEntry(sequenceEntries(audio), id) ?? {};
  const sequence = audio.audioseq.slice(offset, offset + size);
  if (sequence.length < size) {
    throw new InputError(`Audioseq: at offset ${hex(offset)}, expected the ${size} bytes of sequence ${id}`);
  }
  const font = fontIds.at(-1);
  if (font === undefined) throw new InputError(`Sequence ${id} has no font`);
  return {
    title,
    game: audio.game,
    kind: policies.sequence === "persistent" ? "fanfare" : "bgm",
    sequence,
    font: { source: "game", id: font },
    groups: [],
    warnings: fontIds.length > 1 ? [`It has ${fontIds.length} fonts, and keeps only the one that it starts with`] : [],
  };
}

/** The song with all that it plays of its game's fonts and samples, or without `audio` their stand-ins, as its own. */
export function withOwnFont(song: Song, audio: GameAudio | undefined): Song {
  const warnings = [...song.warnings];
  const { font } = resolveFont(song, { gameAudio: audio }, warnings);
  const read = readCustomFont(font, audio && gameSampleFetcher(audio, font.sampleBanks));
  // A sample that is missing already, of which there is a warning, has to be packed as something.
  const silence = encodeSample(new Int16Array(FRAME_SAMPLES));
  for (const { sample } of read.samples) {
    if (sample.data.length === 0) Object.assign(sample, silence, { loop: undefined });
  }
  return { ...song, font: customFont(read.font), warnings: [...warnings, ...read.problems] };
}
