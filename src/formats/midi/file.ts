import { type MidiData, type MidiEvent, type MidiHeader, parseMidi } from "midi-file";
import { LIMITS } from "../../../common/errors.js";
import { hex } from "../../../common/text.js";
import { ByteReader } from "../bytes.js";

const FORMAT = "MIDI file";
const META = 0xff;
const END_OF_TRACK = 0x2f;
const SET_TEMPO = 0x51;
const UNASSIGNED_META = 0x60;
const LONGEST_TEXT = 4096;
const FRAME_RATES = [24, 25, 29, 30];

/** The lengths that midi-file insists on, by meta event type. */
const META_LENGTHS: Record<number, number[]> = { 0: [2], 32: [1], 33: [1], 47: [0], 84: [5], 88: [2, 4], 89: [2] };

/** What stands before a track's length in a file of that one track. */
const LONE_TRACK_PREFIX = "MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk";

export function isMidi(bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  return start.startsWith("MThd") || (start.startsWith("RIFF") && start.endsWith("RMID"));
}

/**
 * Parses a standard MIDI file, bare or in RIFF. midi-file decodes the events, but it reads on past the end of its data
 * and its errors have no offsets, so the framing is checked here first.
 */
export function parseMidiFile(bytes: Uint8Array): MidiData {
  const file = unwrap(bytes);
  const header = readHeader(file);
  const tracks: MidiEvent[][] = [];
  let room = LIMITS.scoreEvents;
  for (let count = 0; tracks.length < header.numTracks || startsTrack(file); count++) {
    if (count === LIMITS.chunks) file.fail(`at most ${LIMITS.chunks} chunks`);
    const what = `track ${tracks.length + 1} of ${header.numTracks}`;
    const tag = file.tag(what);
    const chunk = file.slice(file.u32(`the length of ${what}`), `the whole of ${what}`);
    if (tag !== "MTrk") continue;
    const events = parseTrack(chunk, room);
    room -= Math.max(1, events.length);
    if (room < 0) file.fail(`at most ${LIMITS.scoreEvents} events in all`);
    tracks.push(events);
  }
  return { header, tracks };
}

function unwrap(bytes: Uint8Array): ByteReader {
  const file = new ByteReader(bytes, FORMAT);
  const riff = new ByteReader(bytes, FORMAT, true);
  if (riff.tag('"MThd" or "RIFF"') !== "RIFF") return file;
  riff.u32("the RIFF length");
  if (riff.tag('"RMID"') !== "RMID") riff.fail('"RMID"', 8);
  for (let count = 0; count < LIMITS.chunks; count++) {
    const tag = riff.tag('a "data" chunk');
    const size = riff.u32("a chunk's length");
    if (tag === "data") return file.seek(riff.offset, "MIDI data").slice(size, `${size} bytes of MIDI data`);
    riff.take(size + (size & 1), "the rest of a chunk");
  }
  return riff.fail(`at most ${LIMITS.chunks} chunks`);
}

function readHeader(file: ByteReader): MidiHeader {
  if (file.tag('"MThd"') !== "MThd") file.fail('"MThd"', 0);
  const chunk = file.slice(file.u32("the header's length"), "the whole header");
  const format = chunk.u16("the file type");
  if (format !== 0 && format !== 1 && format !== 2) return chunk.fail(`type 0, 1 or 2, not ${format}`, 0);
  const numTracks = chunk.u16("the number of tracks");
  const division = chunk.u16("the time division");
  if (division === 0) chunk.fail("a time division above 0", 4);
  if (division < 0x8000) return { format, numTracks, ticksPerBeat: division };
  const framesPerSecond = 0x100 - (division >> 8);
  const ticksPerFrame = division & 0xff;
  if (!FRAME_RATES.includes(framesPerSecond)) chunk.fail("24, 25, 29 or 30 frames a second", 4);
  if (ticksPerFrame === 0) chunk.fail("at least one tick a frame", 5);
  return { format, numTracks, framesPerSecond, ticksPerFrame };
}

/** Some writers count their tracks short. */
function startsTrack(file: ByteReader): boolean {
  return String.fromCharCode(...file.bytes.subarray(file.offset, file.offset + 4)) === "MTrk";
}

function parseTrack(track: ByteReader, room: number): MidiEvent[] {
  const start = LONE_TRACK_PREFIX.length + 4;
  const lone = new Uint8Array(start + track.bytes.length);
  lone.set(Array.from(LONE_TRACK_PREFIX, (character) => character.charCodeAt(0)));
  lone.set(track.bytes, start);
  checkEvents(track, room, lone.subarray(start));
  new DataView(lone.buffer).setUint32(start - 4, track.offset);
  return parseMidi(lone).tracks[0];
}

/** Reads up to the end of the track. Meta events that are harmless but would upset midi-file are renamed in `copy`. */
function checkEvents(track: ByteReader, room: number, copy: Uint8Array): void {
  let runningStatus = 0;
  for (let count = 0; track.remaining > 0; count++) {
    if (count === room) track.fail(`at most ${LIMITS.scoreEvents} events in all`);
    readQuantity(track, "a delta time");
    const at = track.offset;
    const status = track.u8("an event");
    if (status === META) {
      if (checkMeta(track, copy) === END_OF_TRACK) return;
    } else if (status === 0xf0 || status === 0xf7) {
      track.take(readQuantity(track, "a length"), "the rest of a system exclusive event");
    } else if (status > 0xf0 || (status < 0x80 && runningStatus === 0)) {
      track.fail(`an event's status byte, not ${hex(status, 2)}`, at);
    } else {
      if (status < 0x80) track.offset = at;
      else runningStatus = status;
      checkData(track, runningStatus);
    }
  }
}

function checkMeta(track: ByteReader, copy: Uint8Array): number {
  const at = track.offset;
  const type = track.u8("a meta event's type");
  const data = track.take(readQuantity(track, "a length"), "the rest of a meta event");
  if (type === SET_TEMPO && (data.length !== 3 || data.every((byte) => byte === 0))) {
    track.fail("a tempo of three bytes, above 0", at + 1);
  }
  const isText = type >= 1 && type <= 7;
  const upsets = isText ? data.length > LONGEST_TEXT : META_LENGTHS[type]?.includes(data.length) === false;
  if (upsets) copy[at] = UNASSIGNED_META;
  return type;
}

function checkData(track: ByteReader, status: number): void {
  const count = status >= 0xc0 && status < 0xe0 ? 1 : 2;
  for (let index = 0; index < count; index++) {
    const byte = track.u8("a data byte");
    if (byte >= 0x80) track.fail(`a data byte below 0x80, not ${hex(byte)}`, track.offset - 1);
  }
}

function readQuantity(track: ByteReader, what: string): number {
  let value = 0;
  for (let index = 0; index < 4; index++) {
    const byte = track.u8(what);
    value = (value << 7) | (byte & 0x7f);
    if (byte < 0x80) return value;
  }
  return track.fail(`${what} of at most four bytes`, track.offset - 4);
}
