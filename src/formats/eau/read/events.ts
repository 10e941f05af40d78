import { hex } from "../../../../common/text.js";
import type { ByteReader } from "../../bytes.js";
import { type EauEvent, UNRELEASED_HOLD_MS } from "../model.js";
import { type Timeline, wheelPosition } from "./timeline.js";

const LONG_DELAY = 0x40;
const STATUS = { noteOff: 0x80, noteOn: 0x90, noteOnce: 0xa0, wheel: 0xe0, loopPoint: 0xf0 } as const;

/** Note Once counts its hold in these. */
export const HOLD_UNIT_MS = 16;
export const MAX_HOLD_UNITS = 0x3ff;

/** Reads the Events chunk into `timeline`. */
export function readEvents(reader: ByteReader, timeline: Timeline, warnings: Set<string>): void {
  while (reader.remaining > 0 && !timeline.stopsDead) {
    const lead = reader.u8("an event");
    if (lead < LONG_DELAY) timeline.wait(lead);
    else if (lead < STATUS.noteOff) timeline.wait((lead - LONG_DELAY + 1) * 64);
    else if (lead < STATUS.loopPoint) timeline.add(readChannelEvent(reader, lead, timeline.ms));
    else if (lead === STATUS.loopPoint) timeline.markLoop();
    else {
      // Deliberate: the specification allows other markers, but Egg ends the song at one.
      warnings.add(`the song ends at the reserved marker ${hex(lead)} at ${timeline.ms} ms, as it does in Egg`);
      timeline.stopsDead = true;
    }
  }
}

function readChannelEvent(reader: ByteReader, lead: number, ms: number): EauEvent {
  const channel = lead & 0xf;
  const sevenBits = (what: string): number => reader.u8(what) & 0x7f;
  switch (lead & 0xf0) {
    case STATUS.noteOff: {
      const key = sevenBits("the note of a Note Off");
      reader.u8("the velocity of a Note Off");
      return { kind: "release", ms, channel, key };
    }
    case STATUS.noteOn: {
      const key = sevenBits("the note of a Note On");
      const velocity = sevenBits("the velocity of a Note On");
      return { kind: "note", ms, channel, key, velocity, holdMs: UNRELEASED_HOLD_MS };
    }
    case STATUS.noteOnce: {
      const [high, middle, low] = reader.take(3, "the three bytes of a Note Once");
      const bits = (high << 16) | (middle << 8) | low;
      const holdMs = (bits & MAX_HOLD_UNITS) * HOLD_UNIT_MS;
      return { kind: "note", ms, channel, key: bits >> 17, velocity: (bits >> 10) & 0x7f, holdMs };
    }
    case STATUS.wheel: {
      const value = sevenBits("the low bits of a wheel event") | (sevenBits("the high bits of a wheel event") << 7);
      return { kind: "wheel", ms, channel, position: wheelPosition(value) };
    }
    default:
      return reader.fail(`an event, not the reserved byte ${hex(lead)}`, reader.offset - 1);
  }
}
