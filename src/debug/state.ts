// What the driver and the AI are doing, as plain data. Users read these keys as JSON: add fields, never change one.

import type { AiRegister } from "../../ai/registers.js";
import type { CachedResource, HeapRegion } from "../../driver/index.js";
import type { CodeLabel, EventTime, ScriptPlace, TraceEvent, VoiceNote } from "../../harness/trace/events.js";

/** An offset from the start of a sequence, with its label. */
export interface CodePlace extends CodeLabel {
  offset: number;
}

/** `offset` is the instruction that it is about to run, or else the last one that it ran. */
export interface ScriptState extends CodePlace {
  /** The offset of the instruction that follows. */
  next: number;
  /** The register that branches test. */
  value: number;
  /** Ticks until it goes on. */
  delay: number;
  /** Outermost first: where each call returns to, and where each loop begins. */
  stack: (CodePlace & { loopsLeft?: number })[];
}

/** What a channel or a layer plays, such as "instrument 3" or "drums", and what its font calls that. */
interface Instrument {
  instrument: string | null;
  instrumentName?: string;
}

export interface LayerState extends Instrument {
  index: number;
  script: ScriptState;
  /** The note that it holds, or null in a rest. Middle C is 39. */
  key: number | null;
  velocity: number;
  pan: number;
  bend: number;
  transposition: number;
  voice: number | null;
}

export interface ChannelState extends Instrument {
  index: number;
  script: ScriptState;
  font: number;
  /** From 0 to 1. */
  volume: number;
  volumeScale: number;
  /** From 0, left, to 127. */
  pan: number;
  /** A ratio of frequencies. */
  bend: number;
  transposition: number;
  reverb: number;
  priority: number;
  muted: boolean;
  /** Signed bytes. An empty port holds -1. */
  ports: number[];
  layers: LayerState[];
}

export interface PlayerState {
  index: number;
  sequence: number;
  /** Where the sequence lies in RDRAM. */
  address: number;
  script: ScriptState;
  font: number;
  /** The game's own number for that font, where a song names one. */
  gameFont?: number;
  /** In beats a minute, with any offset. */
  tempo: number;
  tick: number;
  loops: number;
  volume: number;
  volumeScale: number;
  bend: number;
  transposition: number;
  muted: boolean;
  ports: number[];
  channels: ChannelState[];
}

export interface SampleInfo {
  /** On the cartridge, or in RDRAM once it has been loaded. */
  address: number;
  inRam: boolean;
  codec: string;
  bytes: number;
  /** In samples, as are the loop's ends. */
  length: number;
  loop: { start: number; end: number } | null;
}

/** The place is that of the note that it was started for. */
export interface VoiceState extends VoiceNote {
  font: number;
  priority: number;
  released: boolean;
  /** `level` is from 0 to 1, and `point` is the index of the envelope's next point. */
  adsr: { phase: string; level: number; point: number };
  /** Samples read for each that is played, and the volumes out of 1, as last mixed. A voice that is yet to be mixed has zeros. */
  pitch: number;
  volume: [left: number, right: number];
  /** Null for a built-in wave. */
  sample: SampleInfo | null;
  /** In samples, as far as it has been mixed. */
  position: number;
}

export interface AiStatus {
  registers: Record<AiRegister, number>;
  /** Where the DAC is reading. */
  address: number;
  /** Bytes left in each queued buffer, the playing one first. */
  queue: number[];
  sampleRate: number;
  underruns: number;
}

/** Only the players, channels, layers and voices that are running are listed. */
export interface DriverState {
  frame: number;
  spec: number;
  players: PlayerState[];
  voices: VoiceState[];
  caches: { regions: HeapRegion[]; contents: (CachedResource & { gameFont?: number })[] };
}

export interface MachineState extends DriverState {
  ai: AiStatus;
}

/** The command list, which the CPU writes, is reported whole once its task has run. */
export interface MemoryWrite extends Partial<ScriptPlace> {
  by: "cpu" | "cartridge" | "rsp";
  address: number;
  bytes: number;
  /** For the RSP: the command's index in its list. */
  command?: number;
}

/** A breakpoint that was reached, and the state there. */
export interface Stop extends EventTime {
  kind: "break";
  /** As it was written, or null at the end of a run that reached none. */
  breakpoint: string | null;
  /** What reached it. A frame's breakpoint has neither. */
  event?: TraceEvent;
  write?: MemoryWrite;
  state: MachineState;
}
