// How the text spells things, where the assembler and the disassembler must agree.

import type { Encoding, ScriptLevel } from "../../../driver/index.js";
import { ENVELOPE_COMMAND } from "../../data/font.js";

export type Section = ScriptLevel | "table" | "envelope" | "filter" | "array" | "buffer";

/** A section's directive pads with zeros to a multiple of this, unless its name ends in `UNALIGNED`. */
export const SECTION_ALIGNMENT: Readonly<Record<Section, number>> = {
  sequence: 1,
  channel: 1,
  layer: 1,
  table: 2,
  envelope: 2,
  filter: 16,
  array: 1,
  buffer: 16,
};

export const UNALIGNED = "_unaligned";

export function isLevel(section: Section): section is ScriptLevel {
  return section === "sequence" || section === "channel" || section === "layer";
}

/** Envelope points whose time is a command. Only `goto` uses the second number. */
export const ENVELOPE_WORDS: ReadonlyMap<string, number> = new Map([
  ["disable", ENVELOPE_COMMAND.stop],
  ["hang", ENVELOPE_COMMAND.hold],
  ["goto", ENVELOPE_COMMAND.goTo],
  ["restart", ENVELOPE_COMMAND.restart],
]);

/** After a mnemonic, spends two bytes on a length that would fit in one. */
export const LONG_FORM = ".long";

/** The community's own names for some instructions, and what they stand for. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ["lldelay", `ldelay${LONG_FORM}`],
  ["noteldv", `notedv${LONG_FORM}`],
  ["ldptri", "ldptr"],
  ["ptraddi", "ptradd"],
]);

/** Some bits of an operand, written as an operand of their own. */
export interface Field {
  readonly name: string;
  readonly shift: number;
  readonly bits: number;
}

const field = (name: string, shift: number, bits = 1): Field => ({ name, shift, bits });

const STEREO_FIELDS = [
  field("type", 4, 2),
  field("strongRight", 3),
  field("strongLeft", 2),
  field("reverbRight", 1),
  field("reverbLeft", 0),
];

/** By mnemonic and operand. */
const FIELDS: ReadonlyMap<string, readonly Field[]> = new Map([
  ["notepri priorities", [field("released", 4, 4), field("held", 0, 4)]],
  ["filter cutoffs", [field("lowPass", 4, 4), field("highPass", 0, 4)]],
  ["ldsample port", [field("isEffect", 3), field("port", 0, 3)]],
  ["effects flags", [field("headset", 7), ...STEREO_FIELDS]],
  ["stereo flags", STEREO_FIELDS],
]);

/** The fields that the instruction's one operand is usually written as, if any. */
export function fieldsOf({ mnemonic, operands }: Encoding): readonly Field[] | undefined {
  return FIELDS.get(`${mnemonic} ${operands[0]?.name}`);
}
