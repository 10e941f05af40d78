import { InputError } from "../../harness/errors.js";
import { baseName, stemOf } from "../formats/containers/members.js";
import { hasPlayableName, openInput } from "../input/formats.js";
import type { OpenedInput, ReadOptions, Source } from "../input/source.js";
import { type SourceOptions, stageSource } from "../input/stage.js";
import type { Playable } from "../render/playable.js";
import { discover, type Found } from "./discover.js";
import { gameAudioFinder } from "./game-audio.js";
import type { InputFiles } from "./input-files.js";
import type { InputFlags } from "./play-options.js";
import { note } from "./terminal.js";

/** One thing to play, out of all that a command line names. Whatever is wrong with it is thrown when it is read. */
export interface Entry {
  /** For messages: the path, and the part within it. */
  label: string;
  /** What its output would like to be called, without an extension. Pass it through `OutputNames`. */
  name: string;
  read(): Promise<Source>;
  /** Reads it and sets it up as the flags say. */
  stage(): Promise<Playable>;
}

type Unstaged = Omit<Entry, "stage">;

/** Expands the arguments, their folders, packs and ROMs into entries, in order. There is at least one. */
export async function loadEntries(paths: string[], flags: InputFlags, inputs: InputFiles): Promise<Entry[]> {
  if (paths.length === 0 && !flags.demo) throw new InputError("there is nothing to play: name an input, or use --demo");
  const romOverrides =
    flags.romOverride && (await import("../formats/rom/overrides.js")).parseRomOverrides(flags.romOverride);
  const form =
    flags.form === undefined ? undefined : (await import("../song/form-mask.js")).parsePlayStates(flags.form);
  const findGameAudio = await gameAudioFinder(flags, inputs, romOverrides);
  const setup: SourceOptions = { ...flags, ports: flags.port, form, findGameAudio };

  const groups: Unstaged[][] = flags.demo ? [[demoEntry(flags)]] : [];
  for (const found of discover(paths, { description: "songs or captures", acceptsName: hasPlayableName })) {
    groups.push(await entriesOf(found, { ...flags, romOverrides }, inputs));
  }
  return groups.flat().map((entry) => ({ ...entry, stage: async () => stageSource(await entry.read(), setup) }));
}

function demoEntry({ game }: InputFlags): Unstaged {
  const read = async (): Promise<Source> => ({
    kind: "song",
    song: (await import("../builtin/demo.js")).demoSong(game),
  });
  return { label: "the demo", name: "demo", read };
}

async function entriesOf(found: Found, options: ReadOptions, inputs: InputFiles): Promise<Unstaged[]> {
  const { path } = found;
  const name = found.kind === "capture" ? found.name : stemOf(found.name);
  try {
    const { pieces, notes = [] } = await open(found, options, inputs);
    for (const line of notes) note(`${path}: ${line}`);
    return pieces.map(({ part, read }) =>
      part === undefined
        ? { label: path, name, read }
        : { label: `${path} (${part})`, name: `${name} - ${baseName(part)}`, read },
    );
  } catch (error) {
    return [{ label: path, name, read: () => Promise.reject(error) }];
  }
}

async function open(
  { path, name, kind, problem }: Found,
  options: ReadOptions,
  inputs: InputFiles,
): Promise<OpenedInput> {
  if (problem) throw problem;
  if (kind === "file") return openInput({ name, bytes: inputs.read(path) }, options);
  const files = inputs.capture(path);
  return { pieces: [{ read: async () => (await import("../input/capture.js")).captureSource(name, files) }] };
}
