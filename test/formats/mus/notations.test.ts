import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { assemble, assembleFile } from "../../../src/formats/mus/assemble/index.js";
import { SPELLINGS } from "../../../src/formats/mus/assemble/seq64-words.js";
import { Vocabulary } from "../../../src/formats/mus/assemble/vocabulary.js";
import { FUZZ, unlessRefused } from "../../support/fuzz.js";
import { fixturePath } from "../../support/shared.js";
import { bytesOf, hexOf, lines, reworded } from "./support.js";

const caseFile = (name) => readFileSync(fixturePath("cases", name));
const plainHex = ({ bytes }) => Buffer.from(bytes).toString("hex");

describe("the decompilations' source", () => {
  const source = (text, dialect, options) => assemble(lines(`#include "aseq.h" | ${text}`), dialect, options);

  it.each(["header-constants.prg.seq", "stseq-here.prg.seq"])("assembles %s as GNU as does", (name) => {
    const assembly = assembleFile(caseFile(name));
    const expected = "d320d70001dd7890000dfd60ffc4c100cc1ec7000017df7f88001efd60ff676064ff";
    expect(plainHex(assembly)).toBe(expected.padEnd(96, "0"));
    expect(assembly.warnings).toEqual([]);
  });

  it.each([
    ["stseq 0, STSEQ_HERE + STSEQ_VOL | vol 1", "C7 00 00 05 DB 01"],
    [".byte 0, ., . | .table t | entry . | .half .", "00 01 02 00 00 05 00 06"],
    [".byte 1 + 2 << 3, 1 + 3 & 2, 010", "11 03 08"],
    ["tempo 1; tempo 2 # tempo 3 | #  define N 1 + 2 | tempo N * 2", "DD 01 DD 02 DD 05"],
    ["a: end | A: jump A | jump a", "FF FB 00 01 FB 00 00"],
    [".byte 1 | moved: .half moved", "01 00 00 02"],
    [".byte ASEQ_OP_LAYER_NOTEDV ^ PITCH_G2, ASEQ_OP_CHAN_VOL, ASEQ_OP_SEQ_VOL, ASEQ_OP_END", "56 DF DB FF"],
    [".byte NA_BGM_FIELD_LOGIC, NA_BGM_CUTSCENE_EFFECTS, SF0_EFFECT_9, Soundfont_3_ID", "02 6D 09 03"],
    [".byte STSEQ_PORTAMENTO_TIME, STSEQ_PTR_STSEQ, STSEQ_ENVELOPE_POINT(1 + 2)", "03 02 06"],
    ["volscale 200 | .channel c | lldelay 1", "D9 C8 FD 80 01"],
    ['.pushsection .note.fonts, "", @note | .byte 3 | .popsection | .internal x | end', "FF"],
  ])("reads %s", (text, expected) => {
    expect(hexOf(source(text).bytes)).toBe(expected);
  });

  it("works out each half of an offset at its own place", () => {
    expect(hexOf(source(".fill 252 | stseq 0, STSEQ_HERE").bytes.subarray(252))).toBe("C7 00 00 00");
  });

  it("gives samplestart one byte, where our own text gives it two", () => {
    expect(hexOf(source(".channel c | samplestart 0 | cdelay 1", "mm").bytes)).toBe("BD 00 01");
    expect(hexOf(bytesOf(".channel c | samplestart 0 | cdelay 1", "mm"))).toBe("BD 00 00 01");
  });

  it("counts through a table that is included twice", () => {
    const table = Array.from({ length: 500 }, (_, index) => `ROW(top, SOUND_${index})`).join("\n");
    const text = `#define ROW(label, id) .set id, next; .set next, next + 1 | .set next, 0x800 | #include "table.h" |
      #undef ROW | #define ROW(label, id) entry label | .half SOUND_499 | top: | #include "table.h"`;
    const { bytes } = source(text, "oot", { readHeader: (path) => (path === "table.h" ? table : undefined) });
    expect([hexOf(bytes.subarray(0, 4)), bytes.length]).toEqual(["09 F3 00 02", 1002]);
  });

  it("numbers sequences by the user's own table", () => {
    const table = "DEFINE_SEQUENCE(a, NA_BGM_MINE, 0, 0, 0)\nDEFINE_SEQUENCE_PTR(b, NA_BGM_TITLE, 0, 0, 0)";
    const readHeader = (path) => (path === "tables/sequence_table.h" ? table : undefined);
    expect(hexOf(source(".byte NA_BGM_MINE, NA_BGM_TITLE", "oot", { readHeader }).bytes)).toBe("00 01");
  });

  it("tells the game by MML_VERSION, or by an instruction or name that only it has", () => {
    const text = "#if MML_VERSION == MML_VERSION_MM | .byte 1 | #else | .byte 0 | #endif";
    expect(source(text)).toMatchObject({ dialect: "oot", bytes: Uint8Array.of(0) });
    const defines = { MML_VERSION: "MML_VERSION_MM" };
    expect(source(text, "oot", { defines })).toMatchObject({ dialect: "mm", bytes: Uint8Array.of(1) });
    expect(source(".channel c | unk_A5").dialect).toBe("mm");
    expect(source("runseq 0, NA_BGM_CHASE").dialect).toBe("mm");
  });

  it("starts with the last font whose header it includes, which need not exist", () => {
    const text = '#include "Soundfont_1.h" | #include "Soundfont_0.h" | end';
    expect(source(text)).toMatchObject({ font: 0, warnings: [] });
  });

  it("is read as our own text, with a warning, if only that makes sense of it", () => {
    const { bytes, warnings } = source("end ; of the song");
    expect([hexOf(bytes), warnings]).toEqual(["FF", [expect.stringMatching(/GNU as would refuse it at line 2/)]]);
  });

  it("is not what a disassembly becomes by including the header", () => {
    expect(hexOf(source(".game mm | .channel c | samplestart 1").bytes)).toBe("BD 00 01");
    expect(hexOf(source(".game mm | .startseq s | .channel c | samplestart 1").bytes)).toBe("BD 01");
  });

  it("keeps the first release's reading for its snapshots", () => {
    expect(plainHex(assembleFile(caseFile("stseq-here.prg.seq"), "oot", { firstRelease: true }))).toContain("c7000014");
  });
});

