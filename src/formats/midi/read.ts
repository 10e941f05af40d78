import type { MidiData, MidiEvent, MidiHeader } from "midi-file";
import { DRUMS_OPERAND } from "../../../driver/index.js";
import {
  byTick,
  CHANNEL_COUNT,
  type Change,
  DEFAULT_BPM,
  FANFARE_ENDS,
  loopedScore,
  type Part,
  type Score,
} from "../../data/score.js";
import { TempoMap } from "../../data/tempo-map.js";
import { decodeText } from "../text.js";
import { MidiChannel } from "./channel.js";
import { MICROSECONDS_PER_MINUTE, readSysex } from "./controllers.js";
import { parseMidiFile } from "./file.js";
import { applyLoop, findLoopMarks, lastBarLine, withSectionLoop } from "./loops.js";
import {
  addInstructions,
  type Conventions,
  conventionsOf,
  GENERAL_MIDI,
  SEQ64_BEND_RANGE,
  SEQ64_VOLUME,
} from "./seq64.js";

interface TimedEvent {
  tick: number;
  track: number;
  /** Each port has sixteen channels of its own. */
  port: number;
  event: MidiEvent;
}

export interface MidiOptions {
  /** Repeats the whole of a file that marks no loop. */
  loop?: boolean;
  /** Plays the file through to its end, whatever loop it marks. */
  fanfare?: boolean;
  /** One of the game's fonts, whose instruments the programs are. */
  font?: number;
  /** Knows nothing of seq64 or of master volume, as the first release did not. */
  firstRelease?: boolean;
}

/** Reads a standard MIDI file of type 0, 1 or 2, bare or in RIFF. */
export function readMidi(bytes: Uint8Array, options: MidiOptions = {}): Score {
  const file = parseMidiFile(bytes);
  const events = mergeTracks(file);
  const score: Score = {
    title: trackName(file.tracks[0] ?? []),
    ...readTiming(file.header, events),
    length: events.at(-1)?.tick ?? 0,
    parts: [],
    warnings: [],
  };
  const hasGameFont = options.font !== undefined;
  const conventions = options.firstRelease ? GENERAL_MIDI : conventionsOf(events, hasGameFont);
  const written = findLoopMarks(events);
  const marks = options.firstRelease
    ? written
    : withSectionLoop(written, events, conventions.markedForSeq64 || hasGameFont);
  const synthesiser = new Synthesiser(file.tracks.length > 1 ? file.tracks.map(trackName) : [], conventions);
  for (const timed of events) {
    const { event } = timed;
    if (event.type !== "controller" || !marks.controllers.includes(event.controllerType)) synthesiser.send(timed);
  }
  score.parts = synthesiser.finish(score.length);
  if (score.parts.some((part) => part.notes.at(-1)?.tick === score.length)) score.length++;
  const { volumes } = synthesiser;
  if (volumes.length === 0 && conventions.markedForGameFont) volumes.push({ tick: 0, value: SEQ64_VOLUME });
  if (volumes.length > 0 && !options.firstRelease) {
    score.masterVolume = { changes: volumes, exact: conventions.markedForSeq64 || hasGameFont };
  }

  const time = new TempoMap(score);
  for (const [what, tick] of synthesiser.ignored) score.warnings.push(`${time.describe(tick)}: ${what} is ignored`);
  if (!options.fanfare) applyLoop(score, marks, time);
  else if (marks.starts.length + marks.ends.length > 0) score.warnings.push(FANFARE_ENDS);
  return options.loop ? loopedScore(score, lastBarLine(score, events)) : score;
}

/** The tracks of a type 2 file play one after another. */
function mergeTracks({ header, tracks }: MidiData): TimedEvent[] {
  const merged: TimedEvent[] = [];
  let tick = 0;
  tracks.forEach((events, track) => {
    let port = 0;
    if (header.format !== 2) tick = 0;
    for (const event of events) {
      tick += event.deltaTime;
      if (event.type === "portPrefix") port = event.port;
      merged.push({ tick, track, port, event });
    }
  });
  return merged.sort(byTick);
}

