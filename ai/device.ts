import { Ai } from "./audio-interface.js";
import type { AiOptions } from "./options.js";
import { registerAt } from "./registers.js";
import { type AiState, checkedField, wholeUpTo } from "./state.js";
import { checkDuration, VI_CLOCK_RATE } from "./timing.js";

export interface AiDeviceOptions extends AiOptions {
  /** The clock that the host counts in, in whole Hz: 93,750,000 for CPU cycles. */
  hostClockRate: number;
}

export interface AiDeviceState extends AiState {
  hostClockRate: number;
  /** The part of a VI clock that has passed, in units of 1 / `hostClockRate`. */
  clockRemainder: number;
}

/** The AI as an emulator's bus sees it: registers by address, and time in the host's own cycles. */
export class AiDevice {
  /** The interface behind the bus, for its rate, counters and listener. Advance time only through the device. */
  readonly ai: Ai;
  private readonly hostClockRate: number;
  private readonly viClockRate: number;
  /** The most cycles that convert to VI clocks without losing precision. */
  private readonly longestStep: number;
  private clockRemainder = 0;

  constructor(options: AiDeviceOptions) {
    const { hostClockRate } = options;
    if (!Number.isInteger(hostClockRate) || hostClockRate < 1 || hostClockRate > 1e12) {
      throw new RangeError(`The host clock rate is a whole number of Hz from 1 to 10^12, not ${hostClockRate}`);
    }
    this.ai = new Ai(options);
    this.hostClockRate = hostClockRate;
    this.viClockRate = VI_CLOCK_RATE[this.ai.tv];
    this.longestStep = Math.floor((Number.MAX_SAFE_INTEGER - hostClockRate) / this.viClockRate);
  }

  /** Only bits 2 to 4 of the address count, so it may be virtual, physical or an offset. */
  read32(address: number): number {
    return this.ai.read(registerAt(address) ?? "LEN");
  }

  write32(address: number, value: number): void {
    const register = registerAt(address);
    if (register) this.ai.write(register, value);
  }

  /** Lets host cycles pass. The conversion is in whole numbers and keeps its remainder, so it never drifts. */
  advance(cycles: number): void {
    checkDuration(cycles, "host cycles");
    for (let left = cycles; left > 0; left -= this.longestStep) {
      const scaled = Math.min(left, this.longestStep) * this.viClockRate + this.clockRemainder;
      this.clockRemainder = scaled % this.hostClockRate;
      this.ai.advance((scaled - this.clockRemainder) / this.hostClockRate);
    }
  }

  /** The fewest cycles that reach the end of the playing buffer, or Infinity. Ask after each write and `advance`. */
  cyclesUntilNextEvent(): number {
    const clocks = this.ai.clocksUntilNextEvent();
    if (clocks === Infinity) return Infinity;
    const roundUp = this.viClockRate - 1 - this.clockRemainder;
    const scaled = clocks * this.hostClockRate;
    if (scaled + this.viClockRate > Number.MAX_SAFE_INTEGER) {
      return Number((BigInt(clocks) * BigInt(this.hostClockRate) + BigInt(roundUp)) / BigInt(this.viClockRate));
    }
    return (scaled + roundUp - ((scaled + roundUp) % this.viClockRate)) / this.viClockRate;
  }

  saveState(): AiDeviceState {
    return { ...this.ai.saveState(), hostClockRate: this.hostClockRate, clockRemainder: this.clockRemainder };
  }

  /** Throws a RangeError, and changes nothing, if `saved` is not a valid state for this host clock. */
  loadState(saved: AiDeviceState): void {
    checkedField(saved, "hostClockRate", (rate) => rate === this.hostClockRate);
    checkedField(saved, "clockRemainder", wholeUpTo(this.hostClockRate - 1));
    this.ai.loadState(saved);
    this.clockRemainder = saved.clockRemainder;
  }
}
