import { AudioInterface } from "../../../ai/audio-interface.js";
import type { LoggedAccess } from "./log.js";

/** Feeds accesses to an AI. For a read, gives what the AI has instead, or undefined if the log is right. */
export interface Replayer {
  apply(access: LoggedAccess): number | undefined;
}

/** No register depends on what is played or on the TV type, since time is in VI clocks. */
export function loneAi(): AudioInterface {
  return new AudioInterface({ memory: { bytes: new Uint8Array(0), layout: "big-endian" }, underrunFill: "zero" });
}

/** For a trace that begins at power-on and has a clock on every access: each read has one right value. */
export class TimedReplayer implements Replayer {
  private readonly ai = loneAi();
  private clock = 0;

  apply({ kind, register, value, time }: LoggedAccess): number | undefined {
    const { ai } = this;
    this.advanceTo(time?.clock ?? this.clock);
    if (kind === "read") {
      const ours = ai.read(register);
      return ours === value ? undefined : ours;
    }
    ai.write(register, value);
    return undefined;
  }

  private advanceTo(clock: number): void {
    const { ai } = this;
    let left = clock - this.clock;
    this.clock = clock;
    for (let step = ai.clocksUntilNextEvent(); step <= left; step = ai.clocksUntilNextEvent()) {
      ai.advance(step);
      left -= step;
    }
    if (ai.clocksUntilNextEvent() === Infinity) {
      // Only the DAC's phase matters while it is idle, so a gap of any length takes no time to replay.
      const { clocksToTick, dacRate } = ai.saveState();
      if (left > clocksToTick) left = clocksToTick + ((left - clocksToTick) % (dacRate + 1));
    }
    ai.advance(left);
  }
}
