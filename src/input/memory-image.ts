/** Tells a dump of RDRAM or a save state from the files that can be played. */
import { InputError } from "../../common/errors.js";
import { hasSaveStateName } from "../formats/extensions.js";
import { isSaveState, RDRAM_SIZES } from "../formats/save-state.js";
import type { InputFile } from "./entry.js";
import { formatOf } from "./formats.js";

const DUMP_NAME = /\.(rdram|ram|mem|dmp|dump)$/i;
/** These could be anything, but a large one that is nothing else is likeliest a dump that was cut short. */
const GENERAL_NAME = /\.(bin|raw)$/i;
const LARGE_BYTES = 1 << 20;

/** A damaged one is still known by its name, so that the message is about the right thing. */
export function isMemoryImage(file: InputFile): boolean {
  const { name, bytes } = file;
  if (isSaveState(bytes) || hasSaveStateName(name) || DUMP_NAME.test(name)) return true;
  const mayBeDump = RDRAM_SIZES.includes(bytes.length) || (GENERAL_NAME.test(name) && bytes.length >= LARGE_BYTES);
  return mayBeDump && !isPlayable(file);
}

function isPlayable(file: InputFile): boolean {
  try {
    formatOf(file);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
