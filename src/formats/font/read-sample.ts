import { CODECS, type CodeBook, FONT_STRUCT_SIZE, type Sample } from "../../data/font.js";
import { ByteReader } from "../bytes.js";
import {
  FRAME_SAMPLES,
  isVadpcm,
  MAX_PREDICTORS,
  MICROCODE_ORDER,
  PREDICTOR_SIZE,
  samplesIn,
} from "../vadpcm/frame.js";

/** Where a sample's header says that its data is. */
export interface SampleLocation {
  /** Of the header in the font. The word at `offset + 4` holds `address`. */
  offset: number;
  /** 0 or 1 for the font's first or second sample bank; with 2 or 3, `address` is absolute. */
  bank: number;
  address: number;
  size: number;
}

/** Gives a sample's bytes, or undefined where they are not at hand. */
export type FetchSampleData = (location: SampleLocation) => Uint8Array | undefined;

export interface SampleHeader extends SampleLocation {
  sample: Sample;
}

export function readHalfwords(reader: ByteReader, count: number, what: string): Int16Array {
  const halfwords = new Int16Array(count);
  for (let i = 0; i < count; i++) halfwords[i] = reader.s16(what);
  return halfwords;
}

/** Reads the sample headers of one font, each once. */
export class SampleReader {
  readonly headers = new Map<number, SampleHeader>();

  constructor(
    private readonly font: Uint8Array,
    private readonly fetchData: FetchSampleData,
  ) {}

  read(offset: number): Sample {
    const header = this.headers.get(offset) ?? this.header(offset);
    this.headers.set(offset, header);
    return header.sample;
  }

  private header(offset: number): SampleHeader {
    const fields = this.at(offset, "a sample header").slice(FONT_STRUCT_SIZE.sample, "a sample header");
    const flags = fields.u32("a sample's codec and size");
    const codecNumber = (flags >>> 28) & 7;
    const codec = CODECS[codecNumber] ?? fields.fail(`a codec from 0 to ${CODECS.length - 1}, not ${codecNumber}`, 0);
    const location = { offset, bank: (flags >>> 26) & 3, address: fields.u32("an address"), size: flags & 0xffffff };
    const extent = this.extent(fields.u32("a loop's offset"), samplesIn(location.size, codec));
    const bookOffset = fields.u32("a code book's offset");

    const book = isVadpcm(codec) ? this.book(bookOffset) : { order: 0, coefficients: new Int16Array() };
    const sample: Sample = { codec, data: this.fetchData(location) ?? new Uint8Array(), book, ...extent };
    if ((flags >>> 25) & 1) sample.preload = true;
    return { ...location, sample };
  }

  private extent(offset: number, storedSamples: number): Pick<Sample, "length" | "loop"> {
    const reader = this.at(offset, "a loop");
    const [start, end, count, length] = ["start", "end", "count", "length"].map((name) =>
      reader.u32(`a loop's ${name}`),
    );
    if (count === 0) return { length: end };
    // A state that the end of the file cuts off costs a click, not the sample.
    const state = new Int16Array(FRAME_SAMPLES);
    state.set(readHalfwords(reader, Math.min(FRAME_SAMPLES, reader.remaining >> 1), "a loop's decoder state"));
    // Only Majora's Mask records the length.
    const isLengthKnown = length >= end && length <= storedSamples;
    return { length: isLengthKnown ? length : Math.max(end, storedSamples), loop: { start, end, count, state } };
  }

  private book(offset: number): CodeBook {
    const reader = this.at(offset, "a code book");
    const declared = 8 * reader.u32("a code book's order") * reader.u32("a code book's predictor count");
    // Community fonts overstate both numbers, even past the end of the file, and play well: to the microcode every
    // predictor is of order 2.
    const whole = Math.floor(Math.min(declared, reader.remaining / 2) / PREDICTOR_SIZE);
    if (whole === 0) reader.fail("a code book with at least one predictor", offset);
    const count = Math.min(whole, MAX_PREDICTORS) * PREDICTOR_SIZE;
    return { order: MICROCODE_ORDER, coefficients: readHalfwords(reader, count, "a code book") };
  }

  private at(offset: number, what: string): ByteReader {
    return new ByteReader(this.font, "Font").seek(offset, what);
  }
}
