import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Ai } from "../../ai/audio-interface.js";
import { AI_REGISTERS } from "../../ai/registers.js";
import { BUSY, FULL, framesAt, numberedMemory, PERIOD, rig } from "./rig.js";

describe("registers", () => {
  it.each([
    { lengths: [], status: 0x03100000, length: 0 },
    { lengths: [7], status: 0x43100000, length: 0 },
    { lengths: [0x47], status: 0x43100000, length: 0x40 },
    { lengths: [0xffffffff], status: 0x43100000, length: 0x3fff8 },
    { lengths: [0x40, 0x80], status: 0xc3100001, length: 0x40 },
  ])("read $status and $length after lengths $lengths are written", ({ lengths, status, length }) => {
    const { ai, queue } = rig();
    for (const bytes of lengths) queue(0, bytes);
    for (const register of AI_REGISTERS) expect(ai.read(register)).toBe(register === "STATUS" ? status : length);
  });

  it("keep only the bits that the hardware has", () => {
    const { ai } = rig();
    for (const register of ["DRAM_ADDR", "DACRATE", "BITRATE"] as const) ai.write(register, -1);
    ai.write("CONTROL", 0xfffffffe);
    expect(ai.saveState()).toMatchObject({ address: 0xfffff8, dacRate: 0x3fff, bitRate: 15, dmaEnabled: false });
    expect(ai.read("STATUS")).toBe(0x01100000);
  });

  it("report each access to a tracer", () => {
    const { ai } = rig();
    const log: unknown[] = [];
    ai.listener = { onAccess: (...access) => log.push(access) };
    ai.write("LEN", -1);
    ai.read("LEN");
    expect(log).toEqual([
      ["write", "LEN", 0xffffffff],
      ["read", "LEN", 0x3fff8],
    ]);
  });
});

describe("queue", () => {
  it("plays two buffers back to back and ignores a third", () => {
    const { queue, tick, heard, queueBits } = rig();
    queue(0x100, 16);
    queue(0x200, 8);
    queue(0x300, 8);
    tick(3);
    expect(queueBits()).toBe(BUSY + FULL);
    tick(1);
    expect(queueBits()).toBe(BUSY);
    tick(2);
    expect(queueBits()).toBe(0);
    tick(9);
    expect(heard()).toEqual([...framesAt(0x100, 4), ...framesAt(0x200, 2)]);
  });

  it("retires an empty buffer at the next tick", () => {
    const { ai, queue, tick, heard, interrupts } = rig();
    queue(0x100, 0);
    queue(0x200, 8);
    expect(ai.clocksUntilNextEvent()).toBe(PERIOD);
    tick(3);
    expect(interrupts).toEqual([0, PERIOD]);
    expect(heard()).toEqual(framesAt(0x200, 2));
  });

  it("waits while DMA is disabled, which is no underrun", () => {
    const { ai, queue, tick, played } = rig({ underrunFill: "hold" });
    queue(0x100, 8);
    tick(1);
    ai.write("CONTROL", 0);
    tick(1);
    expect(ai.clocksUntilNextEvent()).toBe(Infinity);
    ai.write("CONTROL", 1);
    tick(1);
    expect(played.map(({ left, source }) => `${left} ${source}`)).toEqual(["64 buffer", "64 paused", "65 buffer"]);
    expect(ai.underruns).toBe(0);
  });

  it("plays each queued sample once and in order however time is sliced", () => {
    const buffer = fc.record({ address: fc.integer({ min: 0, max: 0x1800 }), size: fc.integer({ min: 1, max: 400 }) });
    const slices = fc.array(fc.integer({ min: 200, max: 2_000_000 }), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(fc.array(buffer, { maxLength: 8 }), slices, fc.boolean(), (buffers, steps, lateCarry) => {
        const { ai, queue, heard, queueBits, played } = rig({ lateCarry });
        const waiting = [...buffers];
        let correction = 0;
        for (let step = 0; waiting.length > 0 || queueBits() !== 0; step++) {
          const next = queueBits() & FULL ? undefined : waiting.shift();
          if (next) {
            queue(8 * next.address - correction, 8 * next.size);
            correction = lateCarry && (next.address + next.size) % 0x400 === 0 ? 0x2000 : 0;
          }
          ai.advance(steps[step % steps.length]);
        }
        expect(heard()).toEqual(buffers.flatMap(({ address, size }) => framesAt(8 * address, 2 * size)));
        expect(played.length).toBe(Math.floor(ai.clock / PERIOD));
      }),
    );
  });

  it("does the same in one step as in many, whatever was written", () => {
    const write = fc.tuple(fc.constantFrom(...AI_REGISTERS), fc.integer({ min: 200, max: 0x4000 }));
    const step = fc.tuple(write, fc.array(fc.nat(150_000), { maxLength: 4 }));
    fc.assert(
      fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
        const [whole, sliced] = [rig(), rig()];
        for (const [[register, value], slices] of steps) {
          whole.ai.write(register, value);
          sliced.ai.write(register, value);
          whole.ai.advance(slices.reduce((sum, clocks) => sum + clocks, 0));
          for (const clocks of slices) sliced.ai.advance(clocks);
        }
        const outcome = ({ ai, played, interrupts, underruns }: typeof whole) =>
          JSON.stringify([ai.saveState(), played, interrupts, underruns]);
        expect(outcome(sliced)).toBe(outcome(whole));
      }),
    );
  });
});

