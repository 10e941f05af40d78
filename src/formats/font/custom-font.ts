import type { Font, FontCounts } from "../../data/font.js";
import type { CustomFont, SongSample } from "../../data/song.js";
import { type FetchSampleData, type ReadFont, readFont, type SampleRecord } from "./read.js";
import { type WrittenFont, writeFont } from "./write.js";

export const NO_SAMPLE_BANK = 0xff;

/** Where a sample header holds the address of its data. */
export const SAMPLE_ADDRESS_OFFSET = 4;

export function countsOf(font: CustomFont): FontCounts {
  return { instruments: font.instrumentCount, drums: font.drumCount, effects: font.effectCount };
}

/** Reads a song's font with the data of its own samples. `borrow` supplies the game's. */
export function readCustomFont(font: CustomFont, borrow?: FetchSampleData): ReadFont {
  const own = ownSamples(font);
  return readFont(font.bytes, countsOf(font), (location) => own.get(location.offset)?.bytes ?? borrow?.(location));
}

/** The song's samples, by the offsets of their headers. */
export function ownSamples(font: CustomFont): Map<number, SongSample> {
  return new Map(font.samples.flatMap((sample) => sample.headers.map((header) => [header, sample] as const)));
}

/** The samples that the font plays and the song does not bring. */
export function borrowedSamples(font: CustomFont): SampleRecord[] {
  const own = ownSamples(font);
  return readCustomFont(font).samples.filter(({ offset }) => !own.has(offset));
}

/** A font that borrows all its samples from these of the game's banks. */
export function fontWithoutSamples(bytes: Uint8Array, counts: FontCounts, sampleBanks: [number, number]): CustomFont {
  const { instruments: instrumentCount, drums: drumCount, effects: effectCount } = counts;
  return { source: "custom", bytes, instrumentCount, drumCount, effectCount, sampleBanks, samples: [] };
}

/** A written font as a song's own. */
export function customFontOf({ font, sampleBank, counts, samples }: WrittenFont): CustomFont {
  const byAddress = new Map<number, SongSample>();
  for (const { sample, offset, address } of samples) {
    const bytes = sampleBank.subarray(address, address + sample.data.length);
    const known = byAddress.get(address) ?? { name: `sample${byAddress.size}`, bytes, headers: [] };
    // Equal samples are written as one header.
    if (!known.headers.includes(offset)) known.headers.push(offset);
    byAddress.set(address, known);
  }
  return { ...fontWithoutSamples(font, counts, [1, NO_SAMPLE_BANK]), samples: [...byAddress.values()] };
}

/** A font and its samples, for a song to bring. */
export function customFont(font: Font): CustomFont {
  return customFontOf(writeFont(font));
}

/** Whether a sample has only the number that `customFontOf` gave it. */
export function isUnnamed({ name }: SongSample): boolean {
  return /^sample\d+\b/.test(name);
}
