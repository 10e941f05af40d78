import { plural } from "../../../../common/text.js";
import { type Expression, HERE, namesIn } from "./expression.js";
import type { Notation } from "./notation.js";
import type { Command } from "./parse.js";
import type { Symbols } from "./symbols.js";
import { fail } from "./tokens.js";

/** Where a command is being assembled. */
export interface Site {
  readonly offset: number;
  readonly symbols: Symbols;
  readonly notation: Notation;
}

/** The output of one command. Its size is fixed at once, and its bytes when every label has its place. */
export interface Piece {
  readonly size: number;
  bytes(): ArrayLike<number>;
}

/**
 * The bytes that `encode` gives. `aseq.h` writes an offset as two `.byte`s, so there `.` has another value in each half
 * of it, and each byte is worked out at its own place.
 */
export function bytewise(site: Site, operands: readonly Expression[], encode: (site: Site) => number[]): number[] {
  const bytes = encode(site);
  const usesHere = operands.some((operand) => namesIn(operand).some(({ text }) => text === HERE));
  if (!usesHere || !site.notation.hereIsByte) return bytes;
  return bytes.map((_, index) => encode({ ...site, offset: site.offset + index })[index]);
}

export function failOperandCount({ token, word, operands }: Command, names: readonly string[]): never {
  const wanted = names.length === 0 ? "no operands" : `${plural(names.length, "operand")} (${names.join(", ")})`;
  return fail(operands[names.length]?.start ?? token, `${word} takes ${wanted}, not ${operands.length}`);
}

export function checkOperandCount(command: Command, names: readonly string[]): void {
  if (command.operands.length !== names.length) failOperandCount(command, names);
}

export function valueWithin(
  expression: Expression,
  { offset, symbols }: Site,
  [min, max]: readonly [number, number],
  subject: string,
): number {
  const value = symbols.valueOf(expression, offset);
  if (value < min || value > max) fail(expression.start, `${subject} must be from ${min} to ${max}, not ${value}`);
  return value;
}
