import { InputError, LIMITS } from "../../../common/errors.js";
import { encodeWav } from "../../../common/wav/write.js";
import type { Font, Sample } from "../../data/font.js";
import { describeUse, type SampleUse, sampleUses } from "../../data/sample-uses.js";
import { writeAifc } from "../aiff/write.js";
import type { NamedSound } from "../sf2/write.js";
import { decodeSample, samplerLoop } from "../vadpcm/decode.js";
import { FRAME_SAMPLES, samplesIn } from "../vadpcm/frame.js";
import { recoverPitch } from "./pitch.js";

/** Names are made here, never taken from the input: they are safe as file names. */
export interface ExtractedFile {
  name: string;
  bytes: Uint8Array;
}

export interface ExtractedFont {
  /** Each sample as WAV and as AIFC, named after its first use, such as "instrument-3-low.wav". */
  samples: ExtractedFile[];
  /** SoundFont 2. Absent if no sample could be decoded. */
  soundFont?: Uint8Array;
  warnings: string[];
}

function nameOf(use: SampleUse): string {
  return `${use.kind}-${use.index}${use.kind === "instrument" && use.region !== "normal" ? `-${use.region}` : ""}`;
}

function decode(sample: Sample, uses: SampleUse[], warn: (problem: string) => void): NamedSound | undefined {
  const samples = decodeSample(sample);
  if (samples.length === 0) {
    warn("is left out, as it is not in the file. If it is the game's own, --rom or --audiobin supplies it");
    return undefined;
  }
  // Encoders that work out the length from the padded size overstate it by less than a frame.
  const played = sample.loop?.end ?? sample.length;
  if (played - samples.length >= FRAME_SAMPLES) warn(`has data for only ${samples.length} of its ${played} samples`);
  const sound: NamedSound = { name: nameOf(uses[0]), samples, ...recoverPitch(uses) };
  const { loop } = sample;
  if (loop && loop.start < loop.end && loop.end <= samples.length) sound.loop = samplerLoop(loop);
  else if (loop) warn(`loses its loop from ${loop.start} to ${loop.end}, which lies outside it`);
  return sound;
}

/** Samples may overlap, so a small sample bank can stand for a great deal of sound. */
function checkSize(samples: readonly Sample[]): void {
  const bytes = samples.reduce((sum, { data, codec }) => sum + 2 * samplesIn(data.length, codec), 0);
  if (bytes > LIMITS.unpackedBytes) {
    throw new InputError(`The font's samples decode to ${bytes} bytes, past the limit of ${LIMITS.unpackedBytes}`);
  }
}

/** Turns a font into files that other programs open. `title` is the name within the SoundFont. */
export async function extractFont(font: Font, title: string): Promise<ExtractedFont> {
  const extracted: ExtractedFont = { samples: [], warnings: [] };
  const sounds = new Map<Sample, NamedSound>();
  const used = sampleUses(font);
  checkSize([...used.keys()]);
  for (const [sample, uses] of used) {
    const warn = (problem: string): void => {
      extracted.warnings.push(`The sample of ${describeUse(uses[0])} ${problem}`);
    };
    try {
      const sound = decode(sample, uses, warn);
      if (!sound) continue;
      sounds.set(sample, sound);
      const stored = { ...sample, length: sound.samples.length, loop: sound.loop && sample.loop };
      extracted.samples.push(
        { name: `${sound.name}.wav`, bytes: encodeWav({ ...sound, channels: 1 }) },
        { name: `${sound.name}.aifc`, bytes: writeAifc(stored, sound) },
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`is left out: ${error.message}`);
    }
  }
  if (sounds.size > 0) extracted.soundFont = (await import("../sf2/write.js")).writeSf2(font, sounds, title);
  return extracted;
}
