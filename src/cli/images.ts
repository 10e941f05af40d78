/** Dumps of RDRAM and save states as inputs: their flags, and telling them from other files. */
import { type Command, Option } from "commander";
import type { MemoryImage, TaskHints } from "../evidence/image.js";
import { isMemoryImage } from "../input/memory-image.js";
import { naming } from "./errors.js";
import { type InputFiles, statOf } from "./input-files.js";
import { wholeNumber } from "./options.js";
import { warn } from "./terminal.js";

export interface ImageFlags {
  task?: number;
  dmem?: string;
}

export function addImageOptions(command: Command): Command {
  const options = [
    new Option("--task <address>", "where the OSTask is in RDRAM")
      .argParser(wholeNumber(0, 0xffff_ffff))
      .conflicts("dmem"),
    new Option("--dmem <file>", "a dump of DMEM that holds the OSTask"),
  ];
  for (const option of options)
    command.addOption(option.helpGroup("Which task, in a dump or save state that has several:"));
  return command;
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
