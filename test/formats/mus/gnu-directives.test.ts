import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { assemble } from "../../../src/formats/mus/assemble/index.js";
import { FUZZ, unlessRefused } from "../../support/fuzz.js";
import { bytesOf, hexOf, lines, reworded } from "./support.js";

const HEADERS = {
  "lib/rests.inc": '# if a rest is needed | .include "beat.inc" | .macro rest n | delay \\n * BEAT | .endm',
  "lib/beat.inc": ".ifndef BEAT | .set BEAT, 12 | .endif",
  "self.inc": '.include "self.inc"',
};

/** Assembles source for the decompilations. A backslash is written as "~", and the text begins on line 2. */
function source(text) {
  const readHeader = (path) => (Object.hasOwn(HEADERS, path) ? lines(HEADERS[path]) : undefined);
  return assemble(lines(`#include "aseq.h" | ${text.replaceAll("~", "\\")}`), "oot", { readHeader });
}

/** Each text with the bytes that GNU `as` 2.40 gives for it. */
const JUDGED = [
  [
    ".macro two a, b | .byte ~a, ~b | .endm | two 1, 2 | TWO 3 4 | two 1 + 2 5 | two b=6, a=7",
    "01 02 03 04 03 05 07 06",
  ],
  [".macro m a=5 b=6 | .byte ~a, ~b | .endm | m | m , 1 | m 2", "05 06 05 01 02 06"],
  [".macro m a | .byte ~a * 2 | .endm | m 1 + 2 | m (1 + 2) | m 4 -1", "05 06 02"],
  [".macro m a:req, rest:vararg | .byte ~a | .ifnb ~rest | m ~rest | .endif | .endm | m 1, 2, 3", "01 02 03"],
  ['.macro m a | .byte ~a | .endm | m "1, 2"', "01 02"],
  [".macro m n | ~n~()_top: jump ~n~()_top | .byte 0x~n | .endm | m a | m b", "FB 00 00 0A FB 00 04 0B"],
  [".macro m | $at~@: jump $at~@ | .endm | m | m", "FB 00 00 FB 00 03"],
  [".macro m | 1: beqz 1f | jump 1b | 1: | .endm | m | m", "FA 00 06 FB 00 00 FA 00 0C FB 00 06"],
  [".macro m n | .if ~n == 0 | .exitm | .endif | .byte ~n | m ~n-1 | .endm | m 3", "03 02 01"],
  [".macro make n, v | .macro ~n | .byte ~v | .endm | .endm | make one, 1 | here: one | jump here", "01 FB 00 00"],
  [".macro m | .byte 1 | .endm | .purgem m | .macro m | .byte 2 | .endm | m", "02"],
  ["#define N 3 | .macro m a b; .byte ~a, ~b; .endm | m N N", "03 03"],
  [".set i, 0 | .rept 2 | .rept 2 | .byte i | .set i, i + 1 | .endr | .endr | .rept 0 | oops | .endr", "00 01 02 03"],
  [
    ".irp n, 1, 2 3 | .byte ~n | .endr | .irpc d, 45 | .byte ~d | .endr | .irp n | .byte 1~n | .endr",
    "01 02 03 04 05 01",
  ],
  [".irp a, 1, 2 | .irp b, 3, 4 | .byte ~a~b | .endr | .endr", "0D 0E 17 18"],
  ["X = 2 | .if X == 1 | .byte 1 | .elseif X > 1 && X < 3 | .byte 2 | .else | .byte 3 | .endif", "02"],
  [".if 0 | .if later | oops | .else | oops | .endif | .else | .byte 1 < 2, 1 + 1 == 2, 2 && 3 | .endif", "FF FF 01"],
  ["a: | .ifdef a | .byte 1 | .endif | .ifdef b | .byte 2 | .endif | .ifndef b | .byte 3 | .endif | b:", "01 03"],
  [
    ".ifc a,a | .byte 1 | .endif | .ifnc a, a | .byte 2 | .endif | .ifeq 0 | .byte 3 | .endif | .iflt 0 | oops | .endif",
    "01 03",
  ],
  ["top: delay 200 | .rept 5 - (. - top) | .byte 9 | .endr", "FD 80 C8 09 09"],
  [".if MML_VERSION == MML_VERSION_OOT | .byte 1 | .else | .byte 2 | .endif", "01"],
  [
    ".macro rest n | .if ASEQ_MODE == ASEQ_MODE_LAYER | ldelay ~n | .else | delay ~n | .endif | .endm | rest 3 | .layer l | rest 4",
    "FD 03 C0 04",
  ],
  [".byte 1 | a: .align 1 | .byte 2 | b: .p2align 2, 9 | .byte a - _seq_start, b - _seq_start", "01 00 02 09 02 03"],
  [".byte 1 | .2byte 0x203 | .hword 4 | .4byte 5 | .long 6", "01 02 03 00 00 04 00 00 00 05 00 00 00 00 00 06"],
  [".fill 2, 2, 0x1234 | .zero 1 | .balign 2, 7 | .org 8, 8 | .data | .type a, @object", "12 34 12 34 00 07 08 08"],
  ['.include "lib/rests.inc" | rest 2 | .if 0 | .include "absent.inc" | .endif', "FD 18"],
];

