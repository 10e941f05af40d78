import { HostClock } from "../common/host-clock.js";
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
  private readonly clock: HostClock;

  constructor(options: AiDeviceOptions) {
    this.ai = new Ai(options);
    this.clock = new HostClock(options.hostClockRate, VI_CLOCK_RATE[this.ai.tv]);
  }

  /** Only bits 2 to 4 of the address count, so it may be virtual, physical or an offset. */
  read32(address: number): number {
    return this.ai.read(registerAt(address) ?? "LEN");
  }

  write32(address: number, value: number): void {
    const register = registerAt(address);
    if (register) this.ai.write(register, value);
  }

  advance(cycles: number): void {
    checkDuration(cycles, "host cycles");
    const { clock } = this;
    for (let left = cycles; left > 0; left -= clock.longestStep) {
      this.ai.advance(clock.pass(Math.min(left, clock.longestStep)));
    }
  }

  /** The fewest cycles that reach the end of the playing buffer, or Infinity. Ask after each write and `advance`. */
  cyclesUntilNextEvent(): number {
    return this.clock.until(this.ai.clocksUntilNextEvent());
  }

  saveState(): AiDeviceState {
    return { ...this.ai.saveState(), hostClockRate: this.clock.hostRate, clockRemainder: this.clock.remainder };
  }

  /** Throws a RangeError, and changes nothing, if `saved` is not a valid state for this host clock. */
  loadState(saved: AiDeviceState): void {
    checkedField(saved, "hostClockRate", (rate) => rate === this.clock.hostRate);
    checkedField(saved, "clockRemainder", wholeUpTo(this.clock.hostRate - 1));
    this.ai.loadState(saved);
    this.clock.remainder = saved.clockRemainder;
  }
}
