/** Checks on what a caller passes. A mistake there is a `TypeError` or a `RangeError`, never an `InputError`. */
import { InputError } from "../../common/errors.js";
import type { Rdram } from "../../rsp/rdram.js";

export function checkNumber(name: string, value: number, min: number, max: number): number {
  if (typeof value !== "number") throw new TypeError(`${name} is a number, not ${typeof value}`);
  if (!(value >= min && value <= max)) throw new RangeError(`${name} is from ${min} to ${max}, not ${value}`);
  return value;
}

export function checkInteger(name: string, value: number, min: number, max: number): number {
  if (!Number.isInteger(checkNumber(name, value, min, max))) {
    throw new RangeError(`${name} is a whole number, not ${value}`);
  }
  return value;
}

export function checkRate(name: string, hertz: number): number {
  return checkNumber(name, hertz, 4000, 384_000);
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly string[]): T {
  if (!choices.includes(value)) throw new RangeError(`${name} is one of ${choices.join(", ")}, not "${value}"`);
  return value;
}

export function checkBytes(name: string, bytes: Uint8Array): Uint8Array {
  // Not `instanceof`, which refuses an array from another frame or context.
  if (!ArrayBuffer.isView(bytes) || bytes.BYTES_PER_ELEMENT !== 1) throw new TypeError(`${name} is a Uint8Array`);
  return bytes;
}

export function checkRdram(rdram: Rdram): Rdram {
  const { length } = checkBytes("rdram.bytes", rdram?.bytes);
  if (length % 8 !== 0) throw new RangeError(`rdram.bytes has a multiple of 8 bytes, not ${length}`);
  checkChoice("rdram.layout", rdram.layout, ["big-endian", "host-words"]);
  return rdram;
}

export function checkString(name: string, value: string): string {
  if (typeof value !== "string") throw new TypeError(`${name} is a string, not ${typeof value}`);
  return value;
}

/** For an argument that is read by the command line's own parser. */
export function asRangeError<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    throw error instanceof InputError ? new RangeError(error.message) : error;
  }
}
