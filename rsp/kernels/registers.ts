/**
 * What commands leave in the RSP's registers. The microcode never clears them between commands, and that is deliberately
 * kept: a misaligned quad load mixes in the last user's samples, the adding mixer inherits a carry, and the envelope
 * mixer and the filter pick up whatever overwrote their settings. Registers that nothing can read back are not kept.
 */

import { loadQuad } from "./dmem";

const VECTORS: usize = memory.data(32 * 16, 16);
const SCALARS: usize = memory.data(4 * 4, 16);

/** The scalar registers that one command sets for a later one. Other commands use them as they please. */
export enum Scalar {
  LeftRamp,
  RightRamp,
  WetRamp,
  FilterBytes,
}

/** @inline */
export function vector(register: u32): v128 {
  return v128.load(16 * register, VECTORS);
}

/** @inline */
export function setVector(register: u32, samples: v128): void {
  v128.store(16 * register, samples, VECTORS);
}

/** Loads a register with a quad, and returns it. @inline */
export function reload(register: u32, address: u32): v128 {
  const samples = loadQuad(address, vector(register));
  setVector(register, samples);
  return samples;
}

/** Replaces as many of a register's first samples as `T` holds. @inline */
export function setVectorStart<T>(register: u32, samples: T): void {
  store<T>(16 * register, samples, VECTORS + 16 - sizeof<T>());
}

/** A register's first four samples, twice. @inline */
export function vectorStart(register: u32): v128 {
  return v128.load64_splat(16 * register, VECTORS + 8);
}

/** Where a sample of a register is kept. @inline */
export function vectorPlace(register: u32, index: u32): usize {
  return VECTORS + 16 * register + 14 - 2 * index;
}

/** @inline */
export function vectorSample(register: u32, index: u32): u32 {
  return load<u16>(vectorPlace(register, index));
}

/** @inline */
export function setVectorSample(register: u32, index: u32, sample: u32): void {
  store<u16>(vectorPlace(register, index), sample);
}

/** @inline */
export function scalar(register: Scalar): i32 {
  return load<i32>(4 * register, SCALARS);
}

/** @inline */
export function setScalar(register: Scalar, value: i32): void {
  store<i32>(4 * register, value, SCALARS);
}

export function resetRegisters(): void {
  memory.fill(VECTORS, 0, 32 * 16);
  memory.fill(SCALARS, 0, 4 * 4);
}
