/** Measures the DAC of the emulator that wrote a log, from how far its reads show that it has played. */
import { FRAME_BYTES, WRITE_MASK } from "../../../ai/registers.js";
import type { LoggedAccess } from "./log.js";

/** Emulators round LEN to 8 bytes, and the DAC's phase is not known. In frames. */
const ROUNDING = 2;
/** A buffer that is queued within this many ticks of a busy read is taken to follow on with no gap. */
const GAPLESS_TICKS = 8;
/** No DAC is taken to be more than this many times too fast. */
const FASTEST = 16;

const [STATUS_FULL, STATUS_BUSY] = [0x8000_0000, 0x4000_0000];

/** An access, and the ticks that a true DAC has had by then with DMA enabled: NaN until the rate is known. */
export interface TickedAccess extends LoggedAccess {
  ticks: number;
}

/** The speeds that fit a log, as multiples of the true one. */
export interface SpeedRange {
  slowest: number;
  fastest: number;
  /** The slowest, with no allowance for rounding. A game that refills as soon as there is room pins this one down. */
  likeliest: number;
}

/** How many frames had been played at one moment. */
interface Position {
  ticks: number;
  least: number;
  most: number;
  /** Positions with the same number have no silence between them. Absent if the queue may be empty. */
  run?: number;
}

/** Undefined if no steady speed fits. */
export function measureSpeed(accesses: readonly TickedAccess[], beginsIdle: boolean): SpeedRange | undefined {
  const positions = positionsOf(accesses, beginsIdle);
  let [slowest, fastest, likeliest] = [0, Infinity, 0];
  for (const [index, to] of positions.entries()) {
    for (const from of positions.slice(0, index)) {
      const ticks = to.ticks - from.ticks;
      if (!(ticks > 0)) continue;
      const played = to.least - from.most;
      if ((played - ROUNDING) / ticks > slowest) [slowest, likeliest] = [(played - ROUNDING) / ticks, played / ticks];
      if (to.run !== undefined && to.run === from.run) {
        fastest = Math.min(fastest, (to.most - from.least + ROUNDING) / ticks);
      }
    }
  }
  return slowest <= 1.02 * fastest ? { slowest, fastest, likeliest } : undefined;
}

function positionsOf(accesses: readonly TickedAccess[], beginsIdle: boolean): Position[] {
  const positions: Position[] = [];
  // Frames queued in all, and in each of the last two buffers. Those from before the log may be of any length.
  let [queued, last, previous] = [0, Infinity, Infinity];
  let [played, run, busyAt, fullAt] = [beginsIdle ? 0 : -Infinity, 0, -Infinity, -Infinity];
  /** A read of LEN that may be of either buffer, until STATUS tells which. */
  let unsure: Position | undefined;
  const add = (ticks: number, least: number, most: number): Position => {
    played = Math.max(played, least);
    const position = { ticks, least: played, most, run: most < queued ? run : undefined };
    if (most < queued) busyAt = ticks;
    positions.push(position);
    return position;
  };
  for (const { kind, register, value, ticks } of accesses) {
    const frames = (value & (kind === "write" ? WRITE_MASK.LEN : -1)) / FRAME_BYTES;
    if (kind === "write") {
      if (register !== "LEN" || frames === 0 || ticks - fullAt < 1) continue;
      if (!(ticks - busyAt <= GAPLESS_TICKS)) run++;
      [queued, last, previous, unsure] = [queued + frames, frames, last, undefined];
      add(ticks, played, queued - frames);
    } else if (register !== "STATUS") {
      const mayBeEarlier = frames > 0 && frames <= previous && queued - last - frames >= played;
      const position = add(ticks, queued - frames - (mayBeEarlier ? last : 0), queued - frames);
      unsure = mayBeEarlier ? position : undefined;
    } else if (value & STATUS_FULL) {
      if (unsure && last < Infinity) unsure.most = unsure.least;
      [fullAt, unsure] = [ticks, undefined];
      add(ticks, queued - last - previous, queued - (last < Infinity ? last : 0) - 1);
    } else {
      if (unsure && FASTEST * (ticks - unsure.ticks) < queued - unsure.most) played = unsure.least = unsure.most;
      [fullAt, unsure] = [-Infinity, undefined];
      if (value & STATUS_BUSY) add(ticks, queued - last, queued - 1);
      else add(ticks, queued, queued);
    }
  }
  return positions;
}
