import { zlibSync } from "fflate";
import { concatBytes, crc32, word } from "../../../common/bytes.js";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const EIGHT_BIT_INDEXED = Uint8Array.of(8, 3, 0, 0, 0);

export interface IndexedImage {
  width: number;
  height: number;
  /** Row by row from the top, an index into the palette for each pixel. */
  pixels: Uint8Array;
}

/** `palette` holds red, green and blue for each index. */
export function pngDataUrl({ width, height, pixels }: IndexedImage, palette: Uint8Array): string {
  // Each row starts with its filter type, 0 for none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const file = concatBytes([
    SIGNATURE,
    chunk("IHDR", concatBytes([word(width), word(height), EIGHT_BIT_INDEXED])),
    chunk("PLTE", palette),
    chunk("IDAT", zlibSync(rows)),
    chunk("IEND", new Uint8Array(0)),
  ]);
  return `data:image/png;base64,${btoa(Array.from(file, (byte) => String.fromCharCode(byte)).join(""))}`;
}

function chunk(tag: string, body: Uint8Array): Uint8Array {
  const tagged = concatBytes([new TextEncoder().encode(tag), body]);
  return concatBytes([word(body.length), tagged, word(crc32(tagged))]);
}
