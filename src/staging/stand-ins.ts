// Puts stand-ins into a font that borrows the game's samples.

import { viewOf } from "../../common/bytes.js";
import type { GameId } from "../../driver/index.js";
import { builtinFont } from "../builtin/font/index.js";
import { effectLike, recognise, type StandIn, standInFor } from "../builtin/stand-ins/index.js";
import { FONT_STRUCT_SIZE, KEY_REGIONS } from "../data/font.js";
import type { SampleUse } from "../data/sample-uses.js";
import type { CustomFont, SongSample } from "../data/song.js";
import { BlockWriter } from "../formats/bytes.js";
import type { SampleRecord } from "../formats/font/read.js";

/** Chooses what plays at one of the places that use a borrowed sample. */
type Picker = (borrowed: SampleRecord, use: SampleUse) => StandIn;

const LOOP_POINTER = 8;
const BOOK_POINTER = 12;
const LOOP_BYTES = { played: 48, unused: 16 };
const BOOK_HEADER_BYTES = 8;

/** One stand-in for each sample, at the pitch that its tuning asks for. */
export function bySample(game: GameId, { sampleBanks }: CustomFont): Picker {
  return (borrowed, { tuning }) =>
    standInFor(recognise(game, sampleBanks, borrowed) ?? effectLike(borrowed.sample), tuning);
}

/** As the first release chose, for its snapshots: the built-in font's sound in the same slot, at that sound's tuning. */
export function bySlot(): Picker {
  const { font, samples } = builtinFont();
  const all = samples.flatMap((record) => record.uses.map((use) => ({ font, record, use, tuning: use.tuning })));
  const regionOf = (use: SampleUse): string => ("region" in use ? use.region : "normal");
  return (_, wanted) => {
    const ofKind = all.filter(({ use }) => use.kind === wanted.kind);
    const inSlot = ofKind.filter(({ use }) => use.index === wanted.index);
    const inRegion = (region: string): StandIn | undefined => inSlot.find(({ use }) => regionOf(use) === region);
    return inRegion(regionOf(wanted)) ?? inRegion("normal") ?? ofKind[wanted.index % ofKind.length];
  };
}

/** The offset of the sample pointer and tuning that a use stands for. */
function tunedSampleOffset(font: DataView, use: SampleUse): number {
  if (use.kind === "instrument") return font.getUint32(8 + 4 * use.index) + 8 + 8 * KEY_REGIONS.indexOf(use.region);
  if (use.kind === "drum") return font.getUint32(font.getUint32(0) + 4 * use.index) + 4;
  return font.getUint32(4) + FONT_STRUCT_SIZE.effect * use.index;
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

/** The font with stand-ins for those samples. Its envelopes, key ranges and own samples stay. */
export function withStandIns(font: CustomFont, borrowed: readonly SampleRecord[], pick: Picker): CustomFont {
  const patched = Uint8Array.from(font.bytes);
  const writer = new BlockWriter();
  writer.add(patched);
  const added = new Map<SampleRecord, SongSample>();
  for (const original of borrowed) {
    for (const use of original.uses) {
      const { font: source, record, tuning } = pick(original, use);
      const sample = added.get(record) ?? {
        name: "stand-in",
        bytes: record.sample.data,
        headers: [appendSample(writer, source, record)],
      };
      added.set(record, sample);
      const offset = tunedSampleOffset(viewOf(font.bytes), use);
      viewOf(patched).setUint32(offset, sample.headers[0]);
      viewOf(patched).setFloat32(offset + 4, tuning);
    }
  }
  return { ...font, bytes: writer.toBytes(), samples: [...font.samples, ...added.values()] };
}
