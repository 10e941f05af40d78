// Commands that lay down numbers and not instructions.

import { FILTER_TAPS } from "../../../../driver/index.js";
import { MAX_SEQUENCE_BYTES } from "../dialects.js";
import { ENVELOPE_WORDS, type Section } from "../syntax.js";
import type { Command } from "./parse.js";
import { checkOperandCount, failOperandCount, type Piece, type Site, valueWithin } from "./piece.js";
import { fail } from "./tokens.js";

type Range = readonly [number, number];

const BYTE: Range = [-0x80, 0xff];
const HALF: Range = [-0x8000, 0xffff];
const POINTER: Range = [0, 0xffff];

function numbers({ word, operands, token }: Command, site: Site, range: Range): Piece {
  if (operands.length === 0) fail(token, `${word} takes at least one operand`);
  const bytesOf = (value: number): number[] => (range === BYTE ? [value] : [value >> 8, value]);
  return {
    size: operands.length * bytesOf(0).length,
    bytes: () => operands.flatMap((operand) => bytesOf(valueWithin(operand, site, range, `an operand of ${word}`))),
  };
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
  return { size, bytes: () => new Uint8Array(size).fill(value ? valueWithin(value, site, BYTE, "the value") : 0) };
}

function align(command: Command, site: Site): Piece {
  checkOperandCount(command, ["boundary"]);
  return padding(site.offset, valueWithin(command.operands[0], site, [1, MAX_SEQUENCE_BYTES], "the boundary"));
}

function envelopeCommand(command: Command, site: Site, time: number): Piece {
  checkOperandCount(command, command.word === "goto" ? ["point"] : []);
  const [point] = command.operands;
  const pointOf = (): number => (point ? valueWithin(point, site, HALF, "the point of goto") : 0);
  return { size: 4, bytes: () => [time, pointOf()].flatMap((value) => [value >> 8, value]) };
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
  switch (word) {
    case ".byte":
      return numbers(command, site, BYTE);
    case ".half":
      return numbers(command, site, HALF);
    case "entry":
    case ".ptr":
      return numbers(command, site, POINTER);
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
