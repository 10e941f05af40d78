import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { detectDialect } from "../../../src/formats/m64/detect.js";
import { disassemble } from "../../../src/formats/mus/disassemble/index.js";
import { demoSong } from "../../../src/music/demo.js";
import { entryOf } from "../../support/inputs.js";
import { fixturePath } from "../../support/shared.js";
import { bytesOf, roundTrip } from "../mus/support.js";
import { SM64_SONG } from "./support.js";

const song = (gap, setUp = "") =>
  `ldchan 0, c | delay 9 | end | .channel c | noshort | ${setUp} | ldlayer 0, l | instr 1 | delay 9 | end
  .fill ${gap} | .layer l | notedv C4, 9, 99 | end`;

describe("detectDialect", () => {
  it("tells Super Mario 64 from Zelda wherever the layer lies, though its offset reads as code in the other", () => {
    for (let gap = 0; gap < 256; gap++) {
      expect(detectDialect(bytesOf(song(gap), "sm64")), `gap ${gap}`).toBe("sm64");
      expect(detectDialect(bytesOf(song(gap), "oot"), "sm64"), `gap ${gap}`).toBe("oot");
    }
  });

  it("knows Majora's Mask by its own instructions", () => {
    expect(detectDialect(bytesOf(song(0, "unk_A5"), "mm"))).toBe("mm");
  });

  it("follows the caller where readings tie", () => {
    expect(detectDialect(demoSong().sequence)).toBe("oot");
    expect(detectDialect(demoSong().sequence, "mm")).toBe("mm");
  });
});

describe("a sequence of Super Mario 64 under a Zelda name", () => {
  const mario = readFileSync(fixturePath("cases", "mario.aseq"));

  it.each(["aseq", "seq", "zseq", "com"])("is read in its own dialect from .%s", async (extension) => {
    expect((await entryOf(`mario.${extension}`, mario)).parse().dialect).toBe("sm64");
  });

  it("is not what a Zelda sequence is taken for once it is cut short", async () => {
    const cut = bytesOf(`ldchan 0, c | delay 9 | end | .channel c | ${"ldlayer 0, 0xFFFF | ".repeat(4)} delay 9 | end`);
    expect(detectDialect(cut)).toBe("sm64");
    expect((await entryOf("cut.seq", cut)).parse().dialect).toBe("oot");
  });
});

describe("an .m64 file", () => {
  it("is disassembled in its own dialect", () => {
    const text = disassemble(SM64_SONG, detectDialect(SM64_SONG)).replace(/\s+/g, " ");
    expect(text).toContain("noshort ldlayer 0, layer_0038 instr 3 vol 32 pan 20 notepri 5 bend 64 delay 96 end");
    expect(text).toContain("ldlayer 1, layer_0046 instr FONTANY_INSTR_DRUM allocnotelist 1");
    expect(roundTrip(SM64_SONG, "sm64")).toEqual(SM64_SONG);
  });
});
