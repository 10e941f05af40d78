import { InputError } from "../../../common/errors.js";
import { MAX_INSTRUMENTS } from "../../../driver/index.js";
import {
  type Drum,
  ENVELOPE_COMMAND,
  type Envelope,
  type EnvelopePoint,
  FONT_STRUCT_SIZE,
  type Font,
  type FontCounts,
  HIGHEST_NOTE,
  type Instrument,
  type TunedSample,
} from "../../data/font.js";
import { type SampleUse, sampleUses } from "../../data/sample-uses.js";
import { ByteReader } from "../bytes.js";
import { type FetchSampleData, type SampleHeader, SampleReader } from "./read-sample.js";

export type { FetchSampleData } from "./read-sample.js";

export interface SampleRecord extends SampleHeader {
  uses: SampleUse[];
}

export interface ReadFont {
  font: Font;
  /** Every sample that the font plays, in order of first use. */
  samples: SampleRecord[];
  /** Every envelope, by its offset in the font. */
  envelopes: Map<number, Envelope>;
  /** One line for each entry that was broken and left out, such as "drum 3: Font: at offset …". */
  problems: string[];
}

/** The driver indexes an envelope with one byte. */
const MAX_ENVELOPE_POINTS = 256;

class FontReader {
  readonly problems: string[] = [];
  readonly envelopes = new Map<number, Envelope>();
  readonly samples: SampleReader;

  constructor(
    private readonly bytes: Uint8Array,
    fetchData: FetchSampleData,
  ) {
    this.samples = new SampleReader(bytes, fetchData);
  }

  instruments(count: number): Font["instruments"] {
    return this.list("instrument", 8, Math.min(count, MAX_INSTRUMENTS), 4, (entry, name) => {
      const offset = entry.u32("an instrument's offset");
      return offset === 0 ? undefined : this.instrument(offset, name);
    });
  }

  drums(count: number): Font["drums"] {
    return this.list("drum", this.listOffset("drum", 0, count), count, 4, (entry) => {
      const offset = entry.u32("a drum's offset");
      return offset === 0 ? undefined : this.drum(offset);
    });
  }

  effects(count: number): Font["effects"] {
    return this.list("effect", this.listOffset("effect", 4, count), count, FONT_STRUCT_SIZE.effect, (entry) =>
      this.tunedSample(entry),
    );
  }

  private listOffset(kind: string, headerOffset: number, count: number): number {
    if (count === 0) return 0;
    const what = `the offset of the ${kind} list`;
    return this.attempt(`${kind} list`, () => this.at(headerOffset, what).u32(what)) ?? 0;
  }

  private list<T>(
    kind: string,
    offset: number,
    count: number,
    entrySize: number,
    read: (entry: ByteReader, name: string) => T | undefined,
  ): (T | undefined)[] {
    if (offset === 0) return [];
    const present = Math.max(0, Math.min(count, Math.floor((this.bytes.length - offset) / entrySize)));
    if (present < count) this.problems.push(`${kind} list: the font ends after ${present} of its ${count} entries`);
    return Array.from({ length: present }, (_, index) => {
      const name = `${kind} ${index}`;
      return this.attempt(name, () => read(this.at(offset + index * entrySize, name), name));
    });
  }

  private instrument(offset: number, name: string): Instrument {
    const fields = this.at(offset, "an instrument").slice(FONT_STRUCT_SIZE.instrument, "an instrument");
    const [, lowestNormalNote, highestNormalNote, decayIndex] = fields.take(4, "an instrument's settings");
    const envelope = this.envelope(fields.u32("an envelope's offset"));
    const [low, normal, high] = [0, 1, 2].map(() => fields.slice(8, "a key region"));
    const instrument: Instrument = {
      envelope,
      decayIndex,
      lowestNormalNote,
      highestNormalNote,
      normal: this.requiredSample(normal),
    };
    // An unused region may hold anything: the driver does not look at it.
    if (lowestNormalNote !== 0) instrument.low = this.attempt(`${name} (low notes)`, () => this.tunedSample(low));
    if (highestNormalNote < HIGHEST_NOTE) {
      instrument.high = this.attempt(`${name} (high notes)`, () => this.tunedSample(high));
    }
    return instrument;
  }

  private drum(offset: number): Drum {
    const fields = this.at(offset, "a drum").slice(FONT_STRUCT_SIZE.drum, "a drum");
    const [decayIndex, pan] = fields.take(4, "a drum's settings");
    const tuned = this.requiredSample(fields);
    return { ...tuned, decayIndex, pan, envelope: this.envelope(fields.u32("an envelope's offset")) };
  }

  private requiredSample(fields: ByteReader): TunedSample {
    const start = fields.offset;
    return this.tunedSample(fields) ?? fields.fail("a sample's offset, not 0", start);
  }

  private tunedSample(fields: ByteReader): TunedSample | undefined {
    const offset = fields.u32("a sample's offset");
    const tuning = fields.f32("a tuning");
    return offset === 0 ? undefined : { sample: this.samples.read(offset), tuning };
  }

  private envelope(offset: number): Envelope {
    const known = this.envelopes.get(offset);
    if (known) return known;
    const reader = this.at(offset, "an envelope");
    const points: EnvelopePoint[] = [];
    // A jump can lead past the command that would otherwise be the last point.
    for (let needed = 1; points.length < Math.min(needed, MAX_ENVELOPE_POINTS); ) {
      const point = { delay: reader.s16("an envelope's delay"), value: reader.s16("an envelope's level") };
      points.push(point);
      if (point.delay === ENVELOPE_COMMAND.goTo) needed = Math.max(needed, point.value + 1);
      else if (point.delay > 0) needed = Math.max(needed, points.length + 1);
    }
    this.envelopes.set(offset, points);
    return points;
  }

  private at(offset: number, what: string): ByteReader {
    return new ByteReader(this.bytes, "Font").seek(offset, what);
  }

  private attempt<T>(name: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push(`${name}: ${error.message}`);
      return undefined;
    }
  }
}

/** Reads an unrelocated font. It never throws: a broken entry is reported and the rest are kept. */
export function readFont(
  bytes: Uint8Array,
  counts: FontCounts,
  fetchData: FetchSampleData = () => undefined,
): ReadFont {
  const reader = new FontReader(bytes, fetchData);
  const font: Font = {
    instruments: reader.instruments(counts.instruments),
    drums: reader.drums(counts.drums),
    effects: reader.effects(counts.effects),
  };
  const headers = new Map([...reader.samples.headers.values()].map((header) => [header.sample, header]));
  const samples = [...sampleUses(font)].flatMap(([sample, uses]) => {
    const header = headers.get(sample);
    return header ? [{ ...header, uses }] : [];
  });
  return { font, samples, envelopes: reader.envelopes, problems: reader.problems };
}
