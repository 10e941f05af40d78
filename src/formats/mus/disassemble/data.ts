// Envelopes and filters, whose extent follows from their own bytes.

import { viewOf } from "../../../../common/bytes.js";
import { FILTER_TAPS, POINT_BYTES } from "../../../../driver/index.js";
import { ENVELOPE_COMMAND } from "../../../data/font.js";
import type { Layout } from "./layout.js";

/** The times of the points from `start` up to the first command, for as long as nothing else is in the way. */
function pointTimes(layout: Layout, start: number): number[] {
  const view = viewOf(layout.bytes);
  const times: number[] = [];
  for (let offset = start; layout.isFree(offset, POINT_BYTES); offset += POINT_BYTES) {
    const time = view.getInt16(offset);
    times.push(time);
    if (time <= ENVELOPE_COMMAND.stop) break;
  }
  return times;
}

export function claimEnvelope(layout: Layout, start: number): void {
  for (const index of pointTimes(layout, start).keys()) {
    layout.claim({ type: "point", section: "envelope", offset: start + index * POINT_BYTES, size: POINT_BYTES });
  }
}

export function claimFilter(layout: Layout, offset: number): void {
  layout.claim({ type: "taps", section: "filter", offset, size: 2 * FILTER_TAPS });
}

const LONGEST_LIKELY_ENVELOPE = 16;

/** A few points with levels above 0, and then `hang`, `goto` or `restart`. */
export function looksLikeEnvelope(layout: Layout, start: number): boolean {
  const view = viewOf(layout.bytes);
  for (let index = 0; index < LONGEST_LIKELY_ENVELOPE; index++) {
    const offset = start + index * POINT_BYTES;
    if (offset % 2 !== 0 || !layout.isFree(offset, POINT_BYTES)) return false;
    const [time, level] = [view.getInt16(offset), view.getInt16(offset + 2)];
    if (level < 0 || time === ENVELOPE_COMMAND.stop) return false;
    if (time < 0) return index > 0 && time >= ENVELOPE_COMMAND.restart && level < index;
  }
  return false;
}