describe("the directives of GNU as", () => {
  it.each(JUDGED)("reads %s", (text, expected) => {
    expect(hexOf(source(text).bytes)).toBe(expected);
  });

  it("work in our own text, where a label or a constant can still have a directive's name", () => {
    expect(hexOf(bytesOf(".macro wait n | delay \\n ; a comment | .endm | .rept 2 | wait 010 | .endr"))).toBe(
      "FD 0A FD 0A",
    );
    expect(hexOf(bytesOf(".if = 3 | .else: delay .if | jump .else"))).toBe("FD 03 FB 00 00");
  });

  it("maps a macro's bytes to its call, and a repeat's to its own lines", () => {
    const { sourceMap } = source(".macro m | delay1 | .endm | m | .rept 2 | delay1 | .endr");
    expect(sourceMap.lines.map(({ line }) => line)).toEqual([5, 7, 7]);
  });

  it("passes a warning on once", () => {
    expect(source('.rept 3 | .warning "too loud" | .endr | end').warnings).toEqual([
      'line 3, column 1: .warning "too loud"',
    ]);
  });

  it.each([
    [".macro m | end", "line 2, column 1: this .macro is never closed with .endm"],
    [".if 1 | end", "line 2, column 1: this condition is never closed with .endif"],
    ["end | .endr", "line 3, column 1: .endr has no .rept or .irp before it"],
    [".if 1 | .else | .else | .endif", "line 4, column 1: .else comes after .else"],
    [".macro m a | .endm | m 1, 2", 'line 4, column 6: "m" takes 1 argument, not 2'],
    [".macro m a:req | .endm | m", '"m" needs a value for "a"'],
    [".macro m a | .endm | m b=1", '"m" has no parameter "b"'],
    [".macro m 1 | .endm", "expected a parameter"],
    [".macro m | .endm | .macro M | .endm", 'the macro "M" is already defined'],
    [".macro m a | tempo ~a | .endm | m 300", "line 5, column 1: the bpm of tempo must be"],
    ['end | .if . > 0 | .error "too long" | .endif', 'line 4, column 1: .error "too long"'],
    [".if later | .endif | later: end", '"later" is not defined above this line'],
    ["jump 1f", 'there is no label "1:" below it'],
    ['.include "absent.inc"', 'the header "absent.inc" is not found'],
    ['#include "absent.h" | .ifdef FAST | .endif | end', 'the header "absent.h" is not found'],
    ['.include "self.inc"', "nest more than 100 deep"],
    [".macro m | m | .endm | m", "nest more than 100 deep"],
    [".macro m a | m ~a~a~a~a | .endm | m x", "more than 1500000 words"],
    [`.rept 0x7fffffff | .if 0 | ${"x ".repeat(999)} | .endif | .endr`, "more than 1500000 words"],
    [`.rept 9999 | .if 0 | ${"x".repeat(99_999)} | .endif | .endr`, "more than 1500000 words"],
  ])("refuses text %#", (text, message) => {
    expect(() => source(text)).toThrow(message);
  });

  it("assembles or refuses any rewording", () => {
    const texts = fc
      .constantFrom(...JUDGED)
      .chain(([text]) => reworded(text, [".endm", ".endr", ".else", ",", "~", ":", '"']));
    fc.assert(
      fc.property(texts, (text) => void unlessRefused(() => source(text))),
      FUZZ,
    );
  });
});
