/** What the commands share, so that a flag means the same in each. */
import { type Command, Option } from "commander";
import { wholeNumber } from "./flag-values.js";

const MAX_JOBS = 256;

export function addOptions(command: Command, options: Option[]): Command {
  for (const option of options) command.addOption(option);
  return command;
}

/** Puts options under one heading of the help. */
export function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export function numberOption(flags: string, description: string, min: number, max: number): Option {
  return new Option(flags, description).argParser(wholeNumber(min, max));
}

/** Each example is a command line without the program's name. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  n64-audio ${line}`).join("\n")}`);
}

export function jobsOption(): Option {
  return numberOption(
    "-j, --jobs <count>",
    "how many inputs to work on at once (default: one for each core)",
    1,
    MAX_JOBS,
  );
}

/** Where a worker finds a command's module, whose default export is its job. This holds in the bundle too. */
export function jobUrl(command: string): URL {
  return new URL(`./commands/${command}.js`, import.meta.url);
}
