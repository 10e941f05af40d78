import type { MidiData, MidiEvent } from "midi-file";
import { InputError } from "../../../../common/errors.js";
import { byTick } from "../../../data/score.js";
import { ByteReader } from "../../bytes.js";
import { isMidi, parseMidiFile } from "../../midi/file.js";
import { type Eau, type EauEvent, type NoteEvent, UNRELEASED_HOLD_MS } from "../model.js";
import { readChannelNames, readChannels } from "./channels.js";
import { HOLD_UNIT_MS, MAX_HOLD_UNITS } from "./events.js";
import { readNested } from "./file.js";
import { checkDrumCost } from "./limits.js";
import { Timeline, wheelPosition } from "./timeline.js";

const FORMAT = "MIDI file with EAU headers";
const META = 0xff;
const HEADERS_META = 0x77;
const TEXT_META = 0x78;
const DEFAULT_BEAT_MICROSECONDS = 500_000;
const WHEEL_CENTRE = 0x2000;

interface TimedEvent {
  tick: number;
  event: MidiEvent;
}

/** Whether this is a MIDI file that brings EAU voices. Most are ruled out without being parsed. */
export function isEauMidi(bytes: Uint8Array): boolean {
  if (!isMidi(bytes) || metaPayloads(bytes, HEADERS_META).next().done) return false;
  return openingMetas(parseMidiFile(bytes), HEADERS_META).length > 0;
}

/** Converts as Egg's own tool does: only notes, the wheel and a cue point "LOOP" count. */
export function readEauMidi(bytes: Uint8Array): Eau {
  const midi = parseMidiFile(bytes);
  const { ticksPerBeat } = midi.header;
  if (!ticksPerBeat) throw new InputError(`${FORMAT}: expected a time division in beats, not in SMPTE frames`);
  const headers = chunkReader(bytes, midi, HEADERS_META);
  if (!headers) throw new InputError(`${FORMAT}: expected meta event 0x77 at time zero`);

  const warnings = new Set<string>();
  const channels = readChannels(headers, (file) => readNested(file, 1), warnings);
  const text = chunkReader(bytes, midi, TEXT_META);
  if (text) readChannelNames(text, channels);

  const timeline = new Timeline(channels, warnings, (expected) => {
    throw new InputError(`${FORMAT}: expected ${expected}`);
  });
  const events = mergeTracks(midi);
  convertEvents(events, new MillisecondClock(ticksPerBeat), timeline, warnings);
  const eau = { beatMs: openingBeatMs(events), channels, ...timeline.finish(), warnings: [...warnings] };
  checkDrumCost(eau);
  return eau;
}

/** Offsets at which the payload of a meta event of this type may start. */
function* metaPayloads(bytes: Uint8Array, type: number): Generator<number> {
  for (let at = bytes.indexOf(META); at >= 0; at = bytes.indexOf(META, at + 1)) {
    if (bytes[at + 1] !== type) continue;
    const lengthBytes = bytes.subarray(at + 2, at + 6).findIndex((byte) => byte < 0x80) + 1;
    yield at + 2 + lengthBytes;
  }
}

function openingMetas(midi: MidiData, type: number): Uint8Array[] {
  return midi.tracks.flatMap((track) => {
    const later = track.findIndex((event) => event.deltaTime > 0);
    return track
      .slice(0, later < 0 ? undefined : later)
      .flatMap((event) =>
        event.type === "unknownMeta" && event.metatypeByte === type ? Uint8Array.from(event.data) : [],
      );
  });
}

function chunkReader(bytes: Uint8Array, midi: MidiData, type: number): ByteReader | undefined {
  const [payload, second] = openingMetas(midi, type);
  if (second) throw new InputError(`${FORMAT}: expected one meta event 0x${type.toString(16)}, not a second`);
  if (!payload) return undefined;
  // midi-file does not say where an event was, and messages should.
  const opening = payload.subarray(0, 16);
  for (const offset of metaPayloads(bytes, type)) {
    if (opening.every((byte, index) => bytes[offset + index] === byte)) {
      return new ByteReader(payload, FORMAT, false, offset);
    }
  }
  return new ByteReader(payload, FORMAT);
}

