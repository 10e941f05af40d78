import { type TvType, VI_CLOCK_RATE } from "../../ai/timing.js";
import { DriverFault } from "../../driver/index.js";
import { PlaybackFault } from "../fault.js";
import { EVENT_KINDS } from "./describe.js";
import { type EventKind, type EventSink, type EventTime, type Happening, scriptPlace } from "./events.js";

/** An event has to pass every part that is given. */
export interface TraceFilter {
  kinds?: readonly EventKind[];
  /** Both ends are included. `last` may be Infinity. */
  frames?: { first: number; last: number };
  /** These two leave out the events that belong to no player, or to no channel. */
  players?: readonly number[];
  channels?: readonly number[];
}

export interface TimeSource {
  readonly tv: TvType;
  frame(): number;
  clock(): number;
}

export function eventTime(frame: number, clock: number, tv: TvType): EventTime {
  return { frame, clock, seconds: Math.round((1e6 * clock) / VI_CLOCK_RATE[tv]) / 1e6 };
}

/** Timestamps events, and sends those that pass the filter to the sink. */
export class Timeline {
  private readonly kinds: ReadonlySet<EventKind>;

  constructor(
    readonly time: TimeSource,
    private readonly sink: EventSink,
    private readonly filter: TraceFilter = {},
  ) {
    this.kinds = new Set(filter.kinds ?? EVENT_KINDS);
  }

  /** Whether an event of this kind could pass now. Ask before describing one of the frequent kinds. */
  wants(kind: EventKind): boolean {
    const { frames } = this.filter;
    const frame = this.time.frame();
    return this.kinds.has(kind) && (!frames || (frame >= frames.first && frame <= frames.last));
  }

  add(happening: Happening): void {
    if (!this.wants(happening.kind)) return;
    // A stolen voice concerns both the note that loses the voice and the one that takes it.
    if (!this.follows(happening) && !(happening.kind === "voice.steal" && this.follows(happening.by))) return;
    // Several times as fast as spreading both into a new object.
    this.sink(Object.assign(eventTime(this.time.frame(), this.time.clock(), this.time.tv), happening));
  }

  /** Does `work`. A fault of the input becomes the last event, and is thrown on. */
  noteFault<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof PlaybackFault) this.add(describeFault(error));
      throw error;
    }
  }

  private follows(owner: object): boolean {
    const { player = -1, channel = -1 }: { player?: number; channel?: number } = owner;
    const { players, channels } = this.filter;
    return (players?.includes(player) ?? true) && (channels?.includes(channel) ?? true);
  }
}

export function describeFault({ cause }: PlaybackFault): Happening<"fault"> {
  if (!(cause instanceof DriverFault)) return { kind: "fault", code: "rsp", message: cause.message };
  return { kind: "fault", ...(cause.place && scriptPlace(cause.place)), code: cause.code, message: cause.reason };
}
