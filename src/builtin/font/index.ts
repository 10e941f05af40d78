import type { Font } from "../../data/font.js";
import { readFont } from "../../formats/font/read.js";
import type { WrittenFont } from "../../formats/font/write.js";
import { COUNTS, FONT_BASE64, SAMPLE_BANK_BASE64 } from "./font.generated.js";

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** The built-in font as a cartridge holds it. It is synthesised when the project is built. */
export function builtinFont(): Omit<WrittenFont, "samples"> {
  return { font: fromBase64(FONT_BASE64), sampleBank: fromBase64(SAMPLE_BANK_BASE64), counts: { ...COUNTS } };
}

/** The built-in font as a model, to list it or to take some of its sounds. */
export function builtinFontModel(): Font {
  const { font, sampleBank, counts } = builtinFont();
  return readFont(font, counts, ({ address, size }) => sampleBank.subarray(address, address + size)).font;
}