function readTiming(header: MidiHeader, events: TimedEvent[]): Pick<Score, "ticksPerBeat" | "tempos"> {
  const { ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  if (ticksPerBeat === undefined) {
    const frameRate = framesPerSecond === 29 ? 30000 / 1001 : framesPerSecond;
    return { ticksPerBeat: (frameRate * ticksPerFrame * 60) / DEFAULT_BPM, tempos: [] };
  }
  const tempos = events.flatMap(({ tick, event }) =>
    event.type === "setTempo" ? [{ tick, value: MICROSECONDS_PER_MINUTE / event.microsecondsPerBeat }] : [],
  );
  if (tempos[0]?.tick !== 0) tempos.unshift({ tick: 0, value: DEFAULT_BPM });
  return { ticksPerBeat, tempos };
}

function trackName(track: MidiEvent[]): string | undefined {
  const text = track.find((event) => event.type === "trackName")?.text ?? "";
  const name = decodeText(Uint8Array.from(text, (character) => character.charCodeAt(0)));
  return name.replace(/\p{Cc}+/gu, " ").trim() || undefined;
}

/** Hands each event to its channel. */
class Synthesiser {
  /** Kinds of event that have no place in a score, with the tick of the first of each. */
  readonly ignored = new Map<string, number>();
  readonly volumes: Change[] = [];
  private readonly channels = new Map<number, MidiChannel>();
  private xg = false;

  constructor(
    private readonly trackNames: (string | undefined)[],
    private readonly conventions: Conventions,
  ) {}

  send({ tick, track, port, event }: TimedEvent): void {
    if (event.type === "sysEx") this.sendSysex(tick, port, event.data);
    if (!("channel" in event) || event.type === "channelPrefix") return;
    const channel = this.channel(port, event.channel);
    switch (event.type) {
      case "noteOn":
        channel.part.name ??= this.trackNames[track];
        channel.noteOn(tick, event.noteNumber, event.velocity);
        break;
      case "noteOff":
        channel.noteOff(tick, event.noteNumber);
        break;
      case "controller":
        channel.setController(tick, event.controllerType, event.value);
        break;
      case "programChange":
        channel.setProgram(tick, event.programNumber, this.xg);
        if (this.conventions.markedForGameFont) channel.setDrums(event.programNumber === DRUMS_OPERAND);
        break;
      case "pitchBend":
        channel.setWheel(tick, event.value);
        break;
      default:
        if (event.amount > 0) this.ignore(tick, "aftertouch");
    }
  }

  /** Notes that were never let go end with the piece. */
  finish(tick: number): Part[] {
    const channels = [...this.channels].sort(([a], [b]) => a - b).map(([, channel]) => channel);
    for (const channel of channels) channel.releaseAll(tick);
    if (this.conventions.seq64Controllers) for (const { part } of channels) addInstructions(part.messages ?? []);
    if (this.conventions.markedForSeq64) for (const { part } of channels) part.drumsAtPan = true;
    return channels.map((channel) => channel.part).filter((part) => part.notes.length > 0);
  }

  private sendSysex(tick: number, port: number, data: ArrayLike<number>): void {
    const sysex = readSysex(data);
    if (sysex?.kind === "reset") this.xg = sysex.xg;
    else if (sysex?.kind === "volume") this.volumes.push({ tick, value: sysex.value });
    else if (sysex) this.channel(port, sysex.channel).setDrums(sysex.drums);
    else this.ignore(tick, "system exclusive data, other than resets, master volume and drum parts,");
  }

  private ignore(tick: number, what: string): void {
    if (!this.ignored.has(what)) this.ignored.set(what, tick);
  }

  private channel(port: number, number: number): MidiChannel {
    const index = port * CHANNEL_COUNT + number;
    const channel =
      this.channels.get(index) ??
      new MidiChannel(number, this.conventions.markedForSeq64 ? SEQ64_BEND_RANGE : undefined);
    this.channels.set(index, channel);
    return channel;
  }
}
