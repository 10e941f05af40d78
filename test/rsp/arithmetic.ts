// What the scalar models of all the microcodes share: two memories, and the arithmetic of samples.

import { formatOf, MICROCODES } from "../../rsp/microcodes/index.js";
import { operandsOf } from "../../rsp/microcodes/microcode.js";

export const clamp = (value) => Math.max(-0x8000, Math.min(0x7fff, value));
export const signed = (value) => (value << 16) >> 16;
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const roundedFraction = (product) => clamp(Math.floor(product / 0x8000 + 0.5));
export const silence = () => Array(8).fill(0);

/** The offsets that a loop visits when it tests at its end. */
export const steps = (count, size) => times(Math.max(1, Math.ceil(count / size)), (turn) => turn * size);

class Memories {
  constructor(dmem, rdram) {
    this.dmem = Buffer.from(dmem);
    this.rdram = Buffer.from(rdram);
  }

  bytes = (address, count) => times(count, (i) => this.dmem[(address + i) & 0xfff]);
  samples = (address, count, stride = 2) => times(count, (i) => toSamples(this.bytes(address + stride * i, 2))[0]);

  putBytes(address, bytes) {
    for (const [i, byte] of bytes.entries()) this.dmem[(address + i) & 0xfff] = byte;
  }

  putSamples = (address, samples) => this.putBytes(address, toBytes(samples));

  /** Quad accesses stop at a 16-byte boundary. */
  quad(address, held = silence()) {
    const count = 16 - (address & 15);
    return toSamples([...this.bytes(address, count), ...toBytes(held).slice(count)]);
  }

  putQuad = (address, samples) => this.putBytes(address, toBytes(samples).slice(0, 16 - (address & 15)));

  fetch(dmem, rdram, bytes) {
    this.putBytes(dmem & ~7, [...this.rdram.subarray(rdram & ~7, (rdram & ~7) + 8 * Math.ceil(bytes / 8))]);
  }

  save = (dmem, rdram, bytes) => this.rdram.set(this.bytes(dmem & ~7, bytes), rdram & ~7);
}

const toBytes = (samples) => samples.flatMap((sample) => [(sample >> 8) & 0xff, sample & 0xff]);
const toSamples = (bytes) => times(bytes.length / 2, (i) => signed((bytes[2 * i] << 8) | bytes[2 * i + 1]));

/** `bits` is the size of a code. */
function readAdpcmFrame(m, address, bits, codeBook) {
  const [header, ...packed] = m.bytes(address, 9);
  const scale = Math.min(header >> 4, 16 - bits);
  const code = (i) => (packed[(i * bits) >> 3] << (24 + ((i * bits) & 7))) >> (32 - bits);
  const page = codeBook + 32 * (header & 15);
  return { residuals: times(16, (i) => code(i) << scale), older: m.samples(page, 8), newer: m.samples(page + 16, 8) };
}

/** Eight samples from the two before them. The decoder's residuals echo as the newer sample does, at a gain of 1. */
export function predict({ older, newer, echo = newer, gain = 2048, shift = 11 }, history, residuals) {
  return residuals.map((residual, i) => {
    const echoes = total(times(i, (j) => echo[i - 1 - j] * residuals[j]));
    return clamp((older[i] * history[6] + newer[i] * history[7] + echoes + gain * residual) >> shift);
  });
}

/** Reads each frame before `store` is given the 16 samples of the one ahead of it, and that one's number from 1. */
export function decodeAdpcm(m, { input, frames, bits = 4, codeBook, history }, store) {
  let frame = readAdpcmFrame(m, input, bits, codeBook);
  let last = history;
  for (let index = 1; index <= frames; index++) {
    const first = predict(frame, last, frame.residuals.slice(0, 8));
    last = predict(frame, first, frame.residuals.slice(8));
    frame = readAdpcmFrame(m, input + index * (1 + 2 * bits), bits, codeBook);
    store([...first, ...last], index);
  }
}

/** Resamples from the window at `start`, and returns the address of the next window and its phase. */
export function resample(m, { start, output, bytes, phase, pitch, tapTable }) {
  let position = phase;
  const window = () => start + 2 * (position >> 16);
  const next = () => {
    const taps = m.samples(tapTable + 8 * ((position >> 10) & 63), 4);
    const [a, b, c, d] = m.samples(window(), 4).map((sample, i) => roundedFraction(sample * taps[i]));
    position += 2 * pitch;
    return clamp(clamp(a + b) + clamp(c + d));
  };
  for (const at of steps(bytes, 16)) m.putQuad(output + at, times(8, next));
  return { next: window(), phase: position };
}

export const mix = (target, source, gains) =>
  target.map((sample, lane) => roundedFraction(sample * 0x7fff + source[lane] * gains[lane]));

/** Runs a list through a table of models, on copies of the two memories, and returns them. */
export function runModels(models, { name: microcode, opcodes }, commands, dmem, rdram) {
  const memories = new Memories(dmem, rdram);
  for (const [index, [w0, w1]] of commands.entries()) {
    const name = Object.keys(opcodes).find((key) => opcodes[key] === w0 >>> 24);
    models[name](memories, operandsOf(formatOf(MICROCODES[microcode], w0), w0, w1), index, commands.length);
  }
  return memories;
}
