import { readCapture } from "../../harness/capture/read-inputs.js";
import { captureHolding, fileHolding, type HoldingOptions, type Member, packMembers } from "../inspect/holdings.js";
import { discover, type Found, PLAYABLE } from "./discover.js";
import { readSettings } from "./entries.js";
import { warnOfIdleOverrides } from "./game-audio.js";
import type { InputFiles } from "./input-files.js";
import type { InputFlags } from "./play-options.js";

export interface Holdings {
  /** Set where the input is a collection, even of one. */
  collection?: "pack" | "folder";
  members: Member[];
}

/** Lists what `inspect` and `extract` are to look into. Whatever is wrong with a member is thrown when it is read. */
export async function loadHoldings(path: string, flags: InputFlags, inputs: InputFiles): Promise<Holdings> {
  const settings = await readSettings(flags, inputs);
  const options = { ...settings.options, findGameAudio: settings.setup.findGameAudio, includeDir: flags.includeDir };
  const found = discover([path], PLAYABLE);
  warnOfIdleOverrides(flags, found);
  if (!found[0].inFolder) return open(found[0], options, inputs);
  return { collection: "folder", members: found.flatMap((each) => open(each, options, inputs).members) };
}

function open(
  { path, name, kind, problem }: Found,
  options: HoldingOptions & Pick<InputFlags, "includeDir">,
  inputs: InputFiles,
): Holdings {
  const alone = (read: Member["read"]): Holdings => ({ members: [{ name: path, read }] });
  try {
    if (problem) throw problem;
    if (kind === "capture") return alone(async () => captureHolding(readCapture(inputs.capture(path))));
    const file = inputs.open(path, name, options.includeDir);
    const members = packMembers(file, options)?.map((member) => ({ ...member, name: `${path}/${member.name}` }));
    return members ? { collection: "pack", members } : alone(() => fileHolding(file, options));
  } catch (error) {
    return alone(() => Promise.reject(error));
  }
}
