/** Sums up a log's wrong reads as faults of the emulator that wrote it. */
import { FRAME_BYTES, WRITE_MASK } from "../../../ai/registers.js";
import { VI_CLOCK_RATE } from "../../../ai/timing.js";
import { hex } from "../../../common/text.js";
import { measureSpeed, type SpeedRange, type TickedAccess } from "./dac-speed.js";
import type { LoggedAccess } from "./log.js";

/** The accesses that are studied lie around the first wrong read. */
const [KEPT_BEFORE, KEPT_IN_ALL] = [250, 1500];
const NEAR_BYTES = 2 * FRAME_BYTES;
/** FULL and BUSY, which follow the queue. FULL has a copy in bit 0. */
const QUEUE_BITS = 0xc000_0001;

const COUNTS_BOTH = "LEN counts both buffers. It should give only the bytes left of the one that is playing.";

/** What an emulator may have counted in place of VI clocks. */
const OTHER_CLOCKS: [name: string, hertz: number][] = [
  ["the CPU's clock", 93_750_000],
  ["the RCP's clock", 62_500_000],
  ["the CPU's Count register", 46_875_000],
  ["the PAL VI clock", VI_CLOCK_RATE.pal],
];

interface Evidence extends TickedAccess {
  /** What the AI gives, for a read that is wrong. */
  ours?: number;
  /** The lengths that were last written to LEN, the latest first. */
  lengths: number[];
}

export class CauseFinder {
  private readonly kept: Evidence[] = [];
  private hasWrongRead = false;
  private lengths: number[] = [];
  private period = Infinity;
  private enabled = true;
  private clock = 0;
  private ticks = 0;

  /** `beginsIdle` holds if the queue is empty before the first access that is kept. */
  constructor(private beginsIdle: boolean) {}

  add(access: LoggedAccess, ours: number | undefined): void {
    const { kept } = this;
    if (kept.length === KEPT_IN_ALL) return;
    const { kind, register, value, time } = access;
    if (time && this.enabled) this.ticks += (time.clock - this.clock) / this.period;
    this.clock = time?.clock ?? 0;
    if (kind === "write") {
      if (register === "DACRATE") this.period = (value & WRITE_MASK.DACRATE) + 1;
      if (register === "CONTROL") this.enabled = (value & WRITE_MASK.CONTROL) !== 0;
      if (register === "LEN") this.lengths = [value & WRITE_MASK.LEN, ...this.lengths.slice(0, 1)];
    }
    // Of a loop that polls a register, only the first and last reads tell anything.
    const repeats = (other?: Evidence): boolean =>
      other?.kind === "read" && other.register === register && other.value === value;
    if (kind === "read" && repeats(kept.at(-1)) && repeats(kept.at(-2)) && kept.at(-1)?.ours === ours) kept.pop();
    const ticks = time && this.period < Infinity ? this.ticks : Number.NaN;
    kept.push({ ...access, ticks, ours, lengths: this.lengths });
    this.hasWrongRead ||= ours !== undefined;
    if (this.hasWrongRead || kept.length <= KEPT_BEFORE) return;
    if (kept.shift()?.lengths.length) this.beginsIdle = false;
  }

  /** One sentence for each fault that explains wrong reads. */
  causes(): string[] {
    if (!this.hasWrongRead) return [];
    const [lengthFault, speedFault] = this.lengthAndSpeedFaults();
    const nearMiss = lengthFault || speedFault ? undefined : describeNearMiss(this.kept);
    return [speedFault, lengthFault, nearMiss, describeStatusBits(this.kept)].filter((cause) => cause !== undefined);
  }

