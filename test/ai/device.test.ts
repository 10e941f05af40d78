import fc from "fast-check";
import { expect, it } from "vitest";
import { AiDevice } from "../../ai/device.js";
import { numberedMemory } from "./rig.js";

const CPU_RATE = 93_750_000;
const bytes = numberedMemory();
const hostRates = fc.constantFrom(CPU_RATE, 62_500_000, 46_875_000, 1000, 1_000_000_007);
const idleDevice = (hostClockRate = CPU_RATE) =>
  new AiDevice({ memory: { bytes, layout: "big-endian" }, hostClockRate });

function runningDevice(hostClockRate = CPU_RATE) {
  const device = idleDevice(hostClockRate);
  device.write32(0x04500010, 1520);
  device.write32(0x04500008, 1);
  return device;
}

it("repeats its registers every 32 bytes, and its two spare words read as LEN and ignore writes", () => {
  const device = runningDevice();
  device.write32(0xa45fffe4, 0x40);
  const before = device.saveState();
  device.write32(0x18, 0x80);
  device.write32(0x1c, 0x80);
  expect(device.saveState()).toEqual(before);
  const words = [0, 1, 2, 3, 4, 5, 6, 7].map((word) => device.read32(0x04500120 + 4 * word));
  expect(words).toEqual([0x40, 0x40, 0x40, 0x43100000, 0x40, 0x40, 0x40, 0x40]);
});

it("plays a buffer for its length in the host's time, not for as many host cycles as VI clocks", () => {
  const device = runningDevice();
  device.write32(4, 32006 * 4);
  expect(device.cyclesUntilNextEvent() / CPU_RATE).toBeCloseTo(1, 4);
  device.advance(CPU_RATE / 2);
  expect(device.read32(4)).toBe(16003 * 4);
});

it("never drifts from the host's clock", () => {
  const steps = fc.array(fc.oneof(fc.nat(10), fc.nat(1e6), fc.nat(2e9)), { maxLength: 50 });
  fc.assert(
    fc.property(hostRates, steps, (rate, cycles) => {
      const device = idleDevice(rate);
      for (const count of cycles) device.advance(count);
      const total = cycles.reduce((sum, count) => sum + BigInt(count), 0n);
      expect(BigInt(device.ai.clock)).toBe((total * 48_681_812n) / BigInt(rate));
    }),
  );
});

it("gives the very cycle on which the buffer ends", () => {
  fc.assert(
    fc.property(hostRates, fc.nat(999), fc.integer({ min: 8, max: 0x3ffff }), (rate, start, length) => {
      const device = runningDevice(rate);
      device.advance(start);
      device.write32(4, length);
      device.advance(device.cyclesUntilNextEvent() - 1);
      expect(device.read32(4)).toBeGreaterThan(0);
      device.advance(1);
      expect([device.read32(4), device.cyclesUntilNextEvent()]).toEqual([0, Infinity]);
    }),
  );
});

it("restores the part of a VI clock that had passed, and refuses a state for another host clock", () => {
  const [original, restored, other] = [runningDevice(), idleDevice(), idleDevice(62_500_000)];
  original.advance(1);
  restored.loadState(original.saveState());
  restored.advance(1);
  expect(restored.ai.clock).toBe(1);
  expect(() => other.loadState(original.saveState())).toThrow(/hostClockRate/);
  expect(other.saveState()).toEqual(idleDevice(62_500_000).saveState());
});

it.each([0, 1.5, Number.NaN, undefined])("refuses a host clock of %s Hz", (hostClockRate) => {
  const options = { memory: { bytes, layout: "big-endian" }, hostClockRate };
  expect(() => new AiDevice(options as never)).toThrow(/host clock rate/);
});
