// Commands that lay down numbers and not instructions.

import { FILTER_TAPS } from "../../../../driver/index.js";
import { MAX_SEQUENCE_BYTES } from "../dialects.js";
import { ENVELOPE_WORDS, type Section } from "../syntax.js";
import type { Expression } from "./expression.js";
import type { Command } from "./parse.js";
import { bytewise, checkOperandCount, failOperandCount, type Piece, type Site, valueWithin } from "./piece.js";
import { fail } from "./tokens.js";

/** How a number is laid down. */
interface Width {
  readonly bytes: number;
  readonly range: readonly [number, number];
}

const BYTE: Width = { bytes: 1, range: [-0x80, 0xff] };
const HALF: Width = { bytes: 2, range: [-0x8000, 0xffff] };
const WORD: Width = { bytes: 4, range: [-0x7fffffff, 0x7fffffff] };
const POINTER: Width = { bytes: 2, range: [0, 0xffff] };

const NUMBERS: ReadonlyMap<string, Width> = new Map([
  [".byte", BYTE],
  [".half", HALF],
  [".short", HALF],
  [".hword", HALF],
  [".2byte", HALF],
  [".word", WORD],
  [".long", WORD],
  [".int", WORD],
  [".4byte", WORD],
  [".ptr_raw", HALF],
  [".ptr", POINTER],
  ["entry", POINTER],
]);

/** The directives that GNU `as` for MIPS starts on a multiple of their size. */
export const DATA_ALIGNMENT: ReadonlyMap<string, number> = new Map([
  [".half", 2],
  [".short", 2],
  [".hword", 2],
  [".word", 4],
  [".long", 4],
  [".int", 4],
]);

/** The macros of `aseq.h`, which write their two bytes one at a time. */
const WRITTEN_BYTEWISE = [".ptr_raw", ".ptr", "entry"];

function bigEndian(value: number, { bytes }: Width): number[] {
  return Array.from({ length: bytes }, (_, index) => value >> (8 * (bytes - 1 - index)));
}

function numbers({ word, operands, token }: Command, site: Site, width: Width): Piece {
  if (operands.length === 0) fail(token, `${word} takes at least one operand`);
  const bytesOf = (operand: Expression, index: number): number[] => {
    const place = site.notation.hereIsByte ? { ...site, offset: site.offset + index * width.bytes } : site;
    const encode = (at: Site): number[] =>
      bigEndian(valueWithin(operand, at, width.range, `an operand of ${word}`), width);
    return WRITTEN_BYTEWISE.includes(word) ? bytewise(place, [operand], encode) : encode(place);
  };
  return { size: operands.length * width.bytes, bytes: () => operands.flatMap(bytesOf) };
}

/** Lengths as instructions hold them. */
function lengths({ operands }: Command, site: Site): Piece {
  const bytes = operands.flatMap((operand) => {
    const value = valueWithin(operand, site, [0, 0x7fff], "a length");
    return value < 0x80 ? [value] : bigEndian(0x8000 | value, HALF);
  });
  return { size: bytes.length, bytes: () => bytes };
}

function halves(command: Command, site: Site, names: readonly string[]): Piece {
  checkOperandCount(command, names);
  return numbers(command, site, HALF);
}

export function padding(offset: number, alignment: number): Piece {
  return { size: (alignment - (offset % alignment)) % alignment, bytes: () => [] };
}

/** `count` copies of the value, or of 0. */
function repeated(count: number, site: Site, value: Expression | undefined, width = BYTE): Piece {
  const bytes = (): number[] => {
    const one = bigEndian(value ? valueWithin(value, site, width.range, "the value") : 0, width);
    return Array(count).fill(one).flat();
  };
  return { size: count * width.bytes, bytes };
}

function fill(command: Command, site: Site): Piece {
  const { operands } = command;
  if (operands.length === 0 || operands.length > 3) failOperandCount(command, ["count"]);
  const [count, size, value] = operands;
  const bytes = size ? site.symbols.valueOf(size, site.offset) : 1;
  const width = [BYTE, HALF, WORD].find((each) => each.bytes === bytes);
  if (!width) fail(size.start, `the width of .fill must be 1, 2 or 4, not ${bytes}`);
  return repeated(valueWithin(count, site, [0, MAX_SEQUENCE_BYTES], "the count of .fill"), site, value, width);
}

/** The directives that skip ahead, each with the name of its first operand. A second is the byte to fill with. */
const SKIPS: ReadonlyMap<string, string> = new Map([
  [".skip", "count"],
  [".space", "count"],
  [".zero", "count"],
  [".balign", "boundary"],
  [".p2align", "power"],
  [".align", "power"],
  [".org", "offset"],
]);

function skip(command: Command, site: Site, name: string): Piece {
  const { word, operands } = command;
  if (operands.length === 0 || operands.length > 2) failOperandCount(command, operands[0] ? [name, "value"] : [name]);
  const first = (min: number, max = MAX_SEQUENCE_BYTES): number =>
    valueWithin(operands[0], site, [min, max], `the ${name} of ${word}`);
  const { offset } = site;
  if (name === "count") return repeated(first(0), site, operands[1]);
  if (name === "offset") return repeated(first(offset) - offset, site, operands[1]);
  return repeated(padding(offset, name === "power" ? 2 ** first(1, 16) : first(1)).size, site, operands[1]);
}

function envelopeCommand(command: Command, site: Site, time: number): Piece {
  checkOperandCount(command, command.word === "goto" ? ["point"] : []);
  const [point] = command.operands;
  const pointOf = (): number => (point ? valueWithin(point, site, HALF.range, "the point of goto") : 0);
  return { size: 4, bytes: () => [time, pointOf()].flatMap((value) => bigEndian(value, HALF)) };
}

/** Undefined if the command is not one of those that lay down data. */
export function assembleData(command: Command, section: Section, site: Site): Piece | undefined {
  const { word, token } = command;
  const time = ENVELOPE_WORDS.get(word);
  if (time !== undefined || word === "point") {
    if (section !== "envelope")
      fail(token, `${word} belongs in an .envelope section, but this is a .${section} section`);
    return time === undefined ? halves(command, site, ["time", "level"]) : envelopeCommand(command, site, time);
  }
  const width = NUMBERS.get(word);
  if (width) return numbers(command, site, width);
  const skipped = SKIPS.get(word);
  if (skipped) return skip(command, site, skipped);
  switch (word) {
    case ".var":
      return lengths(command, site);
    case ".fill":
      return fill(command, site);
    case "filter":
      return section === "filter" ? halves(command, site, TAP_NAMES) : undefined;
    default:
      return undefined;
  }
}

const TAP_NAMES = Array.from({ length: FILTER_TAPS }, (_, index) => `tap ${index}`);
