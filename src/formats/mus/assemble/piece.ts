import { plural } from "../../../../common/text.js";
import type { Expression } from "./expression.js";
import type { Command } from "./parse.js";
import type { Symbols } from "./symbols.js";
import { fail } from "./tokens.js";

/** Where a command is being assembled. */
export interface Site {
  readonly offset: number;
  readonly symbols: Symbols;
}

/** The output of one command. Its size is fixed at once, and its bytes when every label has its place. */
export interface Piece {
  readonly size: number;
  bytes(): ArrayLike<number>;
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
