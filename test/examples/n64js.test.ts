import { describe, expect, it } from "vitest";
import { viewOf } from "../../common/bytes.js";
import { connectAudio } from "../../examples/n64js/connect.js";
import { assembleRsp } from "../support/rsp-assembler.js";

const AI = 0xa4500000;
const [DMEM, IMEM, OS_TASK, SP_STATUS] = [0xa4000000, 0xa4001000, 0xa4000fc0, 0xa4040010];
const START_WITH_INTERRUPT = 0x101;

/** What the wiring uses of n64js, with a CPU that only lets time pass. */
function connected(runGraphicsTask = () => false) {
  const events = new Map();
  const spMemory = new Uint8Array(0x2000);
  let [now, stopped] = [0, false];
  const cpu0 = {
    addEvent: (name, cycles, handler) => events.set(name, { due: now + cycles, handler }),
    removeEvent(name) {
      const event = events.get(name);
      return events.delete(name) ? event.due - now : -1;
    },
    breakExecution: () => (stopped = true),
    updateCause3() {},
  };
  const host = {
    cpu0,
    interrupts: 0,
    systemFrequency: 93_750_000,
    rominfo: { tvType: 1 },
    ram: { u8: new Uint8Array(0x40000) },
    sp_mem: {
      u8: spMemory,
      getU32: (at) => viewOf(spMemory).getUint32(at),
      set32: (at, value) => viewOf(spMemory).setUint32(at, value),
    },
    mi_reg: { setBits32: (_, bits) => (host.interrupts |= bits), clearBits32: (_, bits) => (host.interrupts &= ~bits) },
    ...{ aiRegDevice: {}, spMemDevice: {}, spRegDevice: {}, spIbistDevice: {}, dpcDevice: {} },
    sink: {
      stats: { bufferedMs: 0 },
      push: (_, frames, rate) => (host.sink.stats.bufferedMs += (1000 * frames) / rate),
    },
    run(cycles) {
      const end = now + cycles;
      for (stopped = false; !stopped && now < end; ) {
        now = Math.min(end, ...[...events.values()].map(({ due }) => due));
        for (const [name, { due, handler }] of [...events]) if (due === now && events.delete(name)) handler();
      }
    },
  };
  connectAudio(host, host.sink, runGraphicsTask);
  return host;
}

function play({ aiRegDevice }, bytes) {
  for (const [offset, value] of [
    [0x10, 1103],
    [8, 1],
    [4, bytes],
  ])
    aiRegDevice.write32(AI + offset, value);
}

function started(source) {
  const host = connected();
  const code = viewOf(assembleRsp(source));
  for (let at = 0; at < code.byteLength; at += 4) host.spMemDevice.write32(IMEM + at, code.getUint32(at));
  host.spRegDevice.write32(SP_STATUS, START_WITH_INTERRUPT);
  return host;
}

describe("the wiring for n64js", () => {
  it("gives bytes and halfwords of the AI's registers", () => {
    const host = connected();
    play(host, 0x12340);
    expect(host.aiRegDevice.readU8(AI + 0xc) & 0x40).toBe(0x40);
    expect([4, 6].map((offset) => host.aiRegDevice.readU16(AI + offset))).toEqual([1, 0x2340]);
    expect(host.aiRegDevice.readU8(AI + 7)).toBe(0x40);
  });

  it("stops a CPU that has no video before the sink would drop sound", () => {
    const host = connected();
    play(host, 0x3fff8);
    host.run(100_000_000);
    expect(host.aiRegDevice.shouldSkipFrame()).toBe(true);
    expect(host.sink.stats.bufferedMs).toBeLessThan(105);
  });

  it("ends a program after its cycles", () => {
    const host = started("li t0, 39999\nloop: bgtz t0, loop\naddi t0, t0, -1\nbreak");
    host.run(179_000);
    expect([host.interrupts, host.spRegDevice.readU8(SP_STATUS + 3) & 1]).toEqual([0, 0]);
    host.run(32_000);
    expect([host.interrupts, host.spRegDevice.readU8(SP_STATUS + 3) & 1]).toEqual([1, 1]);
  });

  it("gives what a program stored to a CPU that does not wait for its end", () => {
    const host = started("li t0, 7\nsw t0, 0(zero)\nbreak");
    host.run(10);
    expect(host.spMemDevice.readU32(DMEM)).toBe(7);
  });

  it("hands a graphics task to n64js", () => {
    const seen = [];
    const host = connected(() => seen.push(host.sp_mem.getU32(0xfc0)) > 0);
    host.spMemDevice.write32(OS_TASK, 1);
    host.spRegDevice.write32(SP_STATUS, START_WITH_INTERRUPT);
    host.run(10);
    expect([seen, host.interrupts]).toEqual([[1], 1]);
  });
});
