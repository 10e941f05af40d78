import { InputError, LIMITS } from "../../../common/errors.js";
import { isWav } from "../../../common/wav/chunks.js";
import { readWav, wavToPcm16 } from "../../../common/wav/read.js";
import { encodeWav, type Pcm16, toInt16 } from "../../../common/wav/write.js";
import type { Sample } from "../../data/font.js";
import { encodeSample } from "../vadpcm/encode.js";
import { MICROCODE_PREDICTORS, type VadpcmCodec } from "../vadpcm/frame.js";
import { isAiff } from "./chunks.js";
import { type Aiff, readAiff } from "./read.js";
import { writeAifc, writeAiff } from "./write.js";

export type SoundFileKind = "wav" | "aiff" | "aifc";

/** Both apply to AIFC only. With neither, VADPCM that is already there is copied, not encoded again. */
export interface SoundOptions {
  /** The default is "adpcm". "pcm16" is uncompressed. */
  codec?: VadpcmCodec | "pcm16";
  predictors?: number;
}

/** How many samples must repeat exactly to show where a loop was meant to end. */
const SEAM_SAMPLES = 8;

/** A WAV file should name a loop's last frame, but the N64 tools name the one after it. A seamless loop tells which. */
function endsOneFrameEarlier({ samples, channels, loop }: Pcm16): boolean {
  if (!loop) return false;
  const repeatsAfter = (period: number): boolean => {
    const first = Math.max(0, loop.start - SEAM_SAMPLES) * channels;
    const seam = samples.subarray(first, (loop.start + 1) * channels);
    return seam.length > channels && seam.every((value, i) => value === samples[first + i + period * channels]);
  };
  const period = loop.end - loop.start;
  return period > 1 && repeatsAfter(period - 1) && !repeatsAfter(period);
}

export function readSound(bytes: Uint8Array): Aiff {
  if (isAiff(bytes)) return readAiff(bytes);
  if (!isWav(bytes))
    throw new InputError('At offset 0x0, expected the "RIFF" of a WAV file or the "FORM" of AIFF or AIFC');
  const wav = readWav(bytes);
  const count = wav.frames * wav.channels;
  if (count > LIMITS.soundSamples) {
    throw new InputError(`The sound has ${count} samples, past the limit of ${LIMITS.soundSamples}`);
  }
  const audio = wavToPcm16(wav);
  if (audio.loop && endsOneFrameEarlier(audio)) audio.loop = { ...audio.loop, end: audio.loop.end - 1 };
  return { audio, bits: Number.parseInt(wav.encoding, 10), warnings: wav.warnings };
}

function mixDown({ samples, channels }: Pcm16): Int16Array {
  return new Int16Array(samples.length / channels).map((_, frame) => {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++) sum += samples[frame * channels + channel];
    return toInt16(sum / channels);
  });
}

/** The sound as a sample. What that loses is added to its warnings. */
export function toVadpcm({ audio, compressed, warnings }: Aiff, codec?: VadpcmCodec, predictors?: number): Sample {
  const isUnchanged = compressed && predictors === undefined && (codec ?? compressed.codec) === compressed.codec;
  if (isUnchanged && Boolean(compressed.loop) === Boolean(audio.loop)) return compressed;
  if (compressed) warnings.push("The sound was compressed already, and loses a little more by being compressed again");
  if (audio.channels > 1) warnings.push(`VADPCM is mono, so the ${audio.channels} channels were mixed into one`);
  if (predictors !== undefined && predictors > MICROCODE_PREDICTORS) {
    warnings.push(`The Zelda64 microcode has room for ${MICROCODE_PREDICTORS} predictors, not ${predictors}`);
  }
  return encodeSample(mixDown(audio), { codec, predictors, loop: audio.loop });
}

function writeSound(sound: Aiff, target: SoundFileKind, { codec, predictors }: SoundOptions): Uint8Array {
  const { audio, warnings } = sound;
  if (target === "aifc" && codec !== "pcm16") return writeAifc(toVadpcm(sound, codec, predictors), audio);
  if (predictors !== undefined || (codec ?? "pcm16") !== "pcm16") {
    throw new InputError("A codec and predictors apply only to compressed AIFC output");
  }
  if (target === "wav") {
    if (!Number.isInteger(audio.sampleRate)) warnings.push(`The rate of ${audio.sampleRate} Hz was rounded`);
    return encodeWav(audio);
  }
  if (audio.loop?.count) warnings.push(`The loop's count of ${audio.loop.count} was left out, so it repeats for ever`);
  return writeAiff(audio, target === "aifc" ? "AIFC" : "AIFF");
}

/** Converts a WAV, AIFF or AIFC file, keeping its rate, loop and root note. The warnings name whatever was lost. */
export function convertSound(
  bytes: Uint8Array,
  target: SoundFileKind,
  options: SoundOptions = {},
): { bytes: Uint8Array; warnings: string[] } {
  const sound = readSound(bytes);
  if (sound.bits > 16) sound.warnings.push(`The ${sound.bits}-bit samples were rounded to 16 bits`);
  return { bytes: writeSound(sound, target, options), warnings: sound.warnings };
}