describe("interrupt", () => {
  it("is raised when a buffer starts, not when the last one ends", () => {
    const { queue, tick, interrupts } = rig();
    queue(0, 16);
    queue(0, 16);
    expect(interrupts).toEqual([0]);
    tick(20);
    expect(interrupts).toEqual([0, 4 * PERIOD]);
  });

  it("stays pending until STATUS is written", () => {
    const { ai, queue } = rig();
    queue(0, 16);
    ai.read("STATUS");
    expect(ai.interruptPending).toBe(true);
    ai.write("STATUS", 0);
    expect(ai.interruptPending).toBe(false);
  });

  it("lets its handler keep the queue full within one long step", () => {
    let address = 0;
    const { ai, queue, tick, heard } = rig();
    ai.listener.onInterrupt = () => {
      address += 16;
      queue(address, 16);
    };
    queue(0, 16);
    tick(100);
    expect(heard()).toEqual(framesAt(0, 100));
  });
});

describe("DAC clock", () => {
  it.each([
    ["ntsc", 1520, 48_681_812, 32006],
    ["pal", 1551, 49_656_530, 31995],
    ["mpal", 1519, 48_628_316, 31992],
  ] as const)("takes one second's frames in one second on %s", (tv, dacRate, clocks, frames) => {
    const ai = new Ai({ memory: { bytes: numberedMemory(), layout: "big-endian" }, tv });
    ai.write("DACRATE", dacRate);
    ai.write("CONTROL", 1);
    ai.write("LEN", 0x30000);
    ai.advance(clocks);
    expect(ai.read("LEN")).toBe(0x30000 - 4 * frames);
    expect(Math.floor(ai.sampleRate)).toBe(frames);
  });

  it("stands still until DACRATE is written", () => {
    const ai = new Ai({ memory: { bytes: numberedMemory(), layout: "big-endian" } });
    ai.write("CONTROL", 1);
    ai.write("LEN", 8);
    ai.advance(1e6);
    expect([ai.read("LEN"), ai.sampleRate, ai.clocksUntilNextEvent()]).toEqual([8, 0, Infinity]);
  });

  it("takes a new rate after the tick that is already scheduled, and reports only real changes", () => {
    const rates: number[] = [];
    const { ai, queue } = rig({ onRateChange: (rate) => rates.push(Math.round(rate)) });
    queue(0, 8);
    ai.advance(21);
    ai.write("DACRATE", 2207);
    ai.write("DACRATE", 2207);
    expect(ai.clocksUntilNextEvent()).toBe(1500 + 2208);
    ai.advance(1500 + 2207);
    expect(ai.read("LEN")).toBe(4);
    ai.advance(1);
    expect(ai.read("LEN")).toBe(0);
    expect(rates).toEqual([32006, 22048]);
  });

  it.each([-1, 0.5, Number.NaN, Infinity])("refuses to advance by %s", (clocks) => {
    expect(() => rig().ai.advance(clocks)).toThrow(/whole number of VI clocks/);
  });
});

