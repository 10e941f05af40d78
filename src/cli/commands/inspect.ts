import type { Command } from "commander";
import type { MemoryImage } from "../../evidence/image.js";
import type { Holding, Member } from "../../inspect/holdings.js";
import { holdingData, holdingLines } from "../../inspect/report.js";
import { describeFailure } from "../../pool/job.js";
import { loadHoldings } from "../holdings.js";
import { addImageOptions, type ImageFlags, imageAt } from "../images.js";
import { InputFiles } from "../input-files.js";
import { withExamples } from "../options.js";
import { addInputOptions, type InputFlags, isReadingFlag } from "../play-options.js";
import { fail, say, sayJson, warn } from "../terminal.js";

interface InspectFlags extends InputFlags, ImageFlags {
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument("<input>", "anything that render takes, an audiobin, a save state or a dump of RDRAM")
    .option("--json", "print JSON in place of tables")
    .action(inspect);
  withExamples(
    addImageOptions(addInputOptions(command, isReadingFlag)),
    "inspect song.ootrs",
    "inspect oot.z64 --json",
    "inspect game.st0",
  );
}

type Inspected = { holding: Holding; error?: undefined } | { holding?: undefined; error: string };

async function inspect(path: string, flags: InspectFlags): Promise<void> {
  const inputs = new InputFiles();
  const image = await imageAt(path, flags, inputs);
  if (image) return printImage(path, image, flags);
  const { collection, members } = await loadHoldings(path, flags, inputs);
  if (!flags.json) return printTables(members, collection !== undefined);
  if (collection) return printCollection(collection, members);
  const { holding } = await read(members[0]);
  if (holding) sayJson({ input: path, ...holdingData(holding) });
}

async function printImage(path: string, image: MemoryImage, { json }: InspectFlags): Promise<void> {
  const { data, lines, warnings } = (await import("../../evidence/image-report.js")).reportImage(image);
  for (const warning of warnings) warn(`${path}: ${warning}`);
  if (json) sayJson({ input: path, format: image.format, ...data, warnings });
  else for (const line of lines) say(line);
}

async function read({ name, read }: Member): Promise<Inspected> {
  try {
    const holding = await read();
    for (const warning of holding.warnings) warn(`${name}: ${warning}`);
    return { holding };
  } catch (cause) {
    const error = describeFailure(cause);
    fail(`${name}: ${error}`);
    return { error };
  }
}

async function printTables(members: Member[], headed: boolean): Promise<void> {
  for (const member of members) {
    const { holding } = await read(member);
    if (!holding) continue;
    const lines = holdingLines(holding);
    for (const line of headed ? [`== ${member.name}`, ...lines, ""] : lines) say(line);
  }
}

/** A member at a time, since the whole can be longer than a string may be. */
async function printCollection(format: string, members: Member[]): Promise<void> {
  say(`{"format": "${format}", "members": [`);
  for (const [index, member] of members.entries()) {
    const { holding, error } = await read(member);
    const data = { input: member.name, ...(holding ? holdingData(holding) : { error }) };
    say(JSON.stringify(data) + (index < members.length - 1 ? "," : ""));
  }
  say("]}");
}
