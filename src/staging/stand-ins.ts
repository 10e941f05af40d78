import { viewOf } from "../../common/bytes.js";
import { builtinFont } from "../builtin/font/index.js";
import { FONT_STRUCT_SIZE, KEY_REGIONS } from "../data/font.js";
import type { SampleUse } from "../data/sample-uses.js";
import type { CustomFont, SongSample } from "../data/song.js";
import { BlockWriter } from "../formats/bytes.js";
import { customFontOf } from "../formats/font/custom-font.js";
import { readFont, type SampleRecord } from "../formats/font/read.js";
import type { WrittenFont } from "../formats/font/write.js";

const LOOP_POINTER = 8;
const BOOK_POINTER = 12;
const LOOP_BYTES = { played: 48, unused: 16 };
const BOOK_HEADER_BYTES = 8;

interface StandIn {
  record: SampleRecord;
  tuning: number;
}

function readBuiltin(): Omit<WrittenFont, "samples"> & { samples: SampleRecord[] } {
  const { font, sampleBank, counts } = builtinFont();
  const { samples } = readFont(font, counts, ({ address, size }) => sampleBank.subarray(address, address + size));
  return { font, sampleBank, counts, samples };
}

/** The built-in font, as if a song brought it. */
export function builtinSongFont(): CustomFont {
  return customFontOf(readBuiltin());
}

/** The offset of the sample pointer and tuning that a use stands for. */
function tunedSampleOffset(font: DataView, use: SampleUse): number {
  if (use.kind === "instrument") return font.getUint32(8 + 4 * use.index) + 8 + 8 * KEY_REGIONS.indexOf(use.region);
  if (use.kind === "drum") return font.getUint32(font.getUint32(0) + 4 * use.index) + 4;
  return font.getUint32(4) + FONT_STRUCT_SIZE.effect * use.index;
}

/** Picks the built-in sound in the same slot: most custom fonts begin as a copy of the font that it imitates. */
function standInPicker(records: SampleRecord[]): (use: SampleUse) => StandIn {
  const all = records.flatMap((record) => record.uses.map((use) => ({ record, use, tuning: use.tuning })));
  const regionOf = (use: SampleUse): string => ("region" in use ? use.region : "normal");
  const kinds = (kind: SampleUse["kind"]): typeof all => all.filter(({ use }) => use.kind === kind);
  const byKind = { instrument: kinds("instrument"), drum: kinds("drum"), effect: kinds("effect") };
  return (wanted) => {
    const ofKind = byKind[wanted.kind];
    const inSlot = ofKind.filter(({ use }) => use.index === wanted.index);
    const inRegion = (region: string): StandIn | undefined => inSlot.find(({ use }) => regionOf(use) === region);
    return inRegion(regionOf(wanted)) ?? inRegion("normal") ?? ofKind[wanted.index % ofKind.length];
  };
}

/** Copies a sample's header, loop and code book to the end of another font. Returns the header's new offset. */
function appendSample(target: BlockWriter, source: Uint8Array, { offset, sample }: SampleRecord): number {
  const header = source.slice(offset, offset + FONT_STRUCT_SIZE.sample);
  const view = viewOf(header);
  const move = (pointer: number, size: number): void => {
    const start = view.getUint32(pointer);
    view.setUint32(pointer, target.add(source.subarray(start, start + size)));
  };
  move(LOOP_POINTER, sample.loop ? LOOP_BYTES.played : LOOP_BYTES.unused);
  move(BOOK_POINTER, BOOK_HEADER_BYTES + sample.book.coefficients.byteLength);
  return target.add(header);
}

/** The font with sounds of the built-in font at those places. Its envelopes, ranges and own samples stay. */
export function withStandIns(font: CustomFont, uses: readonly SampleUse[]): CustomFont {
  const builtin = readBuiltin();
  const pick = standInPicker(builtin.samples);
  const patched = Uint8Array.from(font.bytes);
  const writer = new BlockWriter();
  writer.add(patched);
  const added = new Map<SampleRecord, SongSample>();
  for (const use of uses) {
    const { record, tuning } = pick(use);
    const sample = added.get(record) ?? {
      name: "stand-in",
      bytes: record.sample.data,
      headers: [appendSample(writer, builtin.font, record)],
    };
    added.set(record, sample);
    const offset = tunedSampleOffset(viewOf(font.bytes), use);
    viewOf(patched).setUint32(offset, sample.headers[0]);
    viewOf(patched).setFloat32(offset + 4, tuning);
  }
  return { ...font, bytes: writer.toBytes(), samples: [...font.samples, ...added.values()] };
}
