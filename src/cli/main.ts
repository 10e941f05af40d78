#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { describeFailure } from "../pool/job.js";
import { withExamples } from "./options.js";
import { EXIT, fail, printable, raiseExitStatus, tolerateClosedPipes } from "./terminal.js";

const MANIFEST_URL = new URL("../../package.json", import.meta.url);

type Load = () => Promise<{ define(command: Command): void }>;

/** Each file holds a command's flags, its action and, if it runs on the pool, its job. */
const COMMANDS: readonly [name: string, description: string, load: Load][] = [
  ["render", "play songs, ROM sequences or captures, and write the sound as WAV", () => import("./commands/render.js")],
  [
    "record",
    "run the inputs of captures, and write new captures of this emulator's behaviour",
    () => import("./commands/record.js"),
  ],
  [
    "verify",
    "check captures, another emulator's memory dumps or a ROM's microcode, and name the first difference",
    () => import("./commands/verify.js"),
  ],
  ["compare", "find the first difference between two captures or two WAV files", () => import("./commands/compare.js")],
  ["trace", "print register accesses, commands, scripts and loads as they happen", () => import("./commands/trace.js")],
  [
    "check",
    "play songs through the driver, and say what will go wrong with them in the game",
    () => import("./commands/check.js"),
  ],
  ["inspect", "list the sequences, fonts, instruments and samples of an input", () => import("./commands/inspect.js")],
  [
    "extract",
    "write out an input's sequences, its samples as WAV and AIFC, and its fonts as SoundFont 2",
    () => import("./commands/extract.js"),
  ],
  [
    "convert",
    "convert music or a sound to the format that the output's extension names",
    () => import("./commands/convert.js"),
  ],
  ["play", "serve the web player on this machine, until Ctrl-C", () => import("./commands/play.js")],
];

/** For a quick start, only the command that `args` names is loaded. */
async function createProgram(args: string[]): Promise<Command> {
  const named = args.find((arg) => arg !== "help" && !arg.startsWith("-"));
  const { version, description } = JSON.parse(readFileSync(MANIFEST_URL, "utf8"));
  const program = new Command("n64-audio")
    .description(description)
    .version(version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .exitOverride()
    .showHelpAfterError("(add --help for usage and examples)")
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) });
  for (const [name, description, load] of COMMANDS) {
    const command = program.command(name).description(description);
    if (name === named) (await load()).define(command);
  }
  return withExamples(program, "render --demo -o demo.wav", "verify captures/oot", "help render").addHelpText(
    "after",
    "\nExit status: 0 success, 1 a difference or a finding, 2 bad input or usage.",
  );
}

tolerateClosedPipes();
try {
  await (await createProgram(process.argv.slice(2))).parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) fail(describeFailure(error));
  else if (error.exitCode !== 0) raiseExitStatus(EXIT.badInput);
}