  private lengthAndSpeedFaults(): (string | undefined)[] {
    const { kept, beginsIdle } = this;
    const withLengths = describeSpeed(measureSpeed(kept, beginsIdle));
    const lengthFault = describeLengthFault(kept.filter(readsLength));
    if (!lengthFault) return [undefined, withLengths];
    const byStatus = describeSpeed(
      measureSpeed(
        kept.filter((access) => !readsLength(access)),
        beginsIdle,
      ),
    );
    // A DAC that drains the queue between a game's visits leaves LEN at 0, or as it was just written.
    const isOnlySpeed = byStatus && withLengths && lengthFault !== COUNTS_BOTH;
    return isOnlySpeed ? [undefined, withLengths] : [lengthFault, byStatus];
  }
}

function readsLength({ kind, register }: LoggedAccess): boolean {
  return kind === "read" && register !== "STATUS";
}

function describeLengthFault(reads: Evidence[]): string | undefined {
  const wrong = reads.filter(({ ours }) => ours !== undefined);
  if (wrong.length === 0) return undefined;
  const exceedsEither = ({ value, lengths: [last, previous] }: Evidence): boolean =>
    value > Math.max(last, previous) && value <= last + previous;
  const addsWaiting = ({ value, ours = 0, lengths: [last] }: Evidence): boolean =>
    ours > 0 && Math.abs(value - ours - last) <= NEAR_BYTES;
  if (wrong.filter((read) => exceedsEither(read) || addsWaiting(read)).length > wrong.length / 2) return COUNTS_BOTH;
  if (wrong.length < 2) return undefined;
  if (reads.every(({ value }) => value === 0)) {
    return "LEN always reads 0. Either it is not emulated, or the DAC is so fast that every buffer has ended.";
  }
  if (reads.every(({ value, lengths }) => value === 0 || lengths.includes(value))) {
    return "LEN does not count down: it reads as it was written.";
  }
  return undefined;
}

function describeSpeed(range: SpeedRange | undefined): string | undefined {
  if (!range || (range.slowest <= 1 && range.fastest >= 1)) return undefined;
  const { slowest, fastest, likeliest } = range;
  const isFast = slowest > 1;
  const verdict = isFast ? "too fast" : "too slow";
  if (fastest > 1.25 * slowest) return `The DAC is at least ${times(isFast ? slowest : 1 / fastest)} ${verdict}.`;
  const isClose = fastest < 1.02 * slowest;
  const speed = isClose ? (slowest + fastest) / 2 : likeliest;
  const ratio = isFast ? speed : 1 / speed;
  const matches = (hertz: number): boolean =>
    [hertz / VI_CLOCK_RATE.ntsc, VI_CLOCK_RATE.ntsc / hertz].some((known) => Math.abs(ratio / known - 1) < 0.002);
  const [clock] = OTHER_CLOCKS.find(([, hertz]) => matches(hertz)) ?? [];
  const hint = clock ? ` That is the ratio between ${clock} and the NTSC VI clock.` : "";
  return `The DAC is ${isClose ? "" : "about "}${times(ratio)} ${verdict}.${hint}`;
}

function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 1.01 ? 4 : ratio < 1.1 ? 3 : 2)} times`;
}

function describeNearMiss(accesses: Evidence[]): string | undefined {
  const errors = accesses.filter(readsLength).flatMap(({ value, ours }) => (ours === undefined ? [] : value - ours));
  if (errors.length < 2 || errors.some((error) => Math.abs(error) > NEAR_BYTES)) return undefined;
  return "LEN is never more than two samples off: the DAC's phase differs, or LEN is rounded to 8 bytes.";
}

function describeStatusBits(accesses: Evidence[]): string | undefined {
  let bits = 0;
  for (const { register, value, ours } of accesses) {
    if (register !== "STATUS" || ours === undefined) continue;
    bits |= ((value ^ ours) & ~QUEUE_BITS) | ((value ^ (value >>> 31)) & 1);
  }
  if (bits === 0) return undefined;
  return `STATUS has the wrong bits ${hex(bits, 8)}. Bits 24 and 20 are always set, 25 follows CONTROL, and 0 copies 31.`;
}
