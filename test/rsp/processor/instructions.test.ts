import { describe, expect, it } from "vitest";
import { viewOf } from "../../../common/bytes.js";
import { disassembleInstruction } from "../../../rsp/processor/disassembler.js";
import { decode, INSTRUCTIONS } from "../../../rsp/processor/instructions.js";
import { DMEM } from "../../../rsp/processor/processor.js";
import { assembleRsp } from "../../support/rsp-assembler.js";
import { Dice } from "./random-programs.js";
import { ENGINES, hexOf, loaded } from "./support.js";

const COUNTING = Uint8Array.from({ length: 0x1000 }, (_, address) => address);

describe.each(ENGINES)("in %s", (_, engine) => {
  /** Runs with `s` in $v1 and `t` in $v2, in every lane, and gives lane 0 of $v3, of the accumulator and of the flags. */
  function compute(source: string, s: number, t: number): string {
    const processor = loaded(
      `${source}\nvsar $v4, $v0, $v0[0]\nvsar $v5, $v0, $v0[1]\nvsar $v6, $v0, $v0[2]\nbreak`,
      engine,
    );
    const { state } = processor;
    state.vectors.fill(s, 8, 16).fill(t, 16, 24);
    processor.runProgram();
    const [result, ...accumulator] = [3, 4, 5, 6].map((v) => (state.lane(v, 0) & 0xffff).toString(16).padStart(4, "0"));
    return `${result} ${accumulator.join("")} ${state.flags.map((flag) => flag[7] & 1).join("")}`;
  }

  // The flags are carry, not equal, compare, clip and extension.
  it.each([
    ["vmulf $v3, $v1, $v2", -0x8000, -0x8000, "7fff 000080008000 00000"],
    ["vmulf $v3, $v1, $v2\nvmacf $v3, $v1, $v2", -0x8000, -0x8000, "7fff 000100008000 00000"],
    ["vmulu $v3, $v1, $v2", -0x4000, 0x4000, "0000 ffffe0008000 00000"],
    ["vmudl $v3, $v1, $v2", -1, -1, "fffe 00000000fffe 00000"],
    ["vmudm $v3, $v1, $v2", -2, -1, "fffe fffffffe0002 00000"],
    ["vmudn $v3, $v1, $v2", -1, -2, "0002 fffffffe0002 00000"],
    ["vmudh $v3, $v1, $v2\nvmadn $v3, $v1, $v2", 0x100, 0x100, "ffff 000100010000 00000"],
    ["vmulq $v3, $v1, $v2", -3, 100, "ff70 fffffef30000 00000"],
    ["vaddc $v3, $v1, $v2", -1, 2, "0001 000000000001 10000"],
    ["vaddc $v3, $v1, $v1\nvadd $v3, $v2, $v0", -1, 0x7fff, "7fff 000000008000 00000"],
    ["vsubc $v3, $v1, $v2\nvsub $v3, $v1, $v2", 0, 0x7fff, "8000 000000008000 00000"],
    ["vabs $v3, $v1, $v2", -1, -0x8000, "7fff 000000008000 00000"],
    ["vge $v3, $v1, $v2", 5, 5, "0005 000000000005 00100"],
    ["vch $v3, $v1, $v2", -9, 5, "fffb 00000000fffb 11100"],
    ["vch $v3, $v1, $v2", 4, -5, "0005 000000000005 10111"],
    ["vcr $v3, $v1, $v2", -9, 5, "fffa 00000000fffa 00100"],
    ["vrcp $v4[0], $v1[0]\nvrcph $v3[0], $v0[0]", 2, 0, "3fff 000000000000 00000"],
    ["vrsq $v4[0], $v1[0]\nvrsqh $v3[0], $v0[0]", 2, 0, "5a82 000000000000 00000"],
    [".word 0x4a0208d2", 3, 4, "0000 000000000007 00000"],
  ])("%j of %i and %i gives %s", (source, s, t, expected) => {
    expect(compute(source, s, t)).toBe(expected);
  });

  // DMEM holds each address's low byte, and $v1 starts as zeros.
  it.each([
    ["lqv $v1[0], 0(a0)", 0x1b, "1b1c1d1e1f0000000000000000000000"],
    ["lrv $v1[0], 0(a0)", 0x1b, "0000000000101112131415161718191a"],
    ["ldv $v1[11], 0(a0)", 0xffe, "0000000000000000000000feff000102"],
    ["luv $v1[0], 0(a0)", 0xffc, "7e007e807f007f800000008001000180"],
    ["lpv $v1[2], 0(a0)", 0x20, "2e002f00200021002200230024002500"],
    ["ltv $v0[2], 0(a0)", 0x20, "22230000000000000000000000000000"],
    ["lw t0, 0(a0)\nmtc2 t0, $v1[15]", 0xfff, "00000000000000000000000000000001"],
  ])("%j at %i loads %s", (source, address, expected) => {
    const processor = loaded(`li a0, ${address}\n${source}\nsqv $v1[0], 0x100(zero)\nbreak`, engine);
    processor.writeMemory(DMEM, COUNTING);
    processor.runProgram();
    expect(hexOf(processor.readMemory(0x100, 16))).toBe(expected);
  });

  it("wraps a store round the end of DMEM, and round the register", () => {
    const processor = loaded("lqv $v1[0], 0x40(zero)\nli a0, 0xffd\nsdv $v1[12], 0(a0)\nbreak", engine);
    processor.writeMemory(DMEM, COUNTING);
    processor.runProgram();
    expect(hexOf(processor.readMemory(0xffc, 10))).toBe("fc4c4d4e4f4041424305");
  });

  it.each([
    ["a scalar and a vector instruction pair", "nop\nvnop\nbreak", 2],
    ["a pair is broken by a register that the first writes", "lqv $v1[0], 0(zero)\nvor $v1, $v0, $v0\nvnop\nbreak", 3],
    ["a divide seems to read its lane's number", "lqv $v3[0], 0(zero)\nvmov $v1[3], $v0[0]\nvnop\nbreak", 3],
    ["a scalar load is two groups late", "lw t0, 0(zero)\nadd t1, t0, t0\nbreak", 5],
    ["a vector result is three groups late", "vor $v1, $v0, $v0\nvor $v2, $v1, $v1\nbreak", 5],
    ["a store waits two groups after a load", "lw t0, 0(zero)\nnop\nsw zero, 0(zero)\nbreak", 5],
    ["a taken branch costs a bubble", "b end\nnop\nend: vnop\nbreak", 4],
    ["a target in an odd word issues alone", "b end\nnop\nnop\nend: vnop\nbreak", 5],
    [
      "a row of 64 bytes takes 8 cycles",
      "li t0, 63\nmtc0 t0, sp_rd_len\nw: mfc0 t0, sp_dma_busy\nbne t0, zero, w\nnop\nbreak",
      20,
    ],
  ])("%s", (_, source, cycles) => {
    expect(loaded(source, engine).runProgram()).toBe(cycles);
  });
});

describe("the disassembler", () => {
  it.each([
    [0x8c3c0030, "lw gp, 0x30(at)"],
    [0x1440fffe, "bne v0, zero, 0x0fc"],
    [0x4b1ddec8, "vmacf $v27, $v27, $v29[0]"],
    [0xe9011c7f, "sdv $v1[8], -8(t0)"],
    [0x40803800, "mtc0 zero, sp_semaphore"],
    [0x7c000000, ".word 0x7c000000"],
    [0, "nop"],
  ])("writes %i as %s", (word, text) => {
    expect(disassembleInstruction(word, 0x100)).toBe(text);
  });

  it("writes every instruction so that it assembles to the same one", () => {
    const dice = new Dice(1);
    const unseen = new Set(INSTRUCTIONS);
    while (unseen.size > 0) {
      const [{ encoding }] = unseen;
      const word = encoding | (dice.word() & dice.word() & 0x03ffffff);
      const text = disassembleInstruction(word);
      expect(disassembleInstruction(viewOf(assembleRsp(text)).getInt32(0))).toBe(text);
      unseen.delete(decode(word, 0).instruction);
    }
  });
});
