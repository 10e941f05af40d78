/** Converts a host's cycles to a device's. It works in whole numbers and keeps its remainder, so it never drifts. */
export class HostClock {
  /** The part of a device's cycle that has passed, in units of 1 / `hostRate`. */
  remainder = 0;
  /** The most host cycles that `pass` takes at once without losing precision. */
  readonly longestStep: number;

  constructor(
    readonly hostRate: number,
    private readonly deviceRate: number,
  ) {
    if (!Number.isInteger(hostRate) || hostRate < 1 || hostRate > 1e12) {
      throw new RangeError(`The host clock rate is a whole number of Hz from 1 to 10^12, not ${hostRate}`);
    }
    this.longestStep = Math.floor((Number.MAX_SAFE_INTEGER - hostRate) / deviceRate);
  }

  /** Lets host cycles pass, and returns how many of the device's cycles ended in them. */
  pass(hostCycles: number): number {
    const scaled = hostCycles * this.deviceRate + this.remainder;
    this.remainder = scaled % this.hostRate;
    return (scaled - this.remainder) / this.hostRate;
  }

  /** The fewest host cycles in which this many of the device's pass. Infinity gives Infinity. */
  until(deviceCycles: number): number {
    if (deviceCycles === Infinity) return Infinity;
    const roundUp = this.deviceRate - 1 - this.remainder;
    const scaled = deviceCycles * this.hostRate;
    if (scaled + this.deviceRate > Number.MAX_SAFE_INTEGER) {
      return Number((BigInt(deviceCycles) * BigInt(this.hostRate) + BigInt(roundUp)) / BigInt(this.deviceRate));
    }
    return (scaled + roundUp - ((scaled + roundUp) % this.deviceRate)) / this.deviceRate;
  }
}
