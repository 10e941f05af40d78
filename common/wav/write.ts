import { concatBytes } from "../bytes.js";
import { InputError } from "../errors.js";

export const WAV_HEADER_BYTES = 44;
export const WAV_FORMAT_PCM = 1;

const MAX_RIFF_BYTES = 0xffff_ffff;
export const SAMPLER_HEADER_BYTES = 36;
export const SAMPLER_LOOP_BYTES = 24;
const MIDDLE_C = 60;

export interface WavFormat {
  /** In Hz. A file can only hold a whole number, so it is rounded. */
  sampleRate: number;
  channels: number;
}

export interface WavLoop {
  /** In frames. `end` is the first frame after the loop, although the file stores the last one within it. */
  start: number;
  end: number;
  /** Times to play the loop; 0 or absent for ever. */
  count?: number;
}

/** What a sampler needs to know, kept in the `smpl` chunk. */
export interface WavSamplerInfo {
  /** The MIDI note that the sound has at its own rate. A fraction gives the cents. */
  rootNote?: number;
  loop?: WavLoop;
}

/** 16-bit audio with its channels interleaved. */
export interface Pcm16 extends WavFormat, WavSamplerInfo {
  samples: Int16Array;
}

/**
 * The canonical header for `frames` frames of 16-bit PCM. To stream, write it with any count, append the samples,
 * then write it again. `trailingBytes` is the size of any chunks after the samples.
 */
export function wavHeader(format: WavFormat, frames: number, trailingBytes = 0): Uint8Array {
  const sampleRate = Math.round(format.sampleRate);
  const frameBytes = 2 * format.channels;
  const dataBytes = frames * frameBytes;
  const riffBytes = WAV_HEADER_BYTES - 8 + dataBytes + trailingBytes;
  if (!(sampleRate >= 1 && sampleRate * frameBytes <= MAX_RIFF_BYTES)) {
    throw new InputError(`A WAV file cannot have a sample rate of ${format.sampleRate} Hz`);
  }
  if (riffBytes > MAX_RIFF_BYTES) {
    throw new InputError(`${Math.round(frames / sampleRate)} s of audio at ${sampleRate} Hz pass a WAV file's 4 GiB`);
  }
  return words([
    "RIFF",
    riffBytes,
    "WAVE",
    "fmt ",
    16,
    WAV_FORMAT_PCM | (format.channels << 16),
    sampleRate,
    sampleRate * frameBytes,
    frameBytes | (16 << 16),
    "data",
    dataBytes,
  ]);
}

/** The bytes of samples as a WAV file holds them, without a copy: every host that runs WebAssembly is little-endian. */
export function pcmBytes(samples: Int16Array): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}

/** The nearest 16-bit sample. */
export function toInt16(level: number): number {
  return Math.max(-0x8000, Math.min(0x7fff, Math.round(level)));
}

export function encodeWav(audio: Pcm16): Uint8Array {
  const data = pcmBytes(audio.samples);
  const sampler = audio.loop || audio.rootNote !== undefined ? samplerChunk(audio) : new Uint8Array(0);
  const header = wavHeader(audio, audio.samples.length / audio.channels, sampler.length);
  return concatBytes([header, data, sampler]);
}

function samplerChunk({ sampleRate, rootNote = MIDDLE_C, loop }: Pcm16): Uint8Array {
  const loops = loop ? 1 : 0;
  const note = Math.min(Math.max(rootNote, 0), 127);
  const nanosecondsPerFrame = Math.round(1e9 / sampleRate);
  const noteFraction = Math.floor((note % 1) * 2 ** 32);
  return words([
    "smpl",
    SAMPLER_HEADER_BYTES + loops * SAMPLER_LOOP_BYTES,
    ...[0, 0, nanosecondsPerFrame, Math.floor(note), noteFraction, 0, 0, loops, 0],
    ...(loop ? [0, 0, loop.start, loop.end - 1, 0, loop.count ?? 0] : []),
  ]);
}

/** Packs little-endian words and four-character tags. */
function words(values: (number | string)[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  const view = new DataView(bytes.buffer);
  values.forEach((value, index) => {
    if (typeof value === "string") bytes.set(new TextEncoder().encode(value), 4 * index);
    else view.setUint32(4 * index, value, true);
  });
  return bytes;
}
