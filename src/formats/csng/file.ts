import { viewOf } from "../../../common/bytes.js";
import { LIMITS } from "../../../common/errors.js";
import { CHANNEL_COUNT, type Change, type Loop, toSevenBits } from "../../data/score.js";
import { ByteReader } from "../bytes.js";
import { CONTROLLER } from "../midi/controllers.js";
import { readRegion, type SngEvent } from "./region.js";

/** A MusyX song with its regions laid out in time, for one pass. */
export interface Sng {
  tempos: Change[];
  tracks: SngTrack[];
}

export interface SngTrack {
  channel: number;
  /** Each use of a region, with ticks from the start of the song. */
  entries: { tick: number; events: SngEvent[] }[];
  /** Where the last entry gives way to the end or the loop. Often left 0 when there is no loop. */
  endTick: number;
  loop?: Loop & { toEntry: number };
}

const CSNG_MAGIC = 2;
const CSNG_LENGTH_OFFSET = 0x10;
const TRACK_COUNT = 64;
const LOOP_STARTS_OFFSET = 0x14;
const SHORT_HEADER_SIZE = 0x18;
const LONG_HEADER_SIZE = 0x58;
const SECTION_TABLE_OFFSET = 0x54;
const HAS_SECTIONS = 0x80000000;
const HAS_FINE_TEMPO = 0x40000000;
const END_OF_TEMPOS = 0xffffffff;
const END_OF_TRACK = -1;
const LOOP = -2;
const UNSET = 0xff;

/** Neither form has much of a signature, so ask this after the formats that do. */
export function isSng(bytes: Uint8Array): boolean {
  if (bytes.length < 2 * LOOP_STARTS_OFFSET) return false;
  const view = viewOf(bytes);
  const trackIndex = view.getUint32(view.getUint32(0) === CSNG_MAGIC ? CSNG_LENGTH_OFFSET + 4 : 0);
  return trackIndex === SHORT_HEADER_SIZE || trackIndex === LONG_HEADER_SIZE;
}

/** Parses a CSNG file, or the bare SNG that one holds. */
export function parseSng(bytes: Uint8Array): Sng {
  const file = new ByteReader(bytes, "CSNG file");
  if (file.u32("a header") !== CSNG_MAGIC) return new SngParser(new ByteReader(bytes, "SNG file")).parse();
  const size = file.seek(CSNG_LENGTH_OFFSET, "the song's length").u32("the song's length");
  return new SngParser(file.slice(size, `${size} bytes of song`)).parse();
}

class SngParser {
  private readonly trackIndex: number;
  private readonly regionIndex: number;
  private readonly channelMap: number;
  private readonly tempoTable: number;
  private readonly tempoWord: number;
  private readonly regions = new Map<number, SngEvent[]>();
  private room = LIMITS.scoreEvents;

  constructor(private readonly sng: ByteReader) {
    this.trackIndex = this.readOffset("the track index");
    this.regionIndex = this.readOffset("the region index");
    this.channelMap = this.readOffset("the channel map");
    this.tempoTable = sng.u32("the offset of the tempo table");
    this.tempoWord = sng.u32("the initial tempo");
  }

  parse(): Sng {
    const tempos = this.readTempos();
    const tracks: SngTrack[] = [];
    for (let track = 0; track < TRACK_COUNT; track++) {
      const offset = this.sng.seek(this.trackIndex + 4 * track, "the track index").u32(`the offset of track ${track}`);
      if (offset !== 0) tracks.push(this.readTrack(track, offset));
    }
    return { tempos, tracks };
  }

  private readOffset(what: string): number {
    const offset = this.sng.u32(`the offset of ${what}`);
    if (offset < SHORT_HEADER_SIZE || offset >= this.sng.bytes.length) {
      this.sng.fail(`the offset of ${what}, after the header and within the song`, this.sng.offset - 4);
    }
    return offset;
  }

