import type { GameCommand } from "./config.js";
import type { Place } from "./fault.js";
import type { Encoding } from "./script/instruction.js";
import type { Channel, Layer, Player } from "./script/state.js";
import type { Voice } from "./voices/voice.js";

export type ResourceKind = "sequence" | "font" | "sample bank" | "sample";
export type CacheName = "permanent" | "persistent" | "temporary";

/** A single sample has no table entry, so its `id` is its cartridge address. */
export interface Resource {
  kind: ResourceKind;
  id: number;
}

export interface CachedResource extends Resource {
  cache: CacheName;
  address: number;
  size: number;
}

export interface Eviction extends Resource {
  /** What took its room, or null if the game discarded it. */
  by: Resource | null;
  /** A player was running it, or using it as its font. */
  inUse: boolean;
}

export interface Refusal extends Resource {
  size: number;
  cache: CacheName;
  /** The largest block that the cache could have given. */
  room: number;
}

/** Things that the original survives, on an emulator at least, but that placeholder intends. */
export const PROBLEM_CODES = [
  "missing-instrument",
  "missing-drum",
  "missing-effect",
  "missing-font",
  "missing-sequence",
  "note-out-of-range",
  "pitch-ceiling",
  "tempo-ceiling",
  "outside-sequence",
  "stack-misuse",
  "table-overflow",
  "command-overflow",
  "stream-starved",
  "misaligned",
  "stale-memory",
] as const;

export type ProblemCode = (typeof PROBLEM_CODES)[number];

export interface Problem {
  code: ProblemCode;
  message: string;
  place: Place | null;
}

/**
 * Hooks for tracers and checkers. An absent hook costs one test. Players, channels, layers, voices and operands are the
 * driver's live objects: read them during the call and keep copies.
 */
export interface DriverObserver {
  /** A command from the game is about to take effect. */
  command?(name: string, command: GameCommand): void;
  /** A script instruction is about to run. */
  instruction?(place: Place, instruction: Encoding, operands: Int32Array): void;
  /** All scripts of the player have run for sequence tick `player.tick`. */
  tick?(player: Player): void;
  /** The channel's own script has ended, which also stops its layers. */
  channelEnded?(channel: Channel): void;
  /** The layer plays `layer.key` on `soundOf(layer)`, whether or not a voice is found for it. */
  noteStarted?(layer: Layer): void;
  noteEnded?(layer: Layer): void;
  /** No voice was free, and none had a lower priority. */
  noteDropped?(layer: Layer): void;
  voiceStarted?(voice: Voice): void;
  /** `by` takes a voice that still plays the note at `voice.origin`; `wasHeld` is false if that note was only fading. */
  voiceStolen?(voice: Voice, by: Layer, wasHeld: boolean): void;
  voiceEnded?(voice: Voice): void;
  /** Commands `first` up to `end` of the list being built mix this voice. */
  voiceMixed?(voice: Voice, first: number, end: number): void;
  /** Room was found and the transfer begins. */
  loading?(resource: CachedResource, isAsync: boolean): void;
  /** The `ldseq` at `place` begins to load another sequence over part of its own, in the background. */
  loadingIntoScript?(sequence: number, address: number, size: number, place: Place): void;
  /** An async load, or that of an `ldseq`, has arrived. */
  loaded?(resource: Resource): void;
  loadRefused?(refusal: Refusal): void;
  relocated?(font: number, address: number): void;
  evicted?(eviction: Eviction): void;
  /** The heap has been divided anew for this spec. */
  heapReset?(spec: number): void;
  problem?(problem: Problem): void;
  /** The CPU has stored to RDRAM, other than into a command list. `place` is the script or note that it was working for. */
  stored?(address: number, size: number, place: Place | null): void;
}
