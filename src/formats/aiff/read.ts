import { viewOf } from "../../../common/bytes.js";
import { LIMITS } from "../../../common/errors.js";
import { type Pcm16, toInt16, type WavLoop } from "../../../common/wav/write.js";
import type { Sample } from "../../data/font.js";
import type { ByteReader } from "../bytes.js";
import type { VadpcmCodec } from "../vadpcm/frame.js";
import { FORWARD_LOOP, type Form, readCountedText, readExtended, readForm, VADPCM_TAGS } from "./chunks.js";
import { readVadpcm } from "./read-vadpcm.js";

export interface Aiff {
  /** VADPCM gives whole frames, so up to 15 samples more than were encoded. */
  audio: Pcm16;
  /** Of an uncompressed sample in the file. */
  bits: number;
  /** The sound as it is stored, if that is VADPCM. */
  compressed?: Sample;
  warnings: string[];
}

interface Format {
  channels: number;
  frames: number;
  bits: number;
  sampleRate: number;
  compression: string;
}

const COMPRESSION_OFFSET = 18;
const MAX_SAMPLE_RATE = 2 ** 24;
const VADPCM_CODECS = new Map<string, VadpcmCodec>([
  [VADPCM_TAGS.adpcm, "adpcm"],
  [VADPCM_TAGS["small-adpcm"], "small-adpcm"],
  // The console's own development kit.
  ["VAPC", "adpcm"],
]);
const FLOAT_BITS = new Map([
  ["fl32", 32],
  ["FL32", 32],
  ["fl64", 64],
  ["FL64", 64],
]);
const LITTLE_ENDIAN = "sowt";
const UNSIGNED = "raw ";
const INTEGER_TYPES = ["NONE", "twos", "in24", "in32", LITTLE_ENDIAN, UNSIGNED];

function readFormat(common: ByteReader, isAifc: boolean): Format {
  const channels = common.u16("a channel count");
  const frames = common.u32("a frame count");
  const statedBits = common.u16("a sample size");
  const sampleRate = readExtended(common, "a sample rate");
  const compression = isAifc ? common.tag("a compression type") : "NONE";
  if (channels === 0) common.fail("at least one channel", 0);
  if (frames * channels > LIMITS.soundSamples) {
    common.fail(`at most ${LIMITS.soundSamples} samples, not ${frames * channels}`, 2);
  }
  if (!(sampleRate >= 1 && sampleRate <= MAX_SAMPLE_RATE)) common.fail(`a sample rate, not ${sampleRate}`, 8);
  if (VADPCM_CODECS.has(compression)) {
    if (channels > 1) common.fail(`one channel of VADPCM, not ${channels}`, 0);
  } else if (INTEGER_TYPES.includes(compression)) {
    if (statedBits < 1 || statedBits > 32) common.fail(`samples of 1 to 32 bits, not ${statedBits}`, 6);
  } else if (!FLOAT_BITS.has(compression)) {
    common.fail(`PCM or VADPCM, not the compression ${JSON.stringify(compression)}`, COMPRESSION_OFFSET);
  }
  return { channels, frames, bits: FLOAT_BITS.get(compression) ?? statedBits, sampleRate, compression };
}

function readPcm(sound: ByteReader, { channels, frames, bits, compression }: Format): Int16Array {
  const size = Math.ceil(bits / 8);
  const data = sound.take(frames * channels * size, `${frames} frames of samples`);
  const view = viewOf(data);
  const floatAt = (at: number): number => 0x8000 * (size === 4 ? view.getFloat32(at) : view.getFloat64(at));
  const integerAt = (at: number): number => {
    let value = compression === UNSIGNED ? 1 << 31 : 0;
    for (let byte = 0; byte < size; byte++) {
      value ^= data[at + (compression === LITTLE_ENDIAN ? size - 1 - byte : byte)] << (24 - 8 * byte);
    }
    return value / 0x10000;
  };
  const levelAt = FLOAT_BITS.has(compression) ? floatAt : integerAt;
  return new Int16Array(frames * channels).map((_, index) => toInt16(levelAt(index * size)));
}

function readMarkers(markers: ByteReader | undefined): Map<number, number> {
  const positions = new Map<number, number>();
  for (let left = markers?.u16("a marker count") ?? 0; markers && left > 0; left--) {
    positions.set(markers.u16("a marker's number"), markers.u32("a marker's position"));
    readCountedText(markers);
  }
  return positions;
}

function readSustainLoop(
  instrument: ByteReader,
  { chunks }: Form,
  frames: number,
  warnings: string[],
): WavLoop | undefined {
  instrument.seek(8, "a sustain loop");
  const [mode, first, last, releaseMode] = [0, 1, 2, 3].map(() => instrument.u16("a loop"));
  if (releaseMode !== 0) warnings.push("The release loop was left out");
  if (mode === 0) return undefined;
  const markers = readMarkers(chunks.get("MARK"));
  const [start, end] = [markers.get(first), markers.get(last)];
  if (start === undefined || end === undefined || start >= end || end > frames) {
    warnings.push("The loop's markers are missing or mark no part of the sound, so it was left out");
    return undefined;
  }
  if (mode !== FORWARD_LOOP) warnings.push("The loop runs to and fro, and is taken as a forward one");
  return { start, end };
}

/** Reads AIFF, or AIFC that holds PCM or either VADPCM codec. */
export function readAiff(bytes: Uint8Array): Aiff {
  const form = readForm(bytes);
  const required = (name: string): ByteReader => form.chunks.get(name) ?? form.file.fail(`a "${name}" chunk`);
  const format = readFormat(required("COMM"), form.isAifc);
  const { channels, sampleRate, bits } = format;
  const sound = required("SSND");
  sound.seek(8 + sound.u32("the offset of the samples"), "samples");

  const warnings: string[] = [];
  const codec = VADPCM_CODECS.get(format.compression);
  const vadpcm = codec && readVadpcm(form, sound, codec, format.frames, warnings);
  const samples = vadpcm?.samples ?? readPcm(sound, format);
  const audio: Pcm16 = { channels, sampleRate, samples, loop: vadpcm?.loop };
  const instrument = form.chunks.get("INST");
  if (instrument) {
    // The detune says how to correct the recording, so it counts against the root note.
    audio.rootNote = instrument.u8("a root note") - instrument.s8("a detune") / 100;
    audio.loop ??= readSustainLoop(instrument, form, samples.length / channels, warnings);
  }
  return { audio, bits, compressed: vadpcm?.compressed, warnings };
}
