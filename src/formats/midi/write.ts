import { writeMidi as encodeMidi, type MidiEvent } from "midi-file";
import { concatBytes, viewOf } from "../../../common/bytes.js";
import { byTick, CHANNEL_COUNT, loopOf, type Part, type Score } from "../../data/score.js";
import { TempoMap } from "../../data/tempo-map.js";
import { DRUM_CHANNEL, GM_RESET_SYSEX, MICROSECONDS_PER_MINUTE, masterVolumeSysex } from "./controllers.js";
import { LOOP_TEXT } from "./loops.js";
import { partEvents, type TimedEvent } from "./part-events.js";
import { isSeq64Controller } from "./seq64.js";

const MAX_DIVISION = 0x7fff;
const MAX_MICROSECONDS = 0xffffff;
const MAX_DELTA = 0x0fffffff;
const TRACK_COUNT_OFFSET = 10;
const FILE_HEADER_SIZE = 14;
const CHUNK_HEADER_SIZE = 8;
const EVENTS_AT_A_TIME = 16;

/** Writes a type 1 file: a track for tempo and loop markers, then one for each part. The loop is written once. */
export function writeMidi(score: Score): { bytes: Uint8Array; warnings: string[] } {
  const time = new TempoMap(score);
  const division = Math.min(MAX_DIVISION, Math.max(1, Math.round(score.ticksPerBeat)));
  const beats = time.spans.map(({ bpm }) => (MICROSECONDS_PER_MINUTE / bpm) * (division / score.ticksPerBeat));
  // MIDI has no tempo below about 3.6 BPM, so a slower piece is written in longer note values.
  const stretch = Math.ceil(beats.reduce((a, b) => Math.max(a, b)) / MAX_MICROSECONDS);
  const tempos = time.spans.map(({ tick }, index): TimedEvent => {
    return { tick, type: "setTempo", microsecondsPerBeat: Math.max(1, Math.round(beats[index] / stretch)) };
  });

  const slots = assignSlots(score.parts);
  const usesPorts = slots.some((slot) => slot >= CHANNEL_COUNT);
  const partTracks = score.parts.map((part, index): TimedEvent[] => [
    ...nameEvents(part.name),
    ...(usesPorts ? [{ tick: 0, type: "portPrefix", port: Math.floor(slots[index] / CHANNEL_COUNT) } as const] : []),
    ...partEvents(part, slots[index] % CHANNEL_COUNT),
  ]);
  const tracks = [
    [...nameEvents(score.title), ...systemEvents(score), ...tempos, ...loopMarkers(score)],
    ...partTracks,
  ];
  const header = Uint8Array.from(
    encodeMidi({ header: { format: 1, numTracks: 0, ticksPerBeat: division }, tracks: [] }),
  );
  viewOf(header).setUint16(TRACK_COUNT_OFFSET, tracks.length);
  const chunks = tracks.map((events) => encodeTrack(toTrack(events, score.length, stretch)));
  const warnings = score.parts
    .filter((part) => part.loop !== undefined)
    .map((part) => `MIDI channel ${part.channel + 1} does not loop with the others, which the file cannot mark`);
  return { bytes: concatBytes([header, ...chunks]), warnings: [...score.warnings, ...warnings] };
}

/** Gives each part a channel of its own, counting on through further ports. The busiest drums get the drum channel. */
function assignSlots(parts: Part[]): number[] {
  const slots: (Part | undefined)[] = [];
  const drumParts = parts.filter((part) => part.notes.length > 0 && part.notes.every((note) => note.patch.drums));
  const busiest = drumParts.sort((a, b) => b.notes.length - a.notes.length)[0];
  slots[DRUM_CHANNEL] = parts.find((part) => part.channel === DRUM_CHANNEL && part.notes.some((n) => n.patch.drums));
  slots[DRUM_CHANNEL] ??= busiest;
  for (const part of parts) {
    if (part !== slots[DRUM_CHANNEL] && part.channel !== DRUM_CHANNEL) slots[part.channel] ??= part;
  }
  const placed = new Map(slots.flatMap((part, slot) => (part ? [[part, slot] as const] : [])));
  let free = 0;
  return parts.map((part) => {
    const slot = placed.get(part);
    if (slot !== undefined) return slot;
    // The drum channel is for melody only when a full set of parts leaves no other.
    while (slots[free] || (free === DRUM_CHANNEL && parts.length < CHANNEL_COUNT)) free++;
    return free++;
  });
}

function nameEvents(name: string | undefined): TimedEvent[] {
  if (name === undefined) return [];
  const text = Array.from(new TextEncoder().encode(name), (byte) => String.fromCharCode(byte)).join("");
  return [{ tick: 0, type: "trackName", text }];
}

/** The reset keeps a synthesiser's controllers from being taken for seq64's when it is read again. */
function systemEvents({ masterVolume, parts }: Score): TimedEvent[] {
  const isForSynthesiser = parts.some(({ messages = [] }) =>
    messages.some((each) => !each.instruction && isSeq64Controller(each.controller)),
  );
  const volumes = (masterVolume?.changes ?? []).map(({ tick, value }) => ({ tick, data: masterVolumeSysex(value) }));
  const resets = isForSynthesiser ? [{ tick: 0, data: GM_RESET_SYSEX }] : [];
  return [...resets, ...volumes].map((event) => ({ ...event, type: "sysEx" }));
}

function loopMarkers(score: Score): TimedEvent[] {
  const loop = loopOf(score);
  if (!loop) return [];
  return [
    { tick: loop.start, type: "marker", text: LOOP_TEXT.start },
    { tick: loop.end, type: "marker", text: LOOP_TEXT.end },
  ];
}

function toTrack(events: TimedEvent[], length: number, stretch: number): MidiEvent[] {
  const end = Math.max(length, events.sort(byTick).at(-1)?.tick ?? 0);
  const track: MidiEvent[] = [];
  let now = 0;
  for (const { tick, ...event } of [...events, { tick: end, type: "endOfTrack" } as const]) {
    const at = Math.round(tick * stretch);
    for (; at - now > MAX_DELTA; now += MAX_DELTA) track.push({ deltaTime: MAX_DELTA, type: "text", text: "" });
    track.push({ ...event, deltaTime: at - now });
    now = at;
  }
  return track;
}

/** midi-file copies all that it has written at each long delta time, so it is given a few events at a time. */
function encodeTrack(events: MidiEvent[]): Uint8Array {
  const pieces: Uint8Array[] = [];
  for (let index = 0; index < events.length; index += EVENTS_AT_A_TIME) {
    const tracks = [events.slice(index, index + EVENTS_AT_A_TIME)];
    const file = encodeMidi({ header: { format: 0, numTracks: 1 }, tracks });
    pieces.push(Uint8Array.from(file.slice(FILE_HEADER_SIZE + (index === 0 ? 0 : CHUNK_HEADER_SIZE))));
  }
  const chunk = concatBytes(pieces);
  viewOf(chunk).setUint32(4, chunk.length - CHUNK_HEADER_SIZE);
  return chunk;
}
