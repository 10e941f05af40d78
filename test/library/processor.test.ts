import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { crc32, viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { readSnapshot, writeSnapshot } from "../../harness/snapshot/container.js";
import { RspProcessor } from "../../src/library/processor.js";
import { Rsp } from "../../src/library/rsp.js";
import { fuzzTimes, unlessRefused } from "../support/fuzz.js";
import { mixerTask, OUTPUT_BYTES, Place } from "../support/mixer-microcode.js";
import { assembleRsp } from "../support/rsp-assembler.js";
import { bigEndian, LAYOUTS } from "./support.js";

const [DMEM, IMEM, PC] = [0xa4000000, 0xa4001000, 0xa4080000];
const [MEM_ADDR, DRAM_ADDR, RD_LEN, WR_LEN, STATUS, DMA_FULL, DMA_BUSY, SEMAPHORE] = [0, 1, 2, 3, 4, 5, 6, 7].map(
  (register) => 0xa4040000 + 4 * register,
);
const Write = {
  ClearHalt: 1,
  SetHalt: 2,
  ClearInterrupt: 8,
  SingleStep: 0x40,
  InterruptOnBreak: 0x100,
  Signal0: 0x400,
};
const PART = "the RSP's processor";

const inLayout = (bytes, layout) => (layout === "host-words" ? Buffer.from(bytes).swap32() : bytes.slice());
const outputOf = (rdram) => crc32(bigEndian(rdram, Place.Output, OUTPUT_BYTES));

function onBus(source, options = {}) {
  const rdram = { bytes: new Uint8Array(0x4000), layout: "big-endian" };
  const rsp = new RspProcessor({ rdram, ...options });
  put(rsp, IMEM, assembleRsp(source));
  return rsp;
}

function put(rsp, address, bytes) {
  for (let at = 0; at < bytes.length; at += 4) rsp.write32(address + at, viewOf(bytes).getUint32(at));
}

/** The mixer, started on the bus by a boot microcode of one instruction. */
function mixingOnBus(options = {}) {
  const task = mixerTask(3);
  const rdram = { bytes: task.rdram, layout: "big-endian" };
  const rsp = new RspProcessor({ rdram, ...options });
  put(rsp, DMEM, task.dmem);
  put(rsp, DMEM, task.rdram.subarray(Place.Data, Place.Data + 0x40));
  put(rsp, IMEM + 0x7c, assembleRsp("li at, 0xfc0"));
  put(rsp, IMEM + 0x80, task.rdram.subarray(Place.Text, Place.Text + 0xf80));
  rsp.write32(PC, 0x7c);
  rsp.write32(STATUS, Write.ClearHalt);
  return { rsp, rdram };
}

/** A task for the kernels, which copies 16 bytes. Its microcode is only a signature. */
function zeldaTask() {
  const rdram = { bytes: new Uint8Array(0x4000), layout: "big-endian" };
  const view = viewOf(rdram.bytes);
  view.setUint32(0x100, 1);
  view.setUint32(0x110, 0x1f681230);
  view.setBigUint64(0x1800, 0x1401040000002000n);
  view.setBigUint64(0x1808, 0x1501040000003000n);
  rdram.bytes.fill(7, 0x2000, 0x2010);
  const dmem = new Uint8Array(0x1000);
  for (const [at, word] of [
    [0xfc0, 2],
    [0xfd0, 0x200],
    [0xfd8, 0x100],
    [0xff0, 0x1800],
    [0xff4, 16],
  ]) {
    viewOf(dmem).setUint32(at, word);
  }
  return { rdram, dmem };
}

describe("runTask", () => {
  it.each(LAYOUTS)("runs the microcode in %s RDRAM, with the same results once it is compiled", (layout) => {
    const task = mixerTask(3);
    const rdram = { bytes: inLayout(task.rdram, layout), layout };
    const rsp = new RspProcessor({ rdram });
    // mupen64plus-rsp-z64 gives the same samples.
    for (let run = 0; run < 5; run++) {
      rdram.bytes.fill(0, Place.Output, Place.Output + OUTPUT_BYTES);
      expect([rsp.runTask(inLayout(task.dmem, layout)), outputOf(rdram)]).toEqual([7791, 1332763810]);
    }
  });

  it("starts a microcode that is its own boot at 0", () => {
    const { rdram, dmem } = zeldaTask();
    rdram.bytes.set(assembleRsp("jal next\nnop\nnext: sw ra, 0(zero)\nbreak"), 0x200);
    viewOf(dmem).setUint32(0xfc8, 0x80000200);
    const rsp = new RspProcessor({ rdram });
    rsp.runTask(dmem);
    expect(rsp.read32(DMEM)).toBe(8);
  });

  it("declines a graphics task", () => {
    const { rdram, dmem } = mixerTask(1);
    dmem[0xfc3] = 1;
    const before = crc32(rdram);
    expect(new RspProcessor({ rdram: { bytes: rdram, layout: "big-endian" } }).runTask(dmem)).toBeUndefined();
    expect(crc32(rdram)).toBe(before);
  });

  it("uses kernels where there are some only if asked, and otherwise the microcode", () => {
    const { rdram, dmem } = zeldaTask();
    expect(() => new RspProcessor({ rdram }).runTask(dmem)).toThrow("microcode, at 0x000200, is all zeros");
    expect(new RspProcessor({ rdram, kernels: true }).runTask(dmem)).toBe(316);
    expect(rdram.bytes[0x300f]).toBe(7);

    const mixer = mixerTask(1);
    const unknown = { bytes: mixer.rdram, layout: "big-endian" };
    expect(new Rsp({ rdram: unknown }).runTask(mixer.dmem)).toBeUndefined();
    expect(new RspProcessor({ rdram: unknown, kernels: true }).runTask(mixer.dmem)).toBeGreaterThan(2000);
  });

  it("stops a task that never ends, and takes the next", () => {
    const { rdram, dmem } = zeldaTask();
    const rsp = new RspProcessor({ rdram });
    rdram.bytes.set(assembleRsp(`loop: ${"vor $v1, $v1, $v1\n".repeat(40)}b loop\nnop`, 0x80), 0x200);
    expect(() => rsp.runTask(dmem)).toThrow(InputError);
    expect(() => rsp.runTask(dmem)).toThrow(/did not end within 187500000 cycles \(3 s of RSP time\).* pc 0x/);
    rdram.bytes.set(assembleRsp("break"), 0x200);
    expect(rsp.runTask(dmem)).toBe(1);
  });

  it("tells a listener of each instruction and its cycle", () => {
    const { rdram, dmem } = zeldaTask();
    rdram.bytes.set(assembleRsp("lw t0, 0(zero)\nvnop\nmove t1, t0\nbreak"), 0x200);
    const rsp = new RspProcessor({ rdram });
    rsp.runTask(dmem);
    const heard = [];
    rsp.trace((pc, _word, cycle, bubbles) => heard.push([pc, cycle, bubbles]));
    rsp.runTask(dmem);
    expect(heard).toEqual([
      [0x80, 5, 0],
      [0x84, 5, 0],
      [0x88, 6, 2],
      [0x8c, 9, 0],
    ]);
  });
});

describe("on a bus", () => {
  it("gives the same samples and cycles however the host's time is cut", () => {
    const results = [1e6, 997, 3].map((slice) => {
      const { rsp, rdram } = mixingOnBus({ hostClockRate: 93_750_000 });
      let time = 0;
      for (; !rsp.halted; time += slice) rsp.advance(slice);
      expect(Math.abs(time - 1.5 * rsp.cycles)).toBeLessThanOrEqual(slice);
      return [rsp.cycles, outputOf(rdram)];
    });
    expect(results.slice(1)).toEqual([results[0], results[0]]);
  });

  it("yields at a signal, interrupts at its break, and goes on from there", () => {
    const interrupts = [];
    const source = "poll: mfc0 t0, sp_status\nandi t0, t0, 0x80\nbeq t0, zero, poll\nnop\nbreak\nsw t0, 0(zero)\nbreak";
    const rsp = onBus(source, { onInterrupt: (raised) => interrupts.push(raised) });
    rsp.write32(STATUS, Write.ClearHalt | Write.InterruptOnBreak);
    rsp.advance(100_000);
    expect([rsp.halted, rsp.cyclesUntilNextEvent()]).toEqual([false, 0]);
    rsp.write32(STATUS, Write.Signal0);
    rsp.advance(20);
    expect([rsp.read32(STATUS), rsp.read32(PC), rsp.interruptPending]).toEqual([0xc3, 0x14, true]);
    rsp.write32(STATUS, Write.ClearHalt | Write.ClearInterrupt);
    rsp.advance(20);
    expect([rsp.read32(DMEM), interrupts]).toEqual([0x80, [true, false, true]]);
  });

  it("shares the semaphore with the CPU", () => {
    const rsp = onBus("wait: mfc0 t0, sp_semaphore\nbne t0, zero, wait\nnop\nbreak");
    expect([rsp.read32(SEMAPHORE), rsp.read32(SEMAPHORE)]).toEqual([0, 1]);
    rsp.write32(STATUS, Write.ClearHalt);
    rsp.advance(100);
    expect(rsp.halted).toBe(false);
    rsp.write32(SEMAPHORE, 0);
    rsp.advance(100);
    expect([rsp.halted, rsp.read32(SEMAPHORE)]).toEqual([true, 1]);
  });

  it("halts when told to, and after each group in single steps", () => {
    const rsp = onBus("nop");
    rsp.write32(STATUS, Write.ClearHalt);
    rsp.advance(5);
    rsp.write32(STATUS, Write.SetHalt);
    rsp.advance(5);
    rsp.write32(STATUS, Write.ClearHalt | Write.SingleStep);
    rsp.advance(5);
    expect([rsp.read32(PC), rsp.cycles, rsp.halted]).toEqual([24, 6, true]);
  });

  it("moves the CPU's transfers while it is halted, with a second waiting, and nothing past the end of RDRAM", () => {
    const rdram = { bytes: new Uint8Array(0x100).fill(9), layout: "big-endian" };
    const rsp = new RspProcessor({ rdram });
    const start = (register, spAddress, address, length) => {
      for (const [at, value] of [
        [MEM_ADDR, spAddress],
        [DRAM_ADDR, address],
        [register, length],
      ])
        rsp.write32(at, value);
    };
    start(RD_LEN, 0x1000, 0xf8, 79);
    start(WR_LEN, 0, 0xf8, 15);
    expect([rsp.read32(DMA_BUSY), rsp.read32(DMA_FULL), rsp.cyclesUntilNextEvent()]).toEqual([1, 1, 10]);
    rsp.advance(11);
    expect([rsp.read32(IMEM + 4), rsp.read32(IMEM + 8), rsp.read32(DMA_FULL)]).toEqual([0x09090909, 0, 0]);
    rsp.advance(1);
    expect([rdram.bytes[0xff], rsp.read32(RD_LEN), rsp.cyclesUntilNextEvent()]).toEqual([0, 0xff8, Infinity]);
  });

  it("leaves the RDP's registers to the host, which may not advance it from there", () => {
    const writes = [];
    const rsp = onBus("mfc0 t0, dpc_status\nmtc0 t0, dpc_end\nbreak", {
      readRdp: (register) => 0x80000000 + register,
      writeRdp(register, value) {
        writes.push([register, value]);
        expect(() => rsp.advance(1)).toThrow("callbacks");
      },
    });
    rsp.write32(STATUS, Write.ClearHalt);
    rsp.advance(10);
    expect(writes).toEqual([[1, 0x80000003]]);
  });

  it.each([
    ["the kernels", { kernels: true }, 316],
    ["the host", { onTask: () => 50 }, 50],
  ])("stays busy for the cycles of a task that %s ran", (_, options, cycles) => {
    const { rdram, dmem } = zeldaTask();
    const rsp = new RspProcessor({ rdram, ...options });
    put(rsp, DMEM, dmem);
    rsp.write32(STATUS, Write.ClearHalt | Write.InterruptOnBreak);
    expect(rsp.cyclesUntilNextEvent()).toBe(cycles);
    rsp.advance(cycles - 1);
    expect(rsp.read32(STATUS)).toBe(0x40);
    rsp.advance(1);
    expect([rsp.read32(STATUS), rsp.interruptPending]).toEqual([0x243, true]);
  });
});

describe("a snapshot", () => {
  it("goes on as the original does, from any cycle", () => {
    const { rsp, rdram } = mixingOnBus();
    const copyRdram = { bytes: new Uint8Array(rdram.bytes.length), layout: "host-words" };
    const copy = new RspProcessor({ rdram: copyRdram });
    copy.restore(rsp.snapshot());
    while (!rsp.halted) {
      rsp.advance(331);
      copy.advance(331);
      const saved = copy.snapshot({ rdram: false });
      expect(readSnapshot(PART, saved).state).toEqual(readSnapshot(PART, rsp.snapshot({ rdram: false })).state);
      copy.reset();
      copy.restore(saved);
    }
    expect(outputOf(copyRdram)).toBe(outputOf(rdram));
  });

  it("keeps the keys that users have stored", () => {
    const { state } = readSnapshot(PART, onBus("nop").snapshot());
    const stored = `dmem:1024 imem:1024 scalarsFrom1:31 vectors:256 accumulatorUpper:8 accumulatorLow:8 flags:3
      divideInOut:2 divideInLoaded:1 pc:1 jump:1 pipelineVectors:3 pipelineScalars:2 pipelineLoads:2 issueAlone:1 status:1
      semaphore:1 interrupt:1 dmaSpAddress:2 dmaRdramAddress:2 dmaLength:2 dmaToRdram:2 dmaCyclesLeft:1 cycles:1
      cyclesAhead:1 taskCyclesLeft:1 clockRemainder:1`;
    expect(Object.entries(state.processor).map(([key, { length }]) => `${key}:${length}`)).toEqual(stored.split(/\s+/));
  });

  it("is refused with another host clock, or from another part", () => {
    const rsp = onBus("nop");
    expect(() => rsp.restore(onBus("nop", { hostClockRate: 1000 }).snapshot())).toThrow("another host clock");
    expect(() => rsp.restore(new Rsp().snapshot())).toThrow("of the RSP, not of the RSP's processor");
  });

  it("that was made up is refused with nothing changed, or else runs", () => {
    const { rsp } = mixingOnBus();
    rsp.advance(500);
    const good = rsp.snapshot({ rdram: false });
    const keys = Object.keys(readSnapshot(PART, good).state.processor);
    const value = fc.oneof(fc.nat(16), fc.nat(2 ** 31 - 1), fc.constantFrom(-1, 0.5, 2 ** 32, null, "1"));
    const property = fc.property(fc.constantFrom(...keys), value, (key, made) => {
      rsp.restore(good);
      const contents = readSnapshot(PART, good);
      contents.state.processor[key][0] = made;
      const refused = unlessRefused(() => rsp.restore(writeSnapshot(PART, contents)) ?? "loaded") === undefined;
      if (refused) expect(crc32(rsp.snapshot({ rdram: false }))).toBe(crc32(good));
      rsp.advance(300);
      expect(rsp.read32(PC) % 4).toBe(0);
    });
    fc.assert(property, fuzzTimes(0.2));
  });
});
