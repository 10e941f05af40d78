import { InputError } from "../../../common/errors.js";
import { MAX_INSTRUMENTS } from "../../../driver/index.js";
import {
  CODECS,
  type CodeBook,
  type Drum,
  type Envelope,
  type Font,
  type FontCounts,
  HIGHEST_NOTE,
  type Instrument,
  type Sample,
  type TunedSample,
} from "../../data/font.js";
import { sampleUses } from "../../data/sample-uses.js";
import { BlockWriter } from "../bytes.js";

/** Where one sample went. */
export interface WrittenSample {
  sample: Sample;
  /** Of its header in the font. The word at `offset + 4` holds `address`. */
  offset: number;
  /** Of its data in the sample bank. */
  address: number;
}

/** A font as a cartridge holds it. Both files are a multiple of 16 bytes long. */
export interface WrittenFont {
  font: Uint8Array;
  sampleBank: Uint8Array;
  counts: FontCounts;
  samples: WrittenSample[];
}

/** The RSP's DMA needs 8 bytes for books and loop states, and the driver fetches sample data in lines of 16. */
const DMA_ALIGNMENT = 16;
export const MAX_SAMPLE_BYTES = 0xffffff;
const PRELOAD_BIT = 1 << 25;

const aligned = (size: number, alignment: number): number => Math.ceil(size / alignment) * alignment;
const pair = (high: number, low: number): number => (high << 16) | (low & 0xffff);
const floatBits = (value: number): number => new Int32Array(Float32Array.of(value).buffer)[0];

function pairs(halves: Int16Array): number[] {
  return Array.from({ length: halves.length / 2 }, (_, i) => pair(halves[2 * i], halves[2 * i + 1]));
}

/** Lays out structures as 32-bit words, giving equal structures of one kind the same place. */
class FontLayout {
  readonly words: number[];
  private readonly placed = new Map<string, number>();

  constructor(headerWords: number) {
    this.words = new Array(headerWords).fill(0);
  }

  place(kind: string, words: readonly number[], alignment = 4): number {
    const key = `${kind} ${words}`;
    let offset = this.placed.get(key);
    if (offset === undefined) {
      offset = aligned(4 * this.words.length, alignment);
      while (4 * this.words.length < offset) this.words.push(0);
      for (const word of words) this.words.push(word);
      this.placed.set(key, offset);
    }
    return offset;
  }

  toBytes(): Uint8Array {
    const view = new DataView(new ArrayBuffer(aligned(4 * this.words.length, DMA_ALIGNMENT)));
    for (const [index, word] of this.words.entries()) view.setInt32(4 * index, word);
    return new Uint8Array(view.buffer);
  }
}

function bookWords({ order, coefficients }: CodeBook): number[] {
  return [order, order > 0 ? coefficients.length / (8 * order) : 0, ...pairs(coefficients)];
}

function loopWords({ loop, length }: Sample): number[] {
  return loop ? [loop.start, loop.end, loop.count, length, ...pairs(loop.state)] : [0, length, 0, 0];
}

function placeSample(layout: FontLayout, sample: Sample, address: number): number {
  const size = sample.data.length;
  if (size === 0 || size > MAX_SAMPLE_BYTES) {
    throw new InputError(`A font's sample must hold 1 to ${MAX_SAMPLE_BYTES} bytes, but one has ${size}`);
  }
  const flags = (CODECS.indexOf(sample.codec) << 28) | (sample.preload ? PRELOAD_BIT : 0);
  const book = layout.place("book", bookWords(sample.book), DMA_ALIGNMENT);
  const loop = layout.place("loop", loopWords(sample), DMA_ALIGNMENT);
  return layout.place("sample", [flags | size, address, loop, book], DMA_ALIGNMENT);
}

function placeSamples(layout: FontLayout, font: Font): Pick<WrittenFont, "samples" | "sampleBank"> {
  const addresses = new Map<Uint8Array, number>();
  const bank = new BlockWriter();
  const samples = [...sampleUses(font).keys()].map((sample): WrittenSample => {
    const address = addresses.get(sample.data) ?? bank.add(sample.data);
    addresses.set(sample.data, address);
    return { sample, address, offset: placeSample(layout, sample, address) };
  });
  return { samples, sampleBank: bank.toBytes() };
}

function countsOf(font: Font): FontCounts {
  const counts = { instruments: font.instruments.length, drums: font.drums.length, effects: font.effects.length };
  const limits: FontCounts = { instruments: MAX_INSTRUMENTS, drums: 0xff, effects: 0xffff };
  for (const list of ["instruments", "drums", "effects"] as const) {
    if (counts[list] > limits[list]) {
      throw new InputError(`A font holds at most ${limits[list]} ${list}, but this one has ${counts[list]}`);
    }
  }
  return counts;
}

/** Writes an unrelocated font whose sample addresses count from the start of its own sample bank. */
export function writeFont(font: Font): WrittenFont {
  const counts = countsOf(font);
  const layout = new FontLayout(2 + counts.instruments);
  const { samples, sampleBank } = placeSamples(layout, font);
  const offsets = new Map(samples.map(({ sample, offset }) => [sample, offset]));

  const tunedWords = (tuned: TunedSample | undefined): number[] =>
    tuned ? [offsets.get(tuned.sample) ?? 0, floatBits(tuned.tuning)] : [0, 0];
  const placeEnvelope = (envelope: Envelope): number =>
    layout.place(
      "envelope",
      envelope.map(({ delay, value }) => pair(delay, value)),
    );
  const placeInstrument = ({ low, normal, high, ...instrument }: Instrument): number => {
    // The driver follows a region's pointer whenever the range leaves room for the region.
    const lowest = low ? instrument.lowestNormalNote : 0;
    const highest = high ? instrument.highestNormalNote : HIGHEST_NOTE;
    const settings = (lowest << 16) | (highest << 8) | instrument.decayIndex;
    const regions = [low, normal, high].flatMap(tunedWords);
    return layout.place("instrument", [settings, placeEnvelope(instrument.envelope), ...regions]);
  };
  const placeDrum = (drum: Drum): number =>
    layout.place("drum", [
      (drum.decayIndex << 24) | (drum.pan << 16),
      ...tunedWords(drum),
      placeEnvelope(drum.envelope),
    ]);

  font.instruments.forEach((instrument, index) => {
    if (instrument) layout.words[2 + index] = placeInstrument(instrument);
  });
  const drumList = Array.from(font.drums, (drum) => (drum ? placeDrum(drum) : 0));
  if (counts.drums > 0) layout.words[0] = layout.place("drums", drumList);
  if (counts.effects > 0) layout.words[1] = layout.place("effects", Array.from(font.effects).flatMap(tunedWords));
  return { font: layout.toBytes(), sampleBank, counts, samples };
}
