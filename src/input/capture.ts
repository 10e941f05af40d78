import { InputError } from "../../common/errors.js";
import type { DriverCapture, ReadCaptureFile } from "../../harness/capture/capture.js";
import { readCapture } from "../../harness/capture/read-inputs.js";
import { encodeCommand } from "../../harness/named-commands.js";
import { chosenDriver, type Playable, playableOf } from "../staging/playable.js";
import type { Entry } from "./entry.js";
import { refuseSongOptions, type SetupOptions } from "./options.js";

/** A capture fixes these itself. */
const NOT_FOR_CAPTURES = ["profile", "spec", "mode", "ports", "form"] as const;

/** A capture is a folder of files, so it stands outside the table of formats. */
export function captureEntry(title: string, files: ReadCaptureFile): Entry {
  return {
    ownCartridge: true,
    read: async () => (await import("../staging/from-cartridge.js")).captureSong(title, readDriverCapture(files)),
    stage: async (options) => stageCapture(title, readDriverCapture(files), options),
  };
}

export function readDriverCapture(files: ReadCaptureFile): DriverCapture {
  const capture = readCapture(files);
  if (capture.kind === "driver") return capture;
  throw new InputError("it is a capture of single RSP tasks, which has nothing to play");
}

export function stageCapture(title: string, { scenario, frames }: DriverCapture, options: SetupOptions = {}): Playable {
  refuseSongOptions("a capture", options);
  const { tv = scenario.tv, microcode = scenario.microcode, heapAddress = scenario.heap.address } = options;
  const ignored = NOT_FOR_CAPTURES.filter((key) => options[key] !== undefined);
  const warnings = ignored.map((key) => `a capture brings its own setup, so the choice of ${key} is ignored`);
  const driver = chosenDriver(scenario.game, options, scenario.driver, warnings);
  const sent = (options.send ?? []).map((command) => encodeCommand(scenario.game, command));
  const commands = [...scenario.commands, ...sent].sort((a, b) => a.frame - b.frame);
  const changed = { ...scenario, commands, driver, tv, microcode, heap: { ...scenario.heap, address: heapAddress } };
  return { ...playableOf(changed, frames), title, warnings, fileWarnings: warnings };
}