describe("seq64's text", () => {
  it("assembles a song", () => {
    const assembly = assembleFile(caseFile("seq64-text.mus"));
    expect(plainHex(assembly)).toBe(
      "d320d532d70001900018db58dd6efd8090fb0007d60001ffc4880028dd40df64d300c100fd8090ffc2006730646b30646e3064ff",
    );
    expect(assembly.warnings).toEqual([]);
  });

  it.each([
    [
      "opensub , 0, c | waitw , $10 | fin | c | Bmode | opennote,1,l | fin | l | CS4B0W , 1, 2, 3 | an0b2,4,5 | fin",
      "90 00 07 FD 80 10 FF C4 89 00 0C FF 28 80 01 02 03 80 04 05 FF",
    ],
    ["svol 1 | delay 5 ; FORCE LEN 2 | delay 5 ; short", "DB 01 FD 80 05 FD 05"],
    [
      "call s | startchan 0, c | end | c: | ldio 1 | rand 2 | end | s: | ldio 1 | rand 2 | end",
      "FC 00 0B 90 00 07 FF 61 B8 02 FF 81 CE 02 FF",
    ],
    ["tblcall t | end | t: | #address s | s: | ldio 1 | end", "CD 00 04 FF 00 06 81 FF"],
    [
      "one: | svol 1 | @a: | jump @a | two: | @a: | sts 0, @a(1) | sts 0, one + 2",
      "DB 01 FB 00 02 C7 00 00 06 C7 00 00 02",
    ],
    [
      'fin | #evenw | e: | #word 1,-1 | #u8 0x10, CN4 | #wlen 300 | #pad 1 | #msg "Hi"',
      "FF 00 00 01 FF FF 10 27 81 2C 00 48 69 00",
    ],
    ["#define LOUD 127 | svol LOUD | stp 244 | end | reverb -1 | loadsplp 1", "DB 7F DF F4 FF D4 FF 19"],
    ["fin | chorus 1, 2 | randp 4 | fin | portamento 1, 2, 200", "FF BB 01 02 B7 04 FF C7 01 02 C8"],
    ["ldv 0 | end | startlayer 1, 0 | halt", "80 FF 91 00 00 F3"],
  ])("reads %s", (text, expected) => {
    expect(hexOf(bytesOf(text))).toBe(expected);
  });

  it("has an instruction of ours for each of its words", () => {
    const vocabularies = [new Vocabulary("oot"), new Vocabulary("sm64")];
    const unknown = [...SPELLINGS.values()]
      .flatMap(Object.entries)
      .filter(([level, mnemonic]) => !vocabularies.some((each) => each.find(level, mnemonic.split(":")[0])));
    expect(unknown).toEqual([]);
  });

  it("does not take our own text for it", () => {
    expect(hexOf(bytesOf("/* Then | wait a while */ release = 3 | print: tempochg release"))).toBe("DC 03");
  });

  it("says where it is wrong", () => {
    expect(() => bytesOf("svol 1 |  cvool 3")).toThrow('line 2, column 2: "cvool" is not an instruction');
    expect(() => bytesOf("startchan 0, gone")).toThrow('line 1, column 14: "gone" is not defined');
  });

  it("assembles damaged text or refuses it", () => {
    const damaged = reworded(`${caseFile("seq64-text.mus")}`, [...'(),:@"\n', "#u8", "#label", "cn4b1w", "tblcall"]);
    const run = (text) => void unlessRefused(() => assemble(text));
    fc.assert(fc.property(damaged, run), FUZZ);
  });
});
