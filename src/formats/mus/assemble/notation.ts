// The three ways in which scripts are written: our own, the decompilations' source for GNU `as`, and seq64's.

import type { Operand } from "../../../../driver/index.js";
import { type Arithmetic, C_PRECEDENCE, GNU_PRECEDENCE } from "./expression.js";
import type { Patterns } from "./tokens.js";

export interface Notation {
  readonly patterns: Patterns;
  readonly arithmetic: Arithmetic;
  readonly caseSensitive: boolean;
  /** A `#define` of an expression is a constant like any other, and not text to be put in the name's place. */
  readonly definesConstants: boolean;
  /** `.` is the offset of the byte that is being written, and not that of the statement. */
  readonly hereIsByte: boolean;
  /** `.half` and `.word` start on a multiple of their size. */
  readonly alignsData: boolean;
  /** Every operand can be given with or without a sign. */
  readonly anySign: boolean;
  /** By its word, each instruction that the tool writes otherwise than the driver reads it. We give the tool's bytes. */
  readonly layouts: Readonly<Record<string, readonly Operand["type"][] | undefined>>;
}

const LETTERS = "\\u00c0-\\u1fff\\u3040-\\ud7ff";
const DIRECTIVES = "define|undef|ifn?def|if|elif|else|endif";
const sticky = (source: string): RegExp => new RegExp(source, "iy");

const NAME = ["name", sticky(`(?:pitch_)?[a-g]#\\d+|[a-z_.${LETTERS}][\\w.$${LETTERS}]*`)] as const;
const NUMBER = ["number", /[\d$][\w.]*/y] as const;
const STRING = ["string", /"[^"\n]{0,1000}"/y] as const;
const SYMBOL = ["symbol", /<<|>>|[<>=!]=|&&|\|\||##|[-+*/%&|^~!<>(),:=#]/y] as const;

/** What the disassembler writes. `#` begins a comment unless one of the preprocessor's words follows. */
export const MUS: Notation = {
  patterns: [
    NAME,
    ["directive", sticky(`#(?:${DIRECTIVES})\\b|#include[^\\S\\n]*["<][^">\\n]*[">]?`)],
    ["blank", /[^\S\n]+|\u200b|(?:;|#|\/\/)[^\n]*/y],
    NUMBER,
    STRING,
    SYMBOL,
  ],
  arithmetic: { precedence: C_PRECEDENCE, octal: false },
  caseSensitive: false,
  definesConstants: true,
  hereIsByte: false,
  alignsData: false,
  anySign: false,
  layouts: {},
};

/** Source that goes through `cpp` and then `as`, with the macros of `aseq.h`. `;` ends a statement. */
export const GNU: Notation = {
  patterns: [
    NAME,
    ["name", /\$(?![\da-f]+\b)[\w.$]+/iy],
    ["blank", /[^\S\n]+|\u200b|\/\/[^\n]*/y],
    ["directive", sticky(`#[ \\t]*(?:(?:${DIRECTIVES}|error|pragma)\\b|include[ \\t]*["<][^">\\n]*[">]?)`)],
    NUMBER,
    STRING,
    SYMBOL,
    ["end", /;/y],
  ],
  arithmetic: { precedence: GNU_PRECEDENCE, octal: true },
  caseSensitive: true,
  definesConstants: false,
  hereIsByte: true,
  alignsData: true,
  anySign: true,
  layouts: { samplestart: ["u8"] },
};

/** The comment by which seq64 spends two bytes on a short length. */
export const FORCE_LONG = "; FORCE LEN 2";

const THREE_BYTES = ["u8", "u8", "u8"] as const;

/** Its directives for data begin with `#`, and `@` in a name stands for the label above. */
export const SEQ64: Notation = {
  patterns: [
    ["directive", /#define\b|#include[^\S\n]+["<]?[^">;\n]*[">]?/y],
    ["number", /(?:\$|0x)[\da-f]+\b|\d+\b/iy],
    ["name", sticky(`#?[\\w.@${LETTERS}]+`)],
    ["symbol", new RegExp(`${FORCE_LONG}[^\\n]*`, "y")],
    ["blank", /[^\S\n]+|\u200b|(?:;|\/\/)[^\n]*/y],
    STRING,
    SYMBOL,
  ],
  arithmetic: MUS.arithmetic,
  caseSensitive: true,
  definesConstants: false,
  hereIsByte: false,
  alignsData: false,
  anySign: true,
  layouts: {
    randp: ["u8"],
    randaddp: ["u8", "u16"],
    chorus: ["u8", "u8"],
    portamento: THREE_BYTES,
    sweep: THREE_BYTES,
    sweepfrom: THREE_BYTES,
  },
};
