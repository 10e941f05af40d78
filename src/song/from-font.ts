import type { Font } from "../formats/font/model.js";
import { writeFont } from "../formats/font/write.js";
import { customFontOf } from "./custom-font.js";
import type { CustomFont } from "./song.js";

/** A font and its samples, for a song to bring. */
export function customFont(font: Font): CustomFont {
  return customFontOf(writeFont(font));
}
