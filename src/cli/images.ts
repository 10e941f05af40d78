/** Dumps of RDRAM and save states as inputs: their flags, and telling them from other files. */
import { type Command, Option } from "commander";
import { InputError } from "../../common/errors.js";
import type { MemoryImage, TaskHints } from "../evidence/image.js";
import { hasSaveStateName } from "../formats/extensions.js";
import { isSaveState, RDRAM_SIZES } from "../formats/save-state.js";
import type { InputFile } from "../input/entry.js";
import { formatOf } from "../input/formats.js";
import { naming } from "./errors.js";
import { wholeNumber } from "./flag-values.js";
import { type InputFiles, statOf } from "./input-files.js";
import { addOptions, group } from "./options.js";
import { warn } from "./terminal.js";

export interface ImageFlags {
  task?: number;
  dmem?: string;
}

export function addImageOptions(command: Command): Command {
  const options = group("Which task, in a dump or save state that has several:", [
    new Option("--task <address>", "where the OSTask is in RDRAM").argParser(parseAddress).conflicts("dmem"),
    new Option("--dmem <file>", "a dump of DMEM that holds the OSTask"),
  ]);
  return addOptions(command, options);
}

/** Debuggers print a virtual address as eight hex digits with no prefix. In decimal that would be far outside RDRAM. */
function parseAddress(text: string): number {
  return wholeNumber(0, 0xffff_ffff)(/^[8a][\da-f]{7}$/i.test(text) ? `0x${text}` : text);
}

export function readHints({ task, dmem }: ImageFlags, inputs: InputFiles): TaskHints {
  return { task, dmem: dmem === undefined ? undefined : inputs.read(dmem) };
}

/** Undefined if `path` is something else. A pipe can be read only once, so it is left to the other readers. */
export async function imageAt(path: string, flags: ImageFlags, inputs: InputFiles): Promise<MemoryImage | undefined> {
  const bytes = statOf(path)?.isFile() ? await naming(path, () => inputs.read(path)) : undefined;
  if (!bytes || !isMemoryImage({ name: path, bytes })) {
    if (flags.task !== undefined || flags.dmem)
      warn(`${path} is no dump or save state, so --task and --dmem are ignored`);
    return undefined;
  }
  const { openImage } = await import("../evidence/image.js");
  return naming(path, () => openImage(bytes, readHints(flags, inputs)));
}

const DUMP_NAME = /\.(rdram|ram|mem|dmp|dump|bin(?=\.gz))(\.gz)?$/i;
/** These could be anything, but a large one that is nothing else is likeliest a dump that was cut short. */
const GENERAL_NAME = /\.(bin|raw)$/i;
const LARGE_BYTES = 1 << 16;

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
