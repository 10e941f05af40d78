import { fromBase64 } from "../../../common/bytes.js";
import type { Drum, Font, Instrument } from "../../data/font.js";
import type { CustomFont } from "../../data/song.js";
import { customFontOf } from "../../formats/font/custom-font.js";
import { type ReadFont, readFont } from "../../formats/font/read.js";
import type { WrittenFont } from "../../formats/font/write.js";
import { BUILTIN_FONT, NAMES_BY_MARK } from "./font.generated.js";
import { soundMark } from "./slots.js";

/** A font that was synthesised when the project was built: its bytes as a cartridge holds them, and what they say. */
export interface UnpackedFont extends Omit<WrittenFont, "samples">, Pick<ReadFont, "samples"> {
  model: Font;
}

export function unpackFont(packed: typeof BUILTIN_FONT): UnpackedFont {
  const [font, sampleBank] = [packed.font, packed.sampleBank].map(fromBase64);
  const read = readFont(font, packed.counts, ({ address, size }) => sampleBank.subarray(address, address + size));
  return { font, sampleBank, counts: { ...packed.counts }, samples: read.samples, model: read.font };
}

export const builtinFont = (): UnpackedFont => unpackFont(BUILTIN_FONT);

/** The built-in font as a model, to list it or to take some of its sounds. */
export const builtinFontModel = (): Font => builtinFont().model;

/** The built-in font, as if a song brought it. */
export const builtinSongFont = (): CustomFont => customFontOf(builtinFont());

/** The name of an instrument or drum that is one of the built-in font's, or was copied from it. */
export function builtinName(sound: Instrument | Drum): string | undefined {
  const { decayIndex } = sound;
  return NAMES_BY_MARK["pan" in sound ? soundMark(sound, decayIndex, sound.pan) : soundMark(sound.normal, decayIndex)];
}
