import { describe, expect, it } from "vitest";
import { portSequence } from "../../src/convert/port-sequence.js";
import { bytesOf } from "../formats/mus/support.js";

const script = (code, game) =>
  bytesOf(`ldchan 0, c | delay 9 | end | .channel c | ${code} | delay 9 | end | .table t | entry c`, game);

describe("porting a sequence to the other game", () => {
  it("leaves shared instructions alone", () => {
    const bytes = script("vol 9 | pan 3", "oot");
    expect(portSequence(bytes, "oot", "mm")).toEqual({ bytes, warnings: [] });
  });

  it("gives an instruction its opcode there, either way", () => {
    const [oot, mm] = ["oot", "mm"].map((game) => script("randptr 9, 3", game));
    expect(oot).not.toEqual(mm);
    expect(portSequence(oot, "oot", "mm")).toEqual({ bytes: mm, warnings: [] });
    expect(portSequence(mm, "mm", "oot")).toEqual({ bytes: oot, warnings: [] });
  });

  it("jumps over an instruction that the game lacks, so that its operands do not run", () => {
    expect(portSequence(script("samplestart 0x7FFF", "mm"), "mm", "oot")).toEqual({
      bytes: script("rjump over | .byte 0xFF | over:", "oot"),
      warnings: ["At 0x0006: samplestart is left out, as Ocarina of Time does not have it"],
    });
  });

  it("warns of bytes that mean something else there", () => {
    const warningsFor = (code) => portSequence(script(code, "oot"), "oot", "mm").warnings;
    expect(warningsFor("dyntbl t | dyntbllookup")).toEqual([
      "At 0x0009: dyntbllookup works otherwise in Majora's Mask",
    ]);
    expect(warningsFor(".byte 0xA5")).toEqual([expect.stringContaining("0xA5 was skipped")]);
  });
});
