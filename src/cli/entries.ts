import { InputError } from "../../common/errors.js";
import { CAPTURE_FILES } from "../../harness/capture/capture.js";
import { parsePlayStates } from "../data/form-mask.js";
import { baseName, stemOf } from "../formats/containers/members.js";
import { decodeText } from "../formats/text.js";
import { hasPlayableName, openInput } from "../input/formats.js";
import { driverFor } from "../input/original.js";
import { loopWarnings } from "../input/overruled.js";
import type { OpenedInput, Piece, ReadOptions, Source } from "../input/source.js";
import { type SourceOptions, stageSource } from "../input/stage.js";
import type { Playable } from "../render/playable.js";
import { discover, type Found } from "./discover.js";
import { naming } from "./errors.js";
import { gameAudioFinder, warnOfIdleOverrides } from "./game-audio.js";
import type { InputFiles } from "./input-files.js";
import type { CacheFlags, InputFlags } from "./play-options.js";
import { note, warn } from "./terminal.js";

/** One thing to play, out of all that a command line names. Whatever is wrong with it is thrown when it is read. */
export interface Entry extends Omit<Piece, "part"> {
  /** For messages: the path, and the part within it. */
  label: string;
  /** What its output would like to be called, without an extension. Pass it through `OutputNames`. */
  name: string;
  /** What the flags say, for a command that stages it in several ways. */
  setup: SourceOptions;
  /** Reads it and sets it up as the flags say. */
  stage(): Promise<Playable>;
}

type Unstaged = Omit<Entry, "setup" | "stage">;

/** Expands the arguments, their folders, packs and ROMs into entries, in order. There is at least one. */
export async function loadEntries(
  paths: string[],
  flags: InputFlags & CacheFlags & Pick<ReadOptions, "destination">,
  inputs: InputFiles,
): Promise<Entry[]> {
  if (paths.length === 0 && !flags.demo) throw new InputError("there is nothing to play: name an input, or use --demo");
  const { options, setup } = await readSettings(flags, inputs);
  const groups: Unstaged[][] = flags.demo ? [[demoEntry(options)]] : [];
  const all = discover(paths, { description: "songs or captures", acceptsName: hasPlayableName });
  warnOfIdleOverrides(flags, all);
  const playable = all.filter((found) => !(found.inFolder && isRspCapture(found, inputs)));
  for (const found of playable.length > 0 ? playable : all) groups.push(await entriesOf(found, options, inputs));
  return groups.flat().map((entry) => ({ ...entry, setup, stage: async () => stageSource(await entry.read(), setup) }));
}

/** How the flags want inputs read and set up. The files that they name are read here. */
export async function readSettings(
  flags: InputFlags & CacheFlags,
  inputs: InputFiles,
): Promise<{ options: ReadOptions; setup: SourceOptions }> {
  const romOverrides =
    flags.romOverride && (await import("../formats/rom/overrides.js")).parseRomOverrides(flags.romOverride);
  const form = flags.form === undefined ? undefined : parsePlayStates(flags.form);
  const findGameAudio = await gameAudioFinder(flags, inputs, romOverrides);
  const caching = { policies: flags.policy, with: await readSecondSong(flags, inputs) };
  const setup: SourceOptions = { ...flags, ...caching, ports: flags.port, form, findGameAudio };
  return { options: { ...flags, romOverrides, ...(await chosenFont(flags.font, inputs)) }, setup };
}

async function readSecondSong(flags: InputFlags & CacheFlags, inputs: InputFiles): Promise<SourceOptions["with"]> {
  const path = flags.with;
  if (path === undefined) {
    if (flags.withPolicy || flags.withAt !== undefined) throw new InputError("--with-policy and --with-at need --with");
    return undefined;
  }
  return naming(`--with ${path}`, async () => {
    const entries = await loadEntries([path], { game: flags.game, font: flags.font }, inputs);
    if (entries.length > 1) throw new InputError(`it holds ${entries.length} songs, and only one can be played`);
    const source = await entries[0].read();
    if (source.kind !== "song") throw new InputError("it is not a song");
    for (const warning of source.song.warnings) warn(`${path}: ${warning}`);
    return { song: source.song, policies: flags.withPolicy, seconds: flags.withAt };
  });
}

async function chosenFont(
  font: InputFlags["font"],
  inputs: InputFiles,
): Promise<{ font: number | undefined; soundFont?: Uint8Array }> {
  if (typeof font !== "string") return { font };
  const soundFont = inputs.read(font);
  if ((await import("../formats/sf2/check.js")).isSf2(soundFont)) return { font: undefined, soundFont };
  throw new InputError(`--font ${font}: at offset 0x0, expected the "RIFF" and "sfbk" of a SoundFont 2 file`);
}

/** These have nothing to play, so those in a folder are passed over. One that cannot be read is reported in its turn. */
function isRspCapture({ kind, path }: Found, inputs: InputFiles): boolean {
  try {
    const bytes = kind === "capture" && inputs.capture(path)(CAPTURE_FILES.inputs);
    return !!bytes && JSON.parse(decodeText(bytes)).kind === "rsp";
  } catch {
    return false;
  }
}

function demoEntry(options: ReadOptions): Unstaged {
  const read = async (): Promise<Source> => ({
    kind: "song",
    song: (await import("../music/demo.js")).demoSong(driverFor(options)),
  });
  return { label: "the demo", name: "demo", read };
}

async function entriesOf(found: Found, options: ReadOptions, inputs: InputFiles): Promise<Unstaged[]> {
  const { path } = found;
  const name = found.kind === "capture" ? found.name : stemOf(found.name);
  try {
    const { pieces, notes = [] } = await open(found, options, inputs);
    for (const line of notes) note(`${path}: ${line}`);
    return pieces.map(({ part, ...piece }) =>
      part === undefined
        ? { label: path, name, ...piece }
        : { label: `${path} (${part})`, name: `${name} - ${baseName(part)}`, ...piece },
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
  for (const warning of loopWarnings(options)) warn(`${path}: ${warning}`);
  const files = inputs.capture(path);
  return { pieces: [{ read: async () => (await import("../input/capture.js")).captureSource(name, files) }] };
}
