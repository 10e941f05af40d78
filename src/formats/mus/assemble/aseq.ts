// What the decompilations' `aseq.h` and their build define, so that their source assembles as it stands.

import { hex } from "../../../../common/text.js";
import { decodeText } from "../../text.js";
import { DIALECT_IDS, DIALECTS, type DialectId, encodingsOf, instructionsOf } from "../dialects.js";
import type { ReadHeader } from "./preprocess.js";
import { sequenceNames } from "./sequence-names.js";

export const ASEQ_HEADER = /(^|\/)aseq\.h$/;
/** The build makes one for each font, from a ROM. The names that it gives a retail font are built in. */
export const FONT_HEADER = /(?:^|\/)Soundfont_(\d{1,2})\.h$/;
export const SEQUENCE_TABLE = "tables/sequence_table.h";

/** The symbol by which a macro can tell what kind of section it is called in, and those kinds by its value. */
export const ASEQ_MODE = "ASEQ_MODE";
export const ASEQ_MODES = ["none", "sequence", "channel", "layer", "table", "array", "filter", "envelope", "buffer"];

/** The games that the header is for. */
export const ASEQ_DIALECTS = DIALECT_IDS.filter((id) => DIALECTS[id].mmlVersion !== undefined);

const versionName = (dialect: DialectId): string => `MML_VERSION_${dialect.toUpperCase()}`;

/**
 * The macros, around the user's `defines`. Ocarina of Time is built for the version whose driver plays by default, and
 * sequences are numbered by the user's own table where there is one.
 */
export function aseqPrelude(dialect: DialectId, defines: string): string {
  return `
    #define _LANGUAGE_ASEQ 1
    #define MML_VERSION ${versionName(dialect)}
    #define OOT_VERSION NTSC_1_2
    #define PLATFORM_N64 (OOT_VERSION <= PAL_1_1)
    #define STSEQ_HERE (. + 1)
    #define STSEQ_ENVELOPE_POINT(point) (2 * (point))
    ${defines}
    #define DEFINE_SEQUENCE(data, id, ...) id = .next_sequence; .next_sequence = id + 1
    #define DEFINE_SEQUENCE_PTR DEFINE_SEQUENCE
    .next_sequence = 0
    #include "${SEQUENCE_TABLE}"
    #undef DEFINE_SEQUENCE
    #undef DEFINE_SEQUENCE_PTR
  `;
}

/** The game that a decompilation is of, going by `-D MML_VERSION` or else by the names in its table of sequences. */
export function dialectOfBuild(version: string | undefined, readHeader?: ReadHeader): DialectId | undefined {
  const named = ASEQ_DIALECTS.find((id) => version === `${DIALECTS[id].mmlVersion}` || version === versionName(id));
  const table = named ? undefined : readHeader?.(SEQUENCE_TABLE);
  if (table === undefined) return named;
  const words = new Set((typeof table === "string" ? table : decodeText(table)).match(/NA_BGM_\w+/g));
  return ASEQ_DIALECTS.find((id) => {
    const names = sequenceNames(id);
    return 2 * names.filter((name) => words.has(name)).length > names.length;
  });
}

/** The `STSEQ_` names, by how many bytes into its instruction the operand lies that each is for. */
const OPERAND_OFFSETS = [
  "GENERAL_OPCODE NOTEDV_OPCODE_PITCH NOTEDVG_OPCODE_PITCH",
  `BEND BENDFINE FILTER_IDX GAIN INITCHAN_HI INSTR LDELAY LDI_IMM LDSEQ_SEQ_ID LOOP_COUNT NOTEDV_DELAY NOTEDV_DELAY_HI
    NOTEDVG_DELAY_HI NOTEDVG_DELAY_SHORT NOTEPAN PAN PORTAMENTO_MODE PTR_DYNTBL PTR_LDLAYER PTR_LDSEQ RAND REVERB STEREO
    STSEQ_IMM SUB_IMM SURROUNDEFFECT TRANSPOSITION UNK_A4 VIBDEPTH VOL VOLEXP`,
  `COMBFILTER_ARG1_HI INITCHAN_LO NOTEDV_DELAY_LO NOTEDV_VELOCITY_2 NOTEDVG_DELAY_LO NOTEDVG_VELOCITY_SHORTDELAY
    PORTAMENTO_PITCH PTR_STSEQ`,
  "NOTEDV_VELOCITY NOTEDVG_VELOCITY_LONGDELAY PORTAMENTO_TIME",
];

const LEVEL_PREFIXES = [
  ["sequence", "SEQ_"],
  ["channel", "CHAN_"],
  ["layer", "LAYER_"],
] as const;

/** The instructions of every level begin here. */
const FIRST_CONTROL_FLOW = 0xf2;

const constantsByDialect: Partial<Record<DialectId, ReadonlyMap<string, number>>> = {};

/** The header's numbers by their names. An opcode goes by its mnemonic, and also by its number in hex. */
export function aseqConstants(dialect: DialectId): ReadonlyMap<string, number> {
  constantsByDialect[dialect] ??= listConstants(dialect);
  return constantsByDialect[dialect];
}

function listConstants(dialect: DialectId): Map<string, number> {
  const constants = new Map([["ASEQ_OP_CONTROL_FLOW_FIRST", FIRST_CONTROL_FLOW]]);
  constants.set("_SEQ_START", 0);
  for (const [value, mode] of ASEQ_MODES.entries()) constants.set(`${ASEQ_MODE}_${mode.toUpperCase()}`, value);
  for (const id of ASEQ_DIALECTS) constants.set(versionName(id), DIALECTS[id].mmlVersion ?? 0);
  for (const [id, name] of sequenceNames(dialect).entries()) constants.set(name, id);
  for (const [offset, names] of OPERAND_OFFSETS.entries()) {
    for (const name of names.split(/\s+/)) constants.set(`STSEQ_${name}`, offset);
  }
  const encodings = encodingsOf(dialect);
  for (const [level, prefix] of LEVEL_PREFIXES) {
    for (const { opcode, mnemonic } of instructionsOf(encodings, level)) {
      for (const name of [mnemonic.toUpperCase(), hex(opcode, 2).slice(2)]) {
        constants.set(`ASEQ_OP_${opcode < FIRST_CONTROL_FLOW ? prefix : ""}${name}`, opcode);
      }
    }
  }
  return constants;
}
