#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { describeFailure } from "../pool/job.js";
import { addCheck } from "./commands/check.js";
import { addCompare } from "./commands/compare.js";
import { addConvert } from "./commands/convert.js";
import { addExtract } from "./commands/extract.js";
import { addInspect } from "./commands/inspect.js";
import { addPlay } from "./commands/play.js";
import { addRecord } from "./commands/record.js";
import { addRender } from "./commands/render.js";
import { addTrace } from "./commands/trace.js";
import { addVerify } from "./commands/verify.js";
import { withExamples } from "./options.js";
import { MANIFEST_URL } from "./places.js";
import { EXIT, fail, printable, raiseExitStatus, tolerateClosedPipes } from "./terminal.js";

const COMMANDS = [
  addRender,
  addRecord,
  addVerify,
  addCompare,
  addTrace,
  addCheck,
  addInspect,
  addExtract,
  addConvert,
  addPlay,
];

function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(MANIFEST_URL, "utf8"));
  const program = new Command("n64-audio")
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError("(add --help for usage and examples)")
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) });
  for (const add of COMMANDS) add(program);
  return withExamples(program, "render --demo -o demo.wav", "verify captures/oot", "help render").addHelpText(
    "after",
    "\nExit status: 0 success, 1 a difference or a finding, 2 bad input or usage.",
  );
}

tolerateClosedPipes();
try {
  await createProgram().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) fail(describeFailure(error));
  else if (error.exitCode !== 0) raiseExitStatus(EXIT.badInput);
}
