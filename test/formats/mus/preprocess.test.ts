import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { assemble } from "../../../src/formats/mus/assemble/index.js";
import { FUZZ, unlessRefused } from "../../support/fuzz.js";
import { hexOf, lines, reworded } from "./support.js";

function assembled(text, headers = {}, defines = {}) {
  const readHeader = (path) => (Object.hasOwn(headers, path) ? lines(headers[path]) : undefined);
  return assemble(lines(text), "oot", { readHeader, defines });
}

describe("the preprocessor", () => {
  it.each([
    ["#define REST(n) delay 2 * (n) | REST(1 + 2) | REST (4)", "FD 06 FD 08"],
    ["#define PICK(a, b) (b) | .byte PICK(1, PICK((2), 3))", "03"],
    ["#define TWO(a) \\ | a, a | .byte TWO(5)", "05 05"],
    ["#define ALL(first, ...) .byte __VA_ARGS__ | ALL(1, 2, 3)", "02 03"],
    ['#include "aseq.h" | #define AT(n) part_ ## n | jump AT(1) | part_1: end', "FB 00 03 FF"],
    ["#define WAIT delay 9 | #define NEXT (. + 3) | WAIT | jump NEXT", "FD 09 FB 00 05"],
    ["#define tempo(x) tempo x + 1 | tempo(1)", "DD 02"],
    ["#define A 2 | #if A == 1 | .byte 1 | #elif A >= 2 && !B | .byte 2 | #else | .byte 3 | #endif", "02"],
    ["#define A | #ifdef A | #if 0 | int a[] = {'x'}; | #else | .byte 1 | #endif | #endif", "01"],
    ["#define A 1 | #undef A | #if defined(A) || defined B | #if 1 / 0 | #endif | #else | end | #endif", "FF"],
    ["#define N 1 | .byte N | #undef N | #define N 2 | .byte N", "01 02"],
    ["tempo n * 2 | #define N 1 + 2", "DD 06"],
    ["# if this is a comment | #error so is this | end", "FF"],
  ])("reads %s", (text, expected) => {
    expect(hexOf(assembled(text).bytes)).toBe(expected);
  });

  it("finds a header beside the one that names it, and then by its name", () => {
    const headers = { "a/one.h": '#include "two.h" | #include <three.h>', "a/two.h": ".byte 1", "two.h": ".byte 9" };
    const { bytes, sourceMap } = assembled('#include "a/one.h"', { ...headers, "three.h": " | .byte 2" });
    expect(hexOf(bytes)).toBe("01 02");
    expect(sourceMap.lines.map(({ file, line }) => `${file}:${line}`)).toEqual(["a/two.h:1", "three.h:2"]);
  });

  it("takes macros from the caller", () => {
    expect(hexOf(assembled("#if FAST | tempo BPM | #endif", {}, { FAST: 1, BPM: "2 * 3" }).bytes)).toBe("DD 06");
  });

  it("skips a header that is not found, with a warning, unless conditions or macros may need it", () => {
    const missing = /line \d, column 1: the header "mine.h" is not found: name its folder with -I/;
    expect(assembled("end | #include <mine.h>").warnings).toEqual([expect.stringMatching(missing)]);
    expect(() => assembled('#include "mine.h" | tempo FAST')).toThrow(/"FAST" is not defined, and at line 1/);
    expect(() => assembled('#include "mine.h" | #if PAL | tempo 1 | #endif | end')).toThrow(missing);
    expect(() => assembled('#define ROW(x) .byte x | #include "mine.h" | end')).toThrow(missing);
  });

  it.each([
    ["end |   #if 1", "line 2, column 3: this condition is never closed"],
    ["#endif", "line 1, column 1: #endif has no #if"],
    ["#if 0 | #else | #elif 1 | #endif", "line 3, column 1: #elif comes after #else"],
    ["delay HZ(270, 324)", 'line 1, column 7: the macro "HZ" is not defined'],
    ["#define F(a, b) a | tempo F(1)", 'line 2, column 7: "F" takes 2 arguments, not 1'],
    ["#define F(a) a | tempo F(1", 'line 2, column 7: the arguments of "F" are not closed'],
    ["#define BAD(a) tempo 300 |  BAD(1)", "line 2, column 2: the bpm of tempo must be"],
    ['#include "bad.h"', '"bad.h", line 2, column 1: "oops" is not an instruction'],
  ])("refuses %s", (text, message) => {
    expect(() => assembled(text, { "bad.h": "end | oops" })).toThrow(message);
  });

  const doubling = (body) => Array.from({ length: 40 }, (_, i) => `#define M${i}(x) ${body(`M${i + 1}`)}`).join("\n");

  it.each([
    ["a header that includes itself", '#include "self.h"', "more than 32 deep"],
    ["headers that multiply", '#include "a.h" | '.repeat(40), "more than 1000 headers"],
    ["a large header many times", '#include "large.h" | '.repeat(40), "headers have more than"],
    ["macros that double", `${doubling((next) => `${next}(x) ${next}(x)`)} | M0(1)`, "more than 1500000 words"],
    [
      "a name that doubles",
      `#include "aseq.h" | ${doubling((next) => `${next}(x ## x)`)} | M0(a)`,
      "makes a name of more than",
    ],
    ["calls within calls", `#define F(x) x | ${"F(".repeat(300)}1${")".repeat(300)}`, "nest more than"],
  ])("stops %s", (_, text, message) => {
    const headers = { "self.h": '#include "self.h"', "a.h": '#include "b.h" | '.repeat(40), "b.h": "" };
    const readHeader = (path) => (path === "large.h" ? `//${"x".repeat(2 ** 20)}` : lines(headers[path] ?? ""));
    expect(() => assemble(lines(text), "oot", { readHeader })).toThrow(message);
  });

  it("assembles damaged source or refuses it", () => {
    const text = `#include "aseq.h" | #define ROW( a , b ) .set a , n ; .set n , n + b | .set n , 1 | #include "t.h" |
      #if defined ( ROW ) && X < 2 | tempo A ## B | #else | .half STSEQ_HERE , B | #endif | end # done`;
    const damaged = reworded(text, [..."(),;#\\\n", "##", "...", "#undef", "#elif"]);
    const run = (each) => void unlessRefused(() => assembled(each, { "t.h": "ROW(A, 1) | ROW(B, A)" }));
    fc.assert(fc.property(damaged, run), FUZZ);
  });
});
