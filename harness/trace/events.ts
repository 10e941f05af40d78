/** What a trace holds. Events are plain data, and are written as they stand to JSON Lines: add fields, never change one. */

import type { AiFields, AiRegister } from "../../ai/registers.js";
import type { CacheName, FaultCode, GameCommand, Place, ProblemCode, Resource } from "../../driver/index.js";
import type { CommandValues } from "../named-commands.js";

/** A place in a script. The sequence's own script has no channel, and a channel's has no layer. */
export interface ScriptPlace {
  player: number;
  channel?: number;
  layer?: number;
  offset: number;
}

/** What a listing calls a place. */
export interface CodeLabel {
  /** The sequence whose listing it is. That is the player's own, except in code that `ldseq` has brought in. */
  sequence?: number;
  /** The nearest label at or before it, and the bytes from there. */
  label?: string;
  labelOffset?: number;
  /** For a sequence that was assembled from the user's text. `file` is given for a line of a header. */
  line?: number;
  file?: string;
}

/** `key` is the driver's note number, in which middle C is 39, or the number of a drum or effect. */
export interface Note extends ScriptPlace {
  key: number;
}

export interface VoiceNote extends Note {
  voice: number;
}

interface Access {
  register: AiRegister;
  value: number;
  fields: AiFields;
}

/** `name` and `fields` are absent if no game has such a command. */
interface Command extends GameCommand {
  name?: string;
  player?: number;
  channel?: number;
  fields?: CommandValues;
}

/** When a console's RSP would be at it, in VI clocks. The emulator runs a whole task at the event's own clock. */
export interface RspSpan {
  cycles: number;
  start: number;
  end: number;
}

/** A font's `id` is that in the scenario, which for a song is not the `gameFont` that it names. */
export interface NamedResource extends Resource {
  gameFont?: number;
}

interface Details {
  "ai.read": Access;
  "ai.write": Access;
  /** A buffer starts. `address` is where the DAC really fetches from, with any late carry. */
  "ai.interrupt": { address: number; bytes: number };
  "ai.underrun": object;
  transfer: { cartAddress: number; address: number; bytes: number; cycles: number };
  "command.sent": Command;
  "command.run": Command;
  /** A load by `ldseq` goes into no cache, and has the place of that instruction. */
  "load.start": Partial<ScriptPlace> & {
    resource: NamedResource;
    cache: CacheName | null;
    address: number;
    bytes: number;
    background: boolean;
  };
  "load.arrive": { resource: NamedResource };
  "load.refuse": { resource: NamedResource; cache: CacheName; bytes: number; room: number };
  "load.relocate": { resource: NamedResource; address: number };
  "load.evict": { resource: NamedResource; by: NamedResource | null; inUse: boolean };
  "load.reset": { spec: number };
  script: ScriptPlace & CodeLabel & { text: string };
  "voice.start": VoiceNote & { sound: string; name?: string; font: number; gameFont?: number; priority: number };
  "voice.steal": VoiceNote & { by: Note; held: boolean };
  "voice.drop": Note;
  "voice.end": VoiceNote;
  /** The task of an RSP capture has no output buffer. */
  "rsp.task": RspSpan & { commands: number; load: number; late: boolean; output?: { address: number; bytes: number } };
  "rsp.command": RspSpan & Partial<VoiceNote> & { index: number; words: [number, number]; text: string };
  /** These two are only in a capture of programs. `cycle` counts from the task's start, and `start` is its VI clock. */
  "rsp.instruction": { pc: number; word: number; text: string; stalls: number; cycle: number; start: number };
  "rsp.dma": { toRdram: boolean; spAddress: number; address: number; bytes: number; cycle: number; start: number };
  problem: Partial<ScriptPlace> & CodeLabel & { code: ProblemCode; message: string };
  fault: Partial<ScriptPlace> & CodeLabel & { code: FaultCode | "rsp"; message: string };
}

export type EventKind = keyof Details;

/** An event without its time. */
export type Happening<Kind extends EventKind = EventKind> = { [Each in Kind]: { kind: Each } & Details[Each] }[Kind];

export interface EventTime {
  /** For an RSP capture, the number of the task. */
  frame: number;
  /** VI clocks since power-on. */
  clock: number;
  /** The clock again, to the microsecond. */
  seconds: number;
}

export type TraceEvent<Kind extends EventKind = EventKind> = EventTime & Happening<Kind>;

export type EventSink = (event: TraceEvent) => void;

/** A copy of one of the driver's live places. */
export function scriptPlace({ player, channel, layer, offset }: Place): ScriptPlace {
  if (channel < 0) return { player, offset };
  return layer < 0 ? { player, channel, offset } : { player, channel, layer, offset };
}