describe("memory", () => {
  it("is read as time passes, so a rewrite of the playing buffer is heard", () => {
    const { bytes, queue, tick, heard } = rig();
    queue(0x100, 16);
    tick(2);
    bytes.fill(1, 0x100, 0x110);
    tick(2);
    expect(heard()).toEqual([64, 65, 0x101, 0x101]);
  });

  it("gives the same frames from host-order words, at any offset in their buffer", () => {
    const source = numberedMemory();
    const bytes = new Uint8Array(source.length + 1).subarray(1);
    for (const [address, byte] of source.entries()) bytes[address ^ 3] = byte;
    const { queue, tick, played } = rig({ memory: { bytes, layout: "host-words" } });
    queue(0x1ff8, 16);
    tick(4);
    expect(played).toEqual(framesAt(0x1ff8, 4).map((left) => ({ left, right: ~left, source: "buffer" })));
  });

  it("reads as zero past its end, and follows a host that replaces it", () => {
    const memory = { bytes: numberedMemory().subarray(0, 0x108), layout: "big-endian" as const };
    const { queue, tick, heard } = rig({ memory });
    queue(0x100, 24);
    tick(4);
    memory.bytes = numberedMemory();
    tick(2);
    expect(heard()).toEqual([64, 65, 0, 0, 68, 69]);
  });
});

describe("address carry", () => {
  it.each([true, false])("is unheard within a buffer (late: %s)", (lateCarry) => {
    const { queue, tick, heard } = rig({ lateCarry });
    queue(0x1ff8, 0x2010);
    tick(0x804);
    expect(heard()).toEqual(framesAt(0x1ff8, 0x804));
  });

  it.each([
    [true, 0x2100],
    [false, 0x100],
  ])("moves the buffer after one that ends on a page (late: %s)", (lateCarry, playedFrom) => {
    const { queue, tick, heard } = rig({ lateCarry });
    queue(0x5ff8, 8);
    queue(0x100, 8);
    tick(4);
    expect(heard()).toEqual([...framesAt(0x5ff8, 2), ...framesAt(playedFrom, 2)]);
  });
});

describe("underrun", () => {
  it("is counted and reported once for each gap, but not before the first buffer", () => {
    const { ai, queue, tick, played, underruns } = rig();
    tick(2);
    queue(0, 8);
    tick(5);
    queue(0, 8);
    tick(3);
    expect(played.map(({ source }) => source[0]).join("")).toBe("llbbuuubbu");
    expect(underruns).toEqual([5 * PERIOD, 10 * PERIOD]);
    expect([ai.underruns, ai.underrunFrames]).toEqual([2, 4]);
  });

  it.each([
    ["hold", 10001, 10001, 10001],
    ["zero", 0, 0, 0],
    ["decay", 9897, 3680, 0],
  ] as const)("is filled by %s", (underrunFill, first, after3ms, after50ms) => {
    const { queue, tick, played } = rig({ underrunFill });
    queue(40000, 8);
    tick(1602);
    expect([2, 97, 1601].map((frame) => played[frame].left)).toEqual([first, after3ms, after50ms]);
  });
});

describe("state", () => {
  it("restored into a new instance gives the same samples, across a pending carry and a decay", () => {
    fc.assert(
      fc.property(fc.nat(12 * PERIOD), (clocks) => {
        const [original, restored] = [rig(), rig()];
        original.queue(0x5ff0, 16);
        original.queue(0x100, 16);
        original.ai.advance(clocks);
        restored.ai.loadState(JSON.parse(JSON.stringify(original.ai.saveState())));
        original.played.length = 0;
        original.tick(20);
        restored.tick(20);
        expect(restored.played).toEqual(original.played);
        expect(restored.ai.saveState()).toEqual(original.ai.saveState());
      }),
    );
  });

  it("is refused, with nothing changed, if any field is damaged", () => {
    const { ai, queue } = rig();
    const saved = ai.saveState();
    queue(0, 8);
    const before = ai.saveState();
    for (const field of Object.keys(saved)) {
      for (const value of [undefined, "1", Number.NaN, -1e6, 1e20]) {
        expect(() => ai.loadState({ ...saved, [field]: value })).toThrow(`"${field}"`);
      }
    }
    expect(() => ai.loadState({ ...saved, length: 8 })).toThrow(/no buffer/);
    expect(() => ai.loadState(null as never)).toThrow(RangeError);
    expect(ai.saveState()).toEqual(before);
  });
});

it("names an option that it does not know", () => {
  expect(() => rig({ tv: "secam" as never })).toThrow(/TV type is one of ntsc, pal, mpal/);
  expect(() => rig({ underrunFill: "loop" as never })).toThrow(/underrun fill/);
  expect(() => rig({ memory: { bytes: new Uint8Array(), layout: "little" as never } })).toThrow(/layout/);
});
