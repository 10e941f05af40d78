import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { IMEM, type Processor } from "../../../rsp/processor/processor.js";
import { MAX_BLOCKS } from "../../../rsp/processor/recompiler/recompiler.js";
import { Control, Layout } from "../../../rsp/processor/state.js";
import { fuzzTimes } from "../../support/fuzz.js";
import { assembleRsp } from "../../support/rsp-assembler.js";
import { Dice, randomizeState, randomProgram } from "./random-programs.js";
import { EAGER, hexOf, loaded, newProcessor } from "./support.js";

function everything({ state, interpreter, rdram }: Processor) {
  const { pc, jumpTarget, divideIn, divideOut, divideInLoaded } = state;
  return {
    registers: { pc, jumpTarget, divideIn, divideOut, divideInLoaded, pipeline: { ...interpreter.pipeline } },
    scalars: state.scalars.join(),
    control: state.control.subarray(0, Control.Deadline).join(),
    vectorUnit: hexOf(new Uint8Array(state.memory.buffer).subarray(Layout.Vectors, Layout.Constants)).match(/.{32}/g),
    dmem: hexOf(state.dmem),
    imem: hexOf(new Uint8Array(state.memory.buffer, Layout.Imem, 0x1000)),
    rdram: hexOf(rdram.bytes.subarray(0, 0x800)),
  };
}

/** Swaps two overlays of one instruction into the same place, `turns` times each. */
function overlayProgram(turns: number): string {
  return `
          li t0, ${2 * turns}
    next: andi t1, t0, 1
          sll t1, t1, 4
          li t2, 0x1100
          mtc0 t2, sp_mem_addr
          mtc0 t1, sp_dram_addr
          li t2, 15
          mtc0 t2, sp_rd_len
    wait: mfc0 t2, sp_dma_busy
          bne t2, zero, wait
          addi t3, t0, -1
          jal 0x100
          move t0, t3
          bgtz t0, next
          nop
          break`;
}

describe("the recompiler", () => {
  afterEach(() => vi.unstubAllGlobals());

  it("leaves everything as the interpreter does, wherever a random program is stopped", () => {
    const [plain, compiling] = [newProcessor(false), newProcessor(EAGER)];
    const property = fc.property(fc.noBias(fc.noShrink(fc.integer())), (seed) => {
      const dice = new Dice(seed);
      const program = randomProgram(dice);
      // The second state meets blocks that were made for the alignments of the first.
      for (const slices of [[2000], [dice.below(60), dice.below(200), dice.below(200), 2000]]) {
        const stateSeed = dice.word();
        for (const processor of [plain, compiling]) {
          processor.reset();
          processor.writeMemory(IMEM, program);
          randomizeState(processor, new Dice(stateSeed));
          processor.control.write(4, 1);
        }
        for (const cycles of slices) {
          expect(compiling.run(cycles)).toBe(plain.run(cycles));
          expect(everything(compiling)).toEqual(everything(plain));
        }
      }
    });
    fc.assert(property, fuzzTimes(0.4));
    expect(compiling.recompiler?.compiled).toBeGreaterThan(200);
  });

  // Random programs seldom meet these. Each runs with a1 at 16, and then at 8.
  it.each([
    ["a load that wraps, after a store to the start of DMEM", "lw t0, -18(a1)\nsh a1, 0(zero)\nlw t1, -18(a1)"],
    ["a branch whose delay slot the interpreter runs", "bgtz a1, end\ncfc2 a1, $vce\nli t0, 1"],
    [
      "a pointer whose alignment changes on each turn",
      "loop: sqv $v1[0], 0(a0)\nslti t0, a0, 64\nbne t0, zero, loop\naddi a0, a0, 6",
    ],
    [
      "a pointer whose step changes between runs",
      "loop: lqv $v1[0], 0(a0)\nvxor $v2, $v2, $v1\nslti t0, a0, 0\nbne t0, zero, loop\nadd a0, a0, a1",
    ],
  ])("agrees with the interpreter on %s", (_, source) => {
    const [plain, compiling] = [false, EAGER].map((recompile) => {
      const processor = loaded(`${source}\nend: break`, recompile);
      return [16, 8].map((a1) => {
        randomizeState(processor, new Dice(a1));
        processor.state.scalars.set([-32, a1], 4);
        processor.state.setFlagRegister(2, 0);
        return { cycles: processor.runProgram(), state: everything(processor) };
      });
    });
    expect(compiling).toEqual(plain);
  });

  it("runs each overlay's own code, and compiles it once", () => {
    const processor = loaded(overlayProgram(10), EAGER);
    processor.rdram.bytes.set(assembleRsp("jr ra\naddi s0, s0, 1\nnop\nnop\njr ra\naddi s0, s0, 100"));
    processor.runProgram();
    processor.runProgram();
    const { compiled } = processor.recompiler;
    processor.runProgram();
    expect(processor.state.scalars[16]).toBe(3 * 1010);
    expect(processor.recompiler.compiled).toBe(compiled);
  });

  it("drops its blocks at the bound, and goes on", () => {
    const processor = loaded("addi s0, s0, 0\nbreak", EAGER);
    for (let value = 0; value <= MAX_BLOCKS + 1; value++) {
      processor.state.writeWord(IMEM, 0x20100000 | (value % (MAX_BLOCKS + 1)));
      processor.runProgram();
      expect(processor.state.scalars[16]).toBe(value % (MAX_BLOCKS + 1));
    }
    expect(processor.recompiler.compiled).toBe(MAX_BLOCKS + 2);
  });

  it("makes smaller blocks where only 4 KB may be compiled at once", () => {
    const sizes: number[] = [];
    class Module extends WebAssembly.Module {
      constructor(bytes: Uint8Array) {
        if (bytes.length > 4096) throw new RangeError("disallowed on the main thread");
        super(bytes);
        sizes.push(bytes.length);
      }
    }
    vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { Module: { value: Module } }));
    const body = "lqv $v1[0], 0(a0)\nvmacf $v2, $v1, $v2[1]\nsqv $v2[0], 16(a0)\n".repeat(80);
    const [plain, compiling] = [false, EAGER].map((recompile) => {
      const processor = loaded(`li t0, 5\nloop: ${body}bgtz t0, loop\naddi t0, t0, -1\nbreak`, recompile);
      randomizeState(processor, new Dice(1));
      return { cycles: processor.runProgram(), state: everything(processor) };
    });
    expect(compiling).toEqual(plain);
    expect(Math.max(...sizes)).toBeGreaterThan(1000);
  });
});
