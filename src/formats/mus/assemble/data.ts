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
  [".word", WORD],
  [".ptr_raw", HALF],
  [".ptr", POINTER],
  ["entry", POINTER],
]);

/** The directives that GNU `as` for MIPS starts on a multiple of their size. */
export const DATA_ALIGNMENT: ReadonlyMap<string, number> = new Map([
  [".half", 2],
  [".short", 2],
  [".word", 4],
]);

function bigEndian(value: number, { bytes }: Width): number[] {
  return Array.from({ length: bytes }, (_, index) => value >> (8 * (bytes - 1 - index)));
}

function numbers({ word, operands, token }: Command, site: Site, width: Width): Piece {
  if (operands.length === 0) fail(token, `${word} takes at least one operand`);
  const bytesOf = (operand: Expression, index: number): number[] => {
    const place = site.notation.hereIsByte ? { ...site, offset: site.offset + index * width.bytes } : site;
    const encode = (at: Site): number[] =>
      bigEndian(valueWithin(operand, at, width.range, `an operand of ${word}`), width);
    return DATA_ALIGNMENT.has(word) ? encode(place) : bytewise(place, [operand], encode);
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

function fill(command: Command, site: Site): Piece {
  const { word, operands } = command;
  if (operands.length === 0 || operands.length > 3) failOperandCount(command, ["count"]);
  const size = valueWithin(operands[0], site, [0, MAX_SEQUENCE_BYTES], `the count of ${word}`);
  // As in the GNU assembler, `.fill` has the width of its value between the two.
  const [width, value] = word === ".fill" ? operands.slice(1) : [undefined, operands[1]];
  if (word !== ".fill" && operands.length > 2) failOperandCount(command, ["count", "value"]);
  if (width) valueWithin(width, site, [1, 1], "the width of .fill");
  return {
    size,
    bytes: () => new Uint8Array(size).fill(value ? valueWithin(value, site, BYTE.range, "the value") : 0),
  };
}

function align(command: Command, site: Site): Piece {
  checkOperandCount(command, ["boundary"]);
  return padding(site.offset, valueWithin(command.operands[0], site, [1, MAX_SEQUENCE_BYTES], "the boundary"));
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
  switch (word) {
    case ".var":
      return lengths(command, site);
    case ".fill":
    case ".skip":
    case ".space":
      return fill(command, site);
    case ".balign":
      return align(command, site);
    case "filter":
      return section === "filter" ? halves(command, site, TAP_NAMES) : undefined;
    default:
      return undefined;
  }
}

const TAP_NAMES = Array.from({ length: FILTER_TAPS }, (_, index) => `tap ${index}`);
