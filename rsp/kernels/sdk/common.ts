/** What the SDK's two microcodes have in common, beyond what they share with Zelda's. */

import { loadImage } from "../constants";
import { write } from "../dmem";
import { AUDIO_TASK_TYPE, COMMAND_BYTES, TaskField } from "../encoding.generated";
import { zipFirst, zipSecond } from "../lanes";
import { reload } from "../registers";

/** Both fetch this many commands at once. */
export const QUEUE_LENGTH: u32 = 40;

/** An envelope's state: the whole and fractional parts of eight left volumes, the same for the right, then its settings. */
export const ENVELOPE_STATE_BYTES: u32 = 0x50;
export const STATE_RIGHT: u32 = 0x20;
export const STATE_SETTINGS: u32 = 0x40;

/** The offsets of an envelope's settings. Each side has a target and a 16.16 rate. */
export const LEFT: u32 = 0;
export const RIGHT: u32 = 6;
export const RATE: u32 = 2;
export const DRY: u32 = 12;
export const WET: u32 = 14;

/** The scratch area runs into the OSTask, so the fields that describe the list are there to be seen. */
export function startDmem(image: usize, bytes: u32, list: u32, count: u32): void {
  loadImage(image, bytes);
  write<u32>(TaskField.Type, AUDIO_TASK_TYPE);
  write<u32>(TaskField.List, list & 0xffffff);
  write<u32>(TaskField.ListBytes, COMMAND_BYTES * count);
}

export function interleaveVectors(left: u32, right: u32, output: u32, count: u32): void {
  for (let offset: u32 = 0; offset < 16 * count; offset += 16) {
    const lefts = reload(1, left + offset);
    const rights = reload(2, right + offset);
    write<v128>(output + 2 * offset, zipFirst(lefts, rights));
    write<v128>(output + 2 * offset + 16, zipSecond(lefts, rights));
  }
}

/** Four 16.16 values from their parts, clamped to 32 bits as the RSP's accumulator is read. @inline */
export function saturate(whole: v128, fraction: v128): v128 {
  const joined = v128.or(i32x4.shl(whole, 16), v128.and(fraction, i32x4.splat(0xffff)));
  const limit = v128.xor(i32x4.shr_s(whole, 31), i32x4.splat(i32.MAX_VALUE));
  return v128.bitselect(joined, limit, i32x4.eq(i32x4.shr_s(joined, 16), whole));
}

/** The first (`half` 0) or second four volumes of a new envelope: eighths of the way along a 16.16 step. @inline */
export function spreadStep(volume: i32, step: i32, half: i32): v128 {
  const eighths = half === 0 ? i32x4(0x8000, 0x6000, 0x4000, 0x2000) : i32x4(0xffff, 0xe000, 0xc000, 0xa000);
  const fromFraction = i32x4.shr_u(i32x4.mul(eighths, i32x4.splat(step & 0xffff)), 16);
  const change = i32x4.add(i32x4.mul(eighths, i32x4.splat(step >> 16)), fromFraction);
  return saturate(i32x4.add(i32x4.splat(volume), i32x4.shr_s(change, 16)), change);
}
