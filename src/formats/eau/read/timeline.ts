import { LIMITS } from "../../../../common/errors.js";
import type { Channel, Eau, EauEvent, LoopPoint } from "../model.js";
import { EAU_LIMITS } from "./limits.js";

const END_FADE_MS = 250;

/** Collects a file's events as they are read, and keeps them within the limits. */
export class Timeline {
  ms = 0;
  stopsDead = false;
  private readonly events: EauEvent[] = [];
  private loop?: LoopPoint;

  /** `fail` throws an error that says where the reader is, given what was expected there. */
  constructor(
    private readonly channels: readonly Channel[],
    private readonly warnings: Set<string>,
    private readonly fail: (expected: string) => never,
  ) {}

  wait(ms: number): void {
    this.ms += ms;
    if (this.ms > LIMITS.renderSeconds * 1000) this.fail(`the song to end within ${LIMITS.renderSeconds} seconds`);
  }

  add(event: EauEvent): void {
    const voice = this.channels.find(({ id }) => id === event.channel)?.voice;
    if (event.kind === "note" && !voice) {
      this.warnings.add(`channel ${event.channel} has no voice, so its notes are silent`);
    } else if (event.kind === "note" && voice?.mode === "drum" && !voice.drums.has(event.key)) {
      this.warnings.add(`channel ${event.channel} has no drum ${event.key}, so those notes are silent`);
    }
    if (this.events.push(event) > EAU_LIMITS.events) this.fail(`at most ${EAU_LIMITS.events} events`);
  }

  markLoop(): void {
    if (this.loop) this.warnings.add("there is more than one loop point, and the last is used");
    this.loop = { ms: this.ms, event: this.events.length };
  }

  finish(): Pick<Eau, "events" | "lengthMs" | "loop" | "fadeMs"> {
    const fadeMs = this.stopsDead ? 0 : END_FADE_MS;
    return { events: this.events, lengthMs: this.ms, loop: this.playableLoop(), fadeMs };
  }

  private playableLoop(): LoopPoint | undefined {
    const { loop } = this;
    if (!loop || this.stopsDead) return undefined;
    const lengthMs = this.ms - loop.ms;
    if (canRepeat(lengthMs, this.events.length - loop.event)) return loop;
    this.warnings.add(`the loop lasts only ${lengthMs} ms, too short to repeat, so it is ignored`);
    return undefined;
  }
}

export function canRepeat(lengthMs: number, events: number): boolean {
  return lengthMs * EAU_LIMITS.loopEventsPerMs > events;
}

export function wheelPosition(value: number): number {
  return (value - 0x2000) / 0x2000;
}
