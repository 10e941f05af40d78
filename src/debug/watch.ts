// Watches a machine for its breakpoints. The driver cannot pause within a frame, so a hit is a call, made at the very
// instruction or store, in which the caller reads the state. The frame then runs on to its end.

import { physical } from "../../driver/index.js";
import type { Machine, Observer } from "../../harness/machine.js";
import { type EventKind, type ScriptPlace, scriptPlace, type TraceEvent } from "../../harness/trace/events.js";
import { eventTime, type TraceFilter } from "../../harness/trace/timeline.js";
import { tracer } from "../../harness/trace/tracer.js";
import { COMMAND_BYTES } from "../../rsp/encoding.js";
import type { Breakpoint } from "./breakpoints.js";
import { readState } from "./read-state.js";
import type { MemoryWrite, Stop } from "./state.js";
import type { Symbols } from "./symbols.js";

export interface Hit extends Pick<Stop, "event" | "write"> {
  breakpoint: Breakpoint;
}

export function stopAt(symbols: Symbols, { breakpoint, ...cause }: Partial<Hit>): Stop {
  const { machine } = symbols;
  const time = eventTime(machine.state.frame, machine.ai.clock, machine.scenario.tv);
  return { ...time, kind: "break", breakpoint: breakpoint?.text ?? null, ...cause, state: readState(symbols) };
}

/**
 * Observers that call `onHit` whenever one of the breakpoints is reached. `symbols` has to be observing the machine.
 * A hit is passed over if it is before the filter's frames, or belongs to a player or channel that the filter leaves out.
 */
export function watch(
  breakpoints: readonly Breakpoint[],
  symbols: Symbols,
  onHit: (hit: Hit) => void,
  filter: TraceFilter = {},
): Observer[] {
  const watch = new Watch(breakpoints, symbols, onHit, filter);
  const kinds = breakpoints.flatMap((each): EventKind[] =>
    each.type === "event" ? each.kinds : each.type === "code" ? ["script"] : [],
  );
  return [
    watch,
    ...(kinds.length > 0 ? [tracer((event) => watch.see(event), { kinds }, symbols.fonts)] : []),
    ...(breakpoints.some(({ type }) => type === "write") ? [writeHooks((write) => watch.seeWrite(write))] : []),
  ];
}

class Watch implements Observer {
  private readonly hits = new Map<Breakpoint, number>();

  constructor(
    private readonly breakpoints: readonly Breakpoint[],
    private readonly symbols: Symbols,
    private readonly onHit: (hit: Hit) => void,
    private readonly filter: TraceFilter,
  ) {}

  private get machine(): Machine {
    return this.symbols.machine;
  }

  onRetrace(): void {
    for (const breakpoint of this.breakpoints) {
      if (breakpoint.type === "frame" && breakpoint.frame === this.machine.state.frame) this.onHit({ breakpoint });
    }
  }

  see(event: TraceEvent): void {
    const owners = event.kind === "voice.steal" ? [event, event.by] : [event];
    if (!owners.some((owner) => this.follows(owner))) return;
    const breakpoint = this.firstDue((each) => this.matches(each, event));
    if (breakpoint) this.onHit({ breakpoint, event: this.symbols.labelled(event) });
  }

  seeWrite(write: MemoryWrite): void {
    // Start-up clears the whole heap, which is never what is being looked for.
    if (!this.machine.driver || !this.follows(write)) return;
    const overlaps = (start: number, bytes: number): boolean =>
      write.address < start + bytes && start < write.address + write.bytes;
    const breakpoint = this.firstDue(
      (each) =>
        each.type === "write" && this.bases(each.sequence).some((base) => overlaps(base + each.start, each.bytes)),
    );
    if (breakpoint) this.onHit({ breakpoint, write });
  }

  /** Each that is reached is counted, even if another stops the run. */
  private firstDue(isReached: (breakpoint: Breakpoint) => boolean): Breakpoint | undefined {
    const reached = this.breakpoints.filter(isReached);
    for (const each of reached) this.hits.set(each, (this.hits.get(each) ?? 0) + 1);
    return reached.find((each) => (this.hits.get(each) ?? 0) >= (each.count ?? 1));
  }

  private matches(breakpoint: Breakpoint, event: TraceEvent): boolean {
    if (breakpoint.type === "event") {
      return (
        breakpoint.kinds.includes(event.kind) &&
        (!breakpoint.code || ("code" in event && event.code === breakpoint.code))
      );
    }
    if (breakpoint.type !== "code" || event.kind !== "script") return false;
    const origin = this.symbols.origin(event.player, event.offset);
    return breakpoint.targets.some(({ sequence, offset }) =>
      sequence === undefined ? offset === event.offset : sequence === origin.sequence && offset === origin.offset,
    );
  }

  /** Where a sequence lies in RDRAM while it plays. Without one, RDRAM's own start. */
  private bases(sequence: number | undefined): number[] {
    if (sequence === undefined) return [0];
    const players = this.machine.driver.players.filter((player) => player.enabled && player.sequence === sequence);
    return players.map(({ data }) => physical(data));
  }

  private follows(owner: object): boolean {
    const { player, channel }: Partial<ScriptPlace> = owner;
    const { frames, players, channels } = this.filter;
    const passes = (wanted: readonly number[] | undefined, own?: number): boolean =>
      own === undefined || (wanted?.includes(own) ?? true);
    return this.machine.state.frame >= (frames?.first ?? 0) && passes(players, player) && passes(channels, channel);
  }
}

function writeHooks(see: (write: MemoryWrite) => void): Observer {
  return {
    stored: (address, bytes, place) => see({ by: "cpu", address, bytes, ...(place && scriptPlace(place)) }),
    onTransfer: (_, address, bytes) => see({ by: "cartridge", address, bytes }),
    onTask: ({ listAddress, commandCount }) =>
      see({ by: "cpu", address: listAddress, bytes: commandCount * COMMAND_BYTES }),
    onRspWrite: (address, bytes, command) => see({ by: "rsp", address, bytes, command }),
  };
}