  private readTempos(): Change[] {
    const { sng } = this;
    const tempos = [{ tick: 0, value: this.toBpm(this.tempoWord) }];
    if (this.tempoTable === 0) return tempos;
    for (sng.seek(this.tempoTable, "the tempo table"); ; this.spend()) {
      const tick = sng.u32("the tick of a tempo change");
      if (tick === END_OF_TEMPOS) return tempos;
      if (tick < tempos[tempos.length - 1].tick) sng.fail("tempo changes in order of time", sng.offset - 4);
      if (tick === 0) tempos.pop();
      tempos.push({ tick, value: this.toBpm(sng.u32("a tempo")) });
    }
  }

  /** `word` has just been read. */
  private toBpm(word: number): number {
    const bpm = (word & 0x0fffffff) / (this.tempoWord & HAS_FINE_TEMPO ? 1024 : 1);
    return bpm > 0 ? bpm : this.sng.fail("a tempo above 0", this.sng.offset - 4);
  }

  private readTrack(track: number, offset: number): SngTrack {
    const { sng } = this;
    const channel = this.readNibble(this.channelMap + track, `the channel of track ${track}`);
    const entries: SngTrack["entries"] = [];
    for (let previous = 0; ; this.spend()) {
      const entry = sng.seek(offset + 12 * entries.length, `track ${track}`).slice(12, `an entry of track ${track}`);
      const tick = entry.u32("a tick");
      const region = entry.seek(8, "a region").s16("a region");
      if (region === END_OF_TRACK) return { channel, entries, endTick: tick };
      if (region < LOOP) entry.fail(`a region's number, -1 or -2, not ${region}`, 8);
      if (tick < previous) entry.fail("a track's entries in order of time", 0);
      previous = tick;
      if (region !== LOOP) {
        entries.push({ tick, events: this.placeRegion(entry, tick, region) });
        continue;
      }
      const loop = { start: this.readLoopStart(track, channel), end: tick, toEntry: entry.u16("an entry's number") };
      if (loop.toEntry > entries.length) entry.fail(`a loop to one of the track's ${entries.length} entries`, 10);
      if (loop.end <= loop.start) entry.fail(`a loop that ends after its start at tick ${loop.start}`, 0);
      return { channel, entries, endTick: tick, loop };
    }
  }

  private readLoopStart(track: number, channel: number): number {
    let section = 0;
    if (this.tempoWord & HAS_SECTIONS) {
      const table = this.sng.seek(SECTION_TABLE_OFFSET, "the section table").u32("the offset of the section table");
      section = table === 0 ? channel : this.readNibble(table + track, `the section of track ${track}`);
    }
    return this.sng.seek(LOOP_STARTS_OFFSET + 4 * section, "the loop start").u32("the loop start");
  }

  private readNibble(offset: number, what: string): number {
    const value = this.sng.seek(offset, what).u8(what);
    return value < CHANNEL_COUNT ? value : this.sng.fail(`${what}, from 0 to 15, not ${value}`, offset);
  }

  /** One use of a region, with the entry's own program, volume, transposition and velocity offset. */
  private placeRegion(entry: ByteReader, start: number, region: number): SngEvent[] {
    const events: SngEvent[] = [];
    const transposition = entry.s8("a transposition");
    const velocityOffset = entry.s8("a velocity offset");
    const [program, volume] = entry.seek(4, "a program").take(2, "a program and a volume");
    if (program !== UNSET) events.push({ tick: start, type: "program", program: program & 0x7f });
    if (volume !== UNSET) {
      events.push({ tick: start, type: "controller", controller: CONTROLLER.volume, value: volume & 0x7f });
    }
    for (const event of this.region(region)) {
      this.spend();
      const placed = { ...event, tick: start + event.tick };
      if (placed.type === "note") {
        placed.key = toSevenBits(placed.key + transposition);
        placed.velocity = toSevenBits(placed.velocity + velocityOffset);
      }
      events.push(placed);
    }
    return events;
  }

  private region(number: number): SngEvent[] {
    const known = this.regions.get(number);
    if (known) return known;
    const what = `region ${number}`;
    this.sng.seek(this.regionIndex + 4 * number, `the offset of ${what}`);
    const events = readRegion(this.sng.seek(this.readOffset(what), what), () => this.spend());
    this.regions.set(number, events);
    return events;
  }

  /** Regions are reused, so a small file can stand for any number of events. */
  private spend(): void {
    if (--this.room < 0) this.sng.fail(`at most ${LIMITS.scoreEvents} events in all`);
  }
}
