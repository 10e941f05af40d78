import { hex } from "../text.js";
import { type Chunk, failAt, findChunks } from "./chunks.js";
import {
  type Pcm16,
  SAMPLER_HEADER_BYTES,
  SAMPLER_LOOP_BYTES,
  toInt16,
  WAV_FORMAT_PCM,
  type WavFormat,
  type WavSamplerInfo,
} from "./write.js";

const FORMAT_FLOAT = 3;
const FORMAT_EXTENSIBLE = 0xfffe;
/** Far above any real level, and low enough that sums of squares stay finite. */
const LOUDEST_FLOAT = 2 ** 32;

/** Each reads the sample with a given index, with full scale at 1. */
const SAMPLE_READERS = {
  "8-bit": (data: DataView, index: number): number => (data.getUint8(index) - 0x80) / 0x80,
  "16-bit": (data: DataView, index: number): number => data.getInt16(2 * index, true) / 0x8000,
  "24-bit": (data: DataView, index: number): number =>
    ((data.getInt16(3 * index + 1, true) << 8) | data.getUint8(3 * index)) / 0x80_0000,
  "32-bit": (data: DataView, index: number): number => data.getInt32(4 * index, true) / 0x8000_0000,
  "32-bit float": (data: DataView, index: number): number => data.getFloat32(4 * index, true),
  "64-bit float": (data: DataView, index: number): number => data.getFloat64(8 * index, true),
};

export type WavEncoding = keyof typeof SAMPLE_READERS;

/** A checked file whose samples are still in place. */
export interface Wav extends WavFormat, WavSamplerInfo {
  frames: number;
  encoding: WavEncoding;
  data: DataView;
  /** What was wrong with the file or left out of it. */
  warnings: string[];
}

export function readWav(bytes: Uint8Array): Wav {
  const warnings: string[] = [];
  const chunks = findChunks(bytes, ["fmt ", "data", "smpl"], warnings);
  const { offset, body: data } = chunks.get("data") as Chunk;
  const { frameBytes, ...format } = readFormat(chunks.get("fmt ") ?? failAt(offset - 8, 'a "fmt " chunk'));
  const frames = Math.floor(data.byteLength / frameBytes);
  if (data.byteLength % frameBytes !== 0) warnings.push("The last frame is incomplete and was left out");
  const sampler = chunks.get("smpl");
  const wav = { ...format, frames, data, warnings, ...(sampler && readSampler(sampler, frames, warnings)) };
  if (wav.encoding.endsWith("float")) checkFloats(wav, offset, frameBytes / wav.channels);
  return wav;
}

/** Gives the sample at `frame * channels + channel` exactly, with full scale at 1. */
export function wavSampleReader(wav: Wav): (index: number) => number {
  const read = SAMPLE_READERS[wav.encoding];
  const { data } = wav;
  return (index) => read(data, index);
}

/** Rounds deeper samples to the nearest step, and clips floats that pass full scale. */
export function wavToPcm16(wav: Wav): Pcm16 {
  const sampleAt = wavSampleReader(wav);
  const samples = new Int16Array(wav.frames * wav.channels);
  for (let index = 0; index < samples.length; index++) samples[index] = toInt16(sampleAt(index) * 0x8000);
  return { sampleRate: wav.sampleRate, channels: wav.channels, samples, rootNote: wav.rootNote, loop: wav.loop };
}

function readFormat({ offset, body }: Chunk): WavFormat & { encoding: WavEncoding; frameBytes: number } {
  if (body.byteLength < 16) failAt(offset, `16 bytes of format, not ${body.byteLength}`);
  const extensible = body.getUint16(0, true) === FORMAT_EXTENSIBLE;
  if (extensible && body.byteLength < 26) failAt(offset, `40 bytes of extensible format, not ${body.byteLength}`);
  const tagOffset = extensible ? 24 : 0;
  const tag = body.getUint16(tagOffset, true);
  if (tag !== WAV_FORMAT_PCM && tag !== FORMAT_FLOAT) {
    failAt(offset + tagOffset, `PCM or floating-point samples, not the compressed format ${hex(tag, 4)}`);
  }
  const channels = body.getUint16(2, true);
  if (channels === 0) failAt(offset + 2, "at least one channel");
  const sampleRate = body.getUint32(4, true);
  if (sampleRate === 0) failAt(offset + 4, "a sample rate above 0");
  // Samples of 12 or 20 bits stand at the top of whole bytes.
  const bits = body.getUint16(14, true);
  const sampleBytes = Math.ceil(bits / 8);
  const encoding = `${8 * sampleBytes}-bit${tag === FORMAT_FLOAT ? " float" : ""}`;
  if (!isEncoding(encoding)) failAt(offset + 14, `PCM of up to 32 bits or floats of 32 or 64, not ${bits} bits`);
  const frameBytes = sampleBytes * channels;
  const statedBytes = body.getUint16(12, true);
  if (statedBytes > frameBytes) failAt(offset + 12, `frames of ${frameBytes} bytes, not ${statedBytes}`);
  return { sampleRate, channels, encoding, frameBytes };
}

function isEncoding(name: string): name is WavEncoding {
  return name in SAMPLE_READERS;
}

function checkFloats(wav: Wav, offset: number, sampleBytes: number): void {
  const sampleAt = wavSampleReader(wav);
  for (let index = 0; index < wav.frames * wav.channels; index++) {
    const sample = sampleAt(index);
    if (!(Math.abs(sample) <= LOUDEST_FLOAT)) failAt(offset + index * sampleBytes, `a sample, not ${sample}`);
  }
}

function readSampler({ offset, body }: Chunk, frames: number, warnings: string[]): WavSamplerInfo {
  if (body.byteLength < SAMPLER_HEADER_BYTES) failAt(offset, `${SAMPLER_HEADER_BYTES} bytes of sampler data`);
  const word = (at: number): number => body.getUint32(at, true);
  const rootNote = word(12) <= 127 ? word(12) + word(16) / 2 ** 32 : undefined;
  const loops = word(28);
  if (loops === 0) return { rootNote };
  const at = SAMPLER_HEADER_BYTES;
  if (body.byteLength < at + SAMPLER_LOOP_BYTES) failAt(offset + at, "a loop");
  if (loops > 1) warnings.push(`Only the first of ${loops} loops is used`);
  if (word(at + 4) !== 0) warnings.push("The loop runs backwards or to and fro, and is taken as a forward one");
  const start = word(at + 8);
  const last = word(at + 12);
  // Many editors store the frame after the loop, so a loop to the very end may overshoot by one.
  const end = Math.min(last + 1, frames);
  if (start >= end) {
    warnings.push(`The loop from frame ${start} to ${last} holds none of the ${frames} frames and was left out`);
    return { rootNote };
  }
  if (last > frames) warnings.push(`The loop ends at frame ${last} and was cut to the sound's ${frames} frames`);
  return { rootNote, loop: { start, end, count: word(at + 20) } };
}
