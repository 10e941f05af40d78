import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Command } from "commander";
import { InputError } from "../../../common/errors.js";
import { plural } from "../../../common/text.js";
import { stemOf } from "../../formats/extensions.js";
import { extracts } from "../../inspect/extract.js";
import type { Member } from "../../inspect/holdings.js";
import { describeFailure } from "../../pool/job.js";
import { loadHoldings } from "../holdings.js";
import { InputFiles } from "../input-files.js";
import { withExamples } from "../options.js";
import { writeOutputs } from "../output.js";
import { isStream } from "../output-file.js";
import { OutputNames } from "../output-names.js";
import { addInputOptions, type InputFlags, isReadingFlag } from "../play-options.js";
import { fail, say, warn } from "../terminal.js";

interface ExtractFlags extends InputFlags {
  out: string;
}

export function define(command: Command): void {
  command
    .argument("<input>", "any music that render takes, or an audiobin")
    .requiredOption("-o, --out <folder>", "the folder to write sequences/, samples/ and fonts/ in")
    .action(extract);
  withExamples(
    addInputOptions(command, isReadingFlag),
    "extract oot.z64 -o oot",
    "extract song.ootrs --rom oot.z64 -o song",
  );
}

async function extract(path: string, flags: ExtractFlags): Promise<void> {
  const { out } = flags;
  if (out === "" || isStream(out)) throw new InputError("extract writes several files, so -o has to name a folder");
  const inputs = new InputFiles();
  const { collection, members } = await loadHoldings(path, flags, inputs);
  const names = new OutputNames();
  for (const member of members) {
    try {
      await extractMember(member, out, collection ? [names.claim(stemOf(member.name))] : [], inputs);
    } catch (error) {
      fail(`${member.name}: ${describeFailure(error)}`);
    }
  }
}

/** Writes all of its files, or none. */
async function extractMember(member: Member, out: string, within: string[], inputs: InputFiles): Promise<void> {
  const { catalogue, warnings } = await member.read();
  for (const warning of warnings) warn(`${member.name}: ${warning}`);
  if (!catalogue) throw new InputError("there are no sequences or fonts to extract");
  const losses: string[] = [];
  const counts = { sequence: 0, font: 0, sample: 0 };
  await writeOutputs(async (outputs) => {
    for await (const { kind, path, bytes } of extracts(catalogue, losses)) {
      const parts = [out, ...within, ...path];
      for (let depth = 1; depth < parts.length; depth++) outputs.folder(join(...parts.slice(0, depth)));
      outputs.whole(inputs.checkOutput(join(...parts)), bytes);
      counts[kind]++;
      await setImmediate();
    }
  });
  for (const loss of losses) warn(`${member.name}: ${loss}`);
  const written = [
    plural(counts.sequence, "sequence"),
    plural(counts.font, "font"),
    plural(counts.sample, "sample file"),
  ];
  say(`${join(out, ...within)}: ${written.join(", ")}`);
}
