import type { FontLabel } from "../../harness/diagnostics/sounds.js";
import { type Codec, type Envelope, KEY_REGIONS, type KeyRegion, type TunedSample } from "../data/font.js";
import { describeUse } from "../data/sample-uses.js";
import type { SongSample } from "../data/song.js";
import type { ReadFont } from "../formats/font/read.js";

/** `sample` is an index into the font's `samples`, as `envelope` is into its `envelopes`. */
type SoundListing = {
  sample: number;
  tuning: number;
};

export interface InstrumentListing {
  id: number;
  name?: string;
  envelope: number;
  decayIndex: number;
  lowestNormalNote: number;
  highestNormalNote: number;
  regions: (SoundListing & { region: KeyRegion })[];
}

export interface SampleListing {
  id: number;
  /** The file that a song brings it in. */
  name?: string;
  /** "game" where the font takes it from the game's sample banks. */
  source: "song" | "game";
  /** Whether its data is at hand. */
  available: boolean;
  codec: Codec;
  /** In bytes. */
  size: number;
  /** In decoded samples. */
  length: number;
  /** As its header gives it. */
  address: number;
  loop?: { start: number; end: number; count: number };
  usedBy: string[];
}

/** Empty slots are left out. */
export interface FontContents {
  instruments: InstrumentListing[];
  drums: (SoundListing & { id: number; name?: string; pan: number; envelope: number; decayIndex: number })[];
  effects: (SoundListing & { id: number })[];
  envelopes: { id: number; offset: number; points: Envelope }[];
  samples: SampleListing[];
  /** Entries that could not be read. */
  problems: string[];
}

function listSamples({ samples }: ReadFont, own: ReadonlyMap<number, SongSample>): SampleListing[] {
  return samples.map(({ offset, address, size, sample, uses }, id) => {
    const file = own.get(offset);
    const { codec, length, loop } = sample;
    return {
      id,
      ...(file && { name: file.name }),
      source: file ? "song" : "game",
      available: sample.data.length > 0,
      codec,
      // Songs often leave a wrong size in the header, which the driver does not use when it streams.
      size: file?.bytes.length ?? size,
      length,
      address,
      ...(loop && { loop: { start: loop.start, end: loop.end, count: loop.count } }),
      usedBy: uses.map(describeUse),
    };
  });
}

function filled<T, Listed>(slots: (T | undefined)[], list: (item: T, id: number) => Listed): Listed[] {
  return slots.flatMap((item, id) => (item ? [list(item, id)] : []));
}

/** A font as plain data. `own` holds the samples that a song brings, by the offsets of their headers. */
export function listFont(
  read: ReadFont,
  label: FontLabel,
  own: ReadonlyMap<number, SongSample> = new Map(),
): FontContents {
  const envelopes = [...read.envelopes].map(([offset, points], id) => ({ id, offset, points }));
  const envelopeIds = new Map(envelopes.map(({ id, points }) => [points, id]));
  const sampleIds = new Map(read.samples.map(({ sample }, id) => [sample, id]));
  const envelopeId = (envelope: Envelope): number => envelopeIds.get(envelope) ?? -1;
  const sound = ({ sample, tuning }: TunedSample): SoundListing => ({ sample: sampleIds.get(sample) ?? -1, tuning });
  return {
    instruments: filled(read.font.instruments, (instrument, id) => ({
      id,
      name: label.instruments[id],
      envelope: envelopeId(instrument.envelope),
      decayIndex: instrument.decayIndex,
      lowestNormalNote: instrument.lowestNormalNote,
      highestNormalNote: instrument.highestNormalNote,
      regions: KEY_REGIONS.flatMap((region) => (instrument[region] ? [{ region, ...sound(instrument[region]) }] : [])),
    })),
    drums: filled(read.font.drums, (drum, id) => ({
      id,
      name: label.drums[id],
      ...sound(drum),
      pan: drum.pan,
      envelope: envelopeId(drum.envelope),
      decayIndex: drum.decayIndex,
    })),
    effects: filled(read.font.effects, (effect, id) => ({ id, ...sound(effect) })),
    envelopes,
    samples: listSamples(read, own),
    problems: read.problems,
  };
}

/** What is known of a font that is not at hand. Empty slots are left out. */
export interface FontNames {
  instruments: { id: number; name: string }[];
  drums: { id: number; name: string }[];
}

export function listNames(label: FontLabel): FontNames {
  const [instruments, drums] = [label.instruments, label.drums].map((names) =>
    filled(names, (name, id) => ({ id, name })),
  );
  return { instruments, drums };
}
