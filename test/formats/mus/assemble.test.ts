import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../common/errors.js";
import { assemble, assembleFile } from "../../../src/formats/mus/assemble/index.js";
import { FUZZ, mutated } from "../../support/fuzz.js";
import { fixturePath } from "../../support/shared.js";
import { bytesOf, hexOf, lines, reworded, SONG } from "./support.js";

describe("assemble", () => {
  it.each([
    ["tempo 120 | delay 127 | delay 128 | end", "DD 78 FD 7F FD 80 80 FF"],
    ["top: delay1 | rjump top | jump next | next: rldchan 2, top", "FE F4 FD FB 00 06 A2 FF F7"],
    [".channel | notepri 2, 14 | notepri 0x2E | filter 1, 2 | ldsample LDSAMPLE_SFX, 3", "E9 2E E9 2E B3 12 1B"],
    [".channel | effects TRUE, 2, 0, 1, 0, 1 | .layer | stereo 3, 1, 0, 0, 0", "D0 A5 CD 38"],
    [".channel | ldptri 0x1234 | ptraddi -2 | ldptr . | ldi -1 | bend 0xF0", "CE 12 34 BC FF FE CE 00 06 CC FF D3 F0"],
    [".layer | lldelay 5 | noteldv 1, 2, 3 | notedvg.long 1, 2, 3, 4", "C0 80 05 41 80 02 03 01 80 02 03 04"],
    [".layer | portamento 0x81, C4, 200 | portamento 1, C4, 200", "C7 81 27 C8 C7 01 27 80 C8"],
    [
      ".layer | shortvg A0 | shortvg c#4 | shortvg Db4 | shortvg PITCH_BF2 | shortvg bb2 | shortvg B2",
      "80 A8 A8 99 99 9A",
    ],
    [".byte PITCH_BFNEG1, PITCH_C0, F10, IO_PORT_5, SF3_INST_12, FONTANY_INSTR_SINE", "75 77 74 05 0C 82"],
    ["end | .envelope e | point 1, -2 | goto 1 | hang | .ptr e", "FF 00 00 01 FF FE FF FE 00 01 FF FF 00 00 00 02"],
    ["end | .envelope_unaligned | disable | restart", "FF 00 00 00 00 FF FD 00 00"],
    [".fill 2 | .fill 1, 1, 7 | .skip 2, 9 | .balign 4 | .half -1", "00 00 07 09 09 00 00 00 FF FF"],
    [".byte 1 + 2 * 3, (1 + 2) * 3, 7 / 2, -7 % 4, 1 << 3|1, ~0 & $0F ^ 1, 010, 64 >> 2", "07 09 03 FD 09 0E 0A 10"],
    ["delay LONG | LONG = 2 * HALF | .set HALF, 100 | #define N (HALF + 1) | tempo N", "FD 80 C8 DD 65"],
    ['#include "aseq.h" | # note | /* a | b */ TEMPO /* c */ 1 ; d | Top: JUMP top // e', "DD 01 FB 00 02"],
    ["N = 1 | .byte N | N = N + 1 | .byte N, M | M = 7 | M = 8 | .byte M", "01 02 07 08"],
    [".byte 1 | .half . | .word 2 | .var 127, 128", "01 00 01 00 00 00 02 7F 80 80"],
    ["ldchan 0 part | .channel part | end", "90 00 03 FF"],
    [".layer A1 | notevg A1, 1, 2 | jump A1", "8C 01 02 FB 00 00"],
    ["transpose \u22122 | café:\u00a0jump café", "DF FE FB 00 02"],
    [".game MM | .channel | randptr 1, 2", "A8 00 01 00 02"],
    [".channel | randptr 1, 2", "BD 00 01 00 02"],
    [".game sm64 | ldvariation | .channel | notepri 5 | ldlayer 1, 0 | stop", "80 65 91 00 00 F3"],
  ])("reads %s", (text, expected) => {
    expect(hexOf(bytesOf(text))).toBe(expected);
  });

  it("pads filters, buffers and the end of a sequence to 16 bytes", () => {
    const bytes = bytesOf(".startseq Song | .byte f, b | .filter f | .byte 1 | .buffer b | .byte 1 | .endseq Song");
    expect([bytes[0], bytes[1], bytes.length]).toEqual([16, 32, 48]);
  });

  it("says where each label and line lies", () => {
    expect(assemble(lines("top: tempo 1 | N = 2 | .envelope e | hang")).sourceMap).toEqual({
      labels: [
        { name: "top", offset: 0 },
        { name: "e", offset: 2 },
      ],
      lines: [
        { offset: 0, size: 2, line: 1 },
        { offset: 2, size: 4, line: 4 },
      ],
    });
  });

  it("gives text that the first release disassembled the bytes that it came from", () => {
    const { bytes, warnings } = assembleFile(readFileSync(fixturePath("scripts", "first-release.mus")));
    expect(Buffer.from(bytes).toString("hex")).toBe(
      "d320d7000190000cfd8060ffc4bd0001bd012ca8000a0014cc1ec700001fdf7fbb041234e91ada0042c2003fcc0098fd60ffc7012780c8c0800567801864ff00320000017fbcffff0000010203",
    );
    expect(warnings).toEqual([]);
  });

  it("takes the game from the text before the caller", () => {
    expect(assemble("end", "mm").dialect).toBe("mm");
    expect(assemble("end\n.game oot", "mm").dialect).toBe("oot");
  });

  it.each([
    ["end |   tempi 3", 'line 2, column 3: "tempi" is not an instruction'],
    ["/* a | b */ tempo 256", "line 2, column 12: the bpm of tempo must be from 0 to 255, not 256"],
    ["vol -5", "line 1, column 5: the volume of vol must be from 0 to 255, not -5"],
    [".channel | bend 200", "line 2, column 6: the amount of bend must be from -128 to 127, not 200"],
    [".layer | notedvg C4, 1, 300, 0", "line 2, column 16: the velocity of notedvg must be"],
    [".layer | notedv C7, 1, 1", "line 2, column 8: the key of notedv must be from 0 to 63, not 75: transpose"],
    [".channel | notepri 1, 16", "line 2, column 12: the held of notepri must be from 0 to 15"],
    ["ldchan 0", "line 1, column 1: ldchan takes 2 operands (channel, offset), not 1"],
    ["end 1", "line 1, column 5: end takes no operands, not 1"],
    ["jump nowhere", 'line 1, column 6: "nowhere" is not defined'],
    ["a: end | A: end", 'line 2, column 1: "A" is already defined on line 1'],
    ["rjump far | .fill 200 | far: end", "line 1, column 7: the distance of rjump must be from -128 to 127, not 200"],
    ["pan 3", "line 1, column 1: pan belongs in a .channel section, not in .sequence"],
    ["hang", "line 1, column 1: hang belongs in an .envelope section"],
    [".channel | samplestart 1", 'line 2, column 1: Ocarina of Time has no samplestart: it needs ".game mm"'],
    [".game zelda", "line 1, column 7: the game must be one of oot, mm, sm64"],
    [".game mm | .game oot", "line 2, column 7: the game is already given as mm"],
    ["X = Y | Y = X | tempo X", 'line 2, column 5: "X" is defined in terms of itself'],
    ["delay last | last: end", 'line 1, column 7: a size depends on "last"'],
    ["tempo 1 / 0", "line 1, column 9: division by 0"],
    ["tempo 120.5", 'line 1, column 7: "120.5" is not a whole number'],
    ["tempo 1 << 40", 'line 1, column 9: "<<" gives a number that does not fit'],
    ["tempo (1", 'line 1, column 9: expected ")", but found the end of the line'],
    ["ldchan 0,", "line 1, column 10: expected a number or a name"],
    ["tempo \u001b[1m", "line 1, column 7: unexpected character U+001B"],
    ["tempo @", 'line 1, column 7: unexpected character "@" (U+0040)'],
    ["end /* open", "line 1, column 5: this comment is never closed"],
    ["tempo.long 1", "line 1, column 1: tempo has no length for .long to widen"],
    [".constructor", 'line 1, column 1: ".constructor" is not a directive'],
    ["; nothing", "line 1, column 1: expected instructions"],
    [".fill 200000 | .fill 200000", "line 2, column 1: the sequence grows past the limit"],
  ])("refuses %s", (text, message) => {
    expect(() => bytesOf(text)).toThrow(InputError);
    expect(() => bytesOf(text)).toThrow(message);
  });

  it("survives expressions that are long, deep or explosive", () => {
    const chain = (count, body) => Array.from({ length: count }, (_, i) => `K${i} = ${body(`K${i + 1}`)}`).join("\n");
    expect(hexOf(bytesOf(`tempo 1${" + 0".repeat(20_000)}`))).toBe("DD 01");
    expect(hexOf(bytesOf(`${chain(100, (next) => `${next} & ${next}`)}\nK100 = 7\ntempo K0`))).toBe("DD 07");
    expect(() => bytesOf(`tempo ${"(-".repeat(20_000)}`)).toThrow("nests more than");
    expect(() => bytesOf(`${chain(5000, (next) => next)}\ntempo K0`)).toThrow("constants depend on one another");
  });

  it.each([
    ["ldlayer 0, l | delay 9 | end | .layer l | notedv C4, 9, 9 | end", "line 8, column 1: the game reads this as"],
    ["noshort | ldlayer 0, l | end | .layer l | delay 9", "line 8, column 1: delay ends a layer"],
    ["noshort | ldlayer 0, l | delay 9 | .layer l | ldelay 1 | end", "line 6, column 1: the script has no end"],
    ["call l | end | .layer l | ldelay 1 | legato | end", "line 8, column 1: a channel script gets here"],
  ])("warns of %s", (channel, warning) => {
    const { warnings } = assemble(lines(`ldchan 0, c | end | .channel c | ${channel}`));
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  it("has no warning for a sound song", () => {
    expect(assemble(SONG).warnings).toEqual([]);
  });

  it("reads a file as Windows saves it", () => {
    const file = Buffer.from(`\ufeff${SONG.replaceAll("\n", "\r\n")}`, "utf16le");
    expect(assembleFile(file).bytes).toEqual(assemble(SONG).bytes);
  });

  it("assembles damaged text or says where it is wrong", () => {
    const shuffled = reworded(SONG, "()-*/<.=:,#$").map((text) => Buffer.from(text));
    fc.assert(
      fc.property(fc.oneof(mutated(Buffer.from(SONG), { whole: true }), shuffled), (file) => {
        try {
          assembleFile(file);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/^line \d+, column \d+: \S[^\n]*$/);
        }
      }),
      FUZZ,
    );
  });
});