function mergeTracks(midi: MidiData): TimedEvent[] {
  const events = midi.tracks.flatMap((track) => {
    let tick = 0;
    return track.map((event): TimedEvent => {
      tick += event.deltaTime;
      return { tick, event };
    });
  });
  return events.sort(byTick);
}

function openingBeatMs(events: readonly TimedEvent[]): number {
  const tempo = events.findLast(({ tick, event }) => tick === 0 && event.type === "setTempo")?.event;
  const microseconds = tempo?.type === "setTempo" ? tempo.microsecondsPerBeat : DEFAULT_BEAT_MICROSECONDS;
  return Math.max(1, Math.floor(microseconds / 1000));
}

/** Steps through ticks in whole milliseconds, rounding as Egg's tool does so that the two play alike. */
class MillisecondClock {
  beatMicroseconds = DEFAULT_BEAT_MICROSECONDS;
  private tick = 0;
  /** Ticks that have passed in time but have not been counted yet. */
  private credit = 0;

  constructor(private readonly ticksPerBeat: number) {}

  advanceTo(tick: number, timeline: Timeline): void {
    const msPerTick = (1000 * (this.beatMicroseconds / 1e6)) / this.ticksPerBeat;
    while (this.tick < tick) {
      const ms = Math.max(1, Math.floor((tick - this.tick) * msPerTick));
      timeline.wait(ms);
      this.credit += ms / msPerTick;
      const passed = Math.min(Math.floor(this.credit), tick - this.tick);
      this.credit -= passed;
      this.tick += passed;
    }
  }
}

function convertEvents(
  events: readonly TimedEvent[],
  clock: MillisecondClock,
  timeline: Timeline,
  warnings: Set<string>,
): void {
  const open = new OpenNotes();
  for (const { tick, event } of events) {
    clock.advanceTo(tick, timeline);
    const { ms } = timeline;
    if (event.type === "setTempo") clock.beatMicroseconds = event.microsecondsPerBeat;
    else if (event.type === "cuePoint" && event.text === "LOOP") timeline.markLoop();
    else if (event.type === "noteOn") timeline.add(open.start(ms, event.channel, event.noteNumber, event.velocity));
    else if (event.type === "noteOff") {
      const release = open.end(ms, event.channel, event.noteNumber);
      if (release) timeline.add(release);
    } else if (event.type === "pitchBend") {
      timeline.add({ kind: "wheel", ms, channel: event.channel, position: wheelPosition(event.value + WHEEL_CENTRE) });
    } else if ("channel" in event && tick > 0) {
      warnings.add("controllers, pressure and program changes are ignored, since EAU has none");
    }
  }
}

/** Pairs each Note Off with the oldest open note of its key. A note that is never closed has no hold. */
class OpenNotes {
  private readonly queues = new Map<string, { notes: NoteEvent[]; closed: number }>();

  start(ms: number, channel: number, key: number, velocity: number): NoteEvent {
    const note: NoteEvent = { kind: "note", ms, channel, key, velocity, holdMs: 0 };
    const name = `${channel} ${key}`;
    const queue = this.queues.get(name) ?? { notes: [], closed: 0 };
    queue.notes.push(note);
    this.queues.set(name, queue);
    return note;
  }

  /** Sets the note's hold, or gives a Note Off if Note Once cannot hold that long. */
  end(ms: number, channel: number, key: number): EauEvent | undefined {
    const queue = this.queues.get(`${channel} ${key}`);
    if (!queue || queue.closed === queue.notes.length) return undefined;
    const note = queue.notes[queue.closed++];
    const held = ms - note.ms;
    const fits = held <= MAX_HOLD_UNITS * HOLD_UNIT_MS;
    note.holdMs = fits ? held - (held % HOLD_UNIT_MS) : UNRELEASED_HOLD_MS;
    return fits ? undefined : { kind: "release", ms, channel, key };
  }
}
