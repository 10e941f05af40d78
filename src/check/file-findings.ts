import { NAMES_NO_FONT } from "../formats/containers/bare.js";
import { NOT_ITS_OWN_SOUND } from "../formats/m64/song.js";
import { isAboutChoice } from "../input/overruled.js";
import { type Finding, finding } from "./finding.js";

/** What to do about a reader's warning that finds no fault with the file. */
function harmlessAdvice(warning: string): string | undefined {
  if (warning.startsWith(NAMES_NO_FONT)) return "Give --font N to check it with the font that it is written for.";
  if (warning === NOT_ITS_OWN_SOUND) return "Give --font N to check it with one of Ocarina of Time's fonts.";
  return isAboutChoice(warning) ? "Leave the flag out for this input." : undefined;
}

/** The warnings from reading a file, as findings. */
export function irregular(warnings: readonly string[]): Finding[] {
  return warnings.map((warning) => {
    const advice = harmlessAdvice(warning);
    return finding("irregular-file", warning, advice ? { severity: "info", advice } : {});
  });
}
