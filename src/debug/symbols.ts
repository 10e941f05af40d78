import { lastIndexWhere } from "../../common/search.js";
import { type Place, physical, type Resource } from "../../driver/index.js";
import { Cartridge } from "../../harness/cartridge.js";
import type { FontLabels } from "../../harness/diagnostics/sounds.js";
import type { Machine, Observer } from "../../harness/machine.js";
import type { Scenario } from "../../harness/scenario.js";
import type { CodeLabel, EventSink, TraceEvent } from "../../harness/trace/events.js";
import type { TraceFilter } from "../../harness/trace/timeline.js";
import { tracer } from "../../harness/trace/tracer.js";
import type { SourceListing } from "../data/song.js";
import { MAX_SEQUENCE_BYTES } from "../formats/mus/dialects.js";
import { listingOf } from "../formats/mus/disassemble/index.js";
import { dataEntry, readTable } from "../formats/rom/audio-table.js";
import type { Playable } from "../staging/playable.js";

/** A sequence's text, and whether it is the user's own or the disassembler's. */
export interface SequenceListing extends SourceListing {
  isSource: boolean;
}

/** Part of a sequence that `ldseq` has replaced with another. */
export interface Overlay {
  host: number;
  sequence: number;
  offset: number;
  size: number;
}

/** Puts labels and line numbers to the places in scripts. A sequence is disassembled when it is first asked about. */
export class Symbols implements Observer {
  readonly scenario: Scenario;
  readonly fonts: FontLabels;
  private readonly listings = new Map<number, SequenceListing>();
  /** Replaced at each change, so that it can be kept beside a snapshot of the machine. */
  overlays: readonly Overlay[] = [];
  /** The machine that it observes. */
  machine!: Machine;

  constructor({ scenario, labels, sources }: Pick<Playable, "scenario" | "labels" | "sources">) {
    this.scenario = scenario;
    this.fonts = labels;
    for (const [id, source] of Object.entries(sources))
      if (source) this.listings.set(Number(id), { ...source, isSource: true });
  }

  listing(sequence: number): SequenceListing {
    const listing = this.listings.get(sequence) ?? {
      ...listingOf(sequenceBytes(this.scenario, sequence), this.scenario.game),
      isSource: false,
    };
    this.listings.set(sequence, listing);
    return listing;
  }

  /** The sequences that players are running. */
  running(): number[] {
    return this.machine?.driver.players.filter(({ enabled }) => enabled).map(({ sequence }) => sequence) ?? [];
  }

  /** The sequence whose code a player finds at an offset, and the offset within that one. */
  origin(player: number, offset: number): { sequence: number; offset: number } {
    const host = this.machine.driver.players[player].sequence;
    const overlay = this.overlays.findLast(
      (each) => each.host === host && offset >= each.offset && offset < each.offset + each.size,
    );
    return overlay ? { sequence: overlay.sequence, offset: offset - overlay.offset } : { sequence: host, offset };
  }

  locate(player: number, playerOffset: number): CodeLabel {
    const { sequence, offset } = this.origin(player, playerOffset);
    const { labels, lines, isSource } = this.listing(sequence);
    const statement = lines[lastIndexWhere(lines, (each) => each.offset <= offset)];
    if (!statement || offset >= statement.offset + statement.size) return { sequence };
    const label = labels[lastIndexWhere(labels, (each) => each.offset <= offset)];
    return {
      sequence,
      ...(label && { label: label.name, labelOffset: offset - label.offset }),
      ...(isSource && { line: statement.line }),
      ...(statement.file !== undefined && { file: statement.file }),
    };
  }

  /** Gives an instruction, a problem or a fault its label. */
  labelled(event: TraceEvent): TraceEvent {
    const isPlaced = event.kind === "script" || event.kind === "problem" || event.kind === "fault";
    if (!isPlaced || event.player === undefined || event.offset === undefined) return event;
    return { ...event, ...this.locate(event.player, event.offset) };
  }

  /** A tracer whose events have their labels. This has to be observing the same machine. */
  tracer(sink: EventSink, filter?: TraceFilter): Observer {
    return tracer((event) => sink(this.labelled(event)), filter, this.fonts);
  }

  onAttach(machine: Machine): void {
    this.machine = machine;
  }

  loadingIntoScript(sequence: number, address: number, size: number, { player }: Place): void {
    const { sequence: host, data } = this.machine.driver.players[player];
    const offset = address - physical(data);
    const isKept = (old: Overlay): boolean => old.host !== host || old.offset !== offset;
    this.overlays = [...this.overlays.filter(isKept), { host, sequence, offset, size }];
  }

  loading({ kind, id }: Resource): void {
    if (kind === "sequence") this.overlays = this.overlays.filter(({ host }) => host !== id);
  }
}

/** As it lies on the cartridge. Empty if the table has no such sequence. */
function sequenceBytes({ tables, segments, cart }: Scenario, id: number): Uint8Array {
  const { offset = 0, size = 0 } = dataEntry(readTable(tables.sequences, "Sequence table"), id) ?? {};
  const bytes = new Uint8Array(Math.ceil(Math.min(size, MAX_SEQUENCE_BYTES) / 8) * 8);
  new Cartridge(cart, { bytes, layout: "big-endian" }).transfer(segments.Audioseq + offset, 0, size);
  return bytes.subarray(0, size);
}
