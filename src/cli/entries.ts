import { InputError } from "../../common/errors.js";
import { CAPTURE_FILES } from "../../harness/capture/capture.js";
import type { MicrocodeImage } from "../../harness/microcode.js";
import { parsePlayStates } from "../data/form-mask.js";
import type { Song } from "../data/song.js";
import { companionTest } from "../formats/containers/pair.js";
import { baseName, stemOf } from "../formats/extensions.js";
import type { RomOverrides } from "../formats/rom/overrides.js";
import type { Rom } from "../formats/rom/rom.js";
import { decodeText } from "../formats/text.js";
import { type Entry, failedEntry, type OpenedInput, songEntry } from "../input/entry.js";
import { openInput } from "../input/formats.js";
import { driverFor, loopWarnings, type ReadOptions, refuseRomOptions, type SetupOptions } from "../input/options.js";
import { withSharedBytes } from "../pool/pool.js";
import { discover, type Found, PLAYABLE } from "./discover.js";
import { naming } from "./errors.js";
import { gameAudioFinder, warnOfIdleOverrides } from "./game-audio.js";
import type { InputFiles } from "./input-files.js";
import type { CacheFlags, InputFlags } from "./play-options.js";
import { note, warn } from "./terminal.js";

/** One thing to play, out of all that a command line names. Whatever is wrong with it is thrown when it is used. */
export interface NamedEntry extends Entry {
  /** For messages: the path, and the part within it. */
  label: string;
  /** The preferred name of its output, without an extension. Pass it through `OutputNames`. */
  name: string;
}

export interface LoadedEntries {
  entries: NamedEntry[];
  /** How the flags want each of them staged. */
  setup: SetupOptions;
}

/** Expands the arguments, their folders, packs and ROMs into entries, in order. There is at least one. */
export async function loadEntries(
  paths: string[],
  flags: InputFlags & CacheFlags & Pick<ReadOptions, "destination"> & { romMicrocode?: boolean },
  inputs: InputFiles,
): Promise<LoadedEntries> {
  // With no input, --sfx and --ambience play from the ROM that --rom names.
  if (paths.length === 0 && flags.rom && (flags.sfx ?? flags.ambience) !== undefined)
    return loadEntries(flags.rom, flags, inputs);
  if (paths.length === 0 && !flags.demo) throw new InputError("there is nothing to play: name an input, or use --demo");
  const { options, setup } = await readSettings(flags, inputs);
  const groups: NamedEntry[][] = flags.demo ? [[demoEntry(options)]] : [];
  const isCompanion = companionTest(paths);
  const all = discover(
    paths.filter((path) => !isCompanion(path)),
    PLAYABLE,
  );
  warnOfIdleOverrides(flags, all);
  const playable = all.filter((found) => !(found.inFolder && isRspCapture(found, inputs)));
  for (const found of playable.length > 0 ? playable : all) groups.push(await entriesOf(found, options, inputs));
  const entries = groups.flat();
  return { entries: flags.romMicrocode ? await onRomMicrocode(entries, options.romOverrides) : entries, setup };
}

/** Has each entry play on the microcode of its own ROM, or else of the user's ROM of its game. */
async function onRomMicrocode(entries: NamedEntry[], overrides: RomOverrides | undefined): Promise<NamedEntry[]> {
  const { romMicrocode } = await import("../staging/rom-microcode.js");
  const images = new Map<Rom, MicrocodeImage>();
  return entries.map((entry) => ({
    ...entry,
    async stage(setup) {
      const playable = await entry.stage(setup);
      const audio = entry.rom ?? (await setup?.findGameAudio?.(playable.scenario.game));
      if (!audio || !("layout" in audio))
        throw new InputError("--rom-microcode needs a ROM of its game: name one with --rom");
      const rom = audio as Rom;
      const microcodeImage = images.get(rom) ?? romMicrocode(rom, overrides?.microcodeText);
      images.set(rom, microcodeImage);
      return { ...playable, microcodeImage };
    },
  }));
}

/** How the flags want inputs read and set up. The files that they name are read here. */
export async function readSettings(
  flags: InputFlags & CacheFlags,
  inputs: InputFiles,
): Promise<{ options: ReadOptions; setup: SetupOptions }> {
  const romOverrides =
    flags.romOverride && (await import("../formats/rom/overrides.js")).parseRomOverrides(flags.romOverride);
  const form = flags.form === undefined ? undefined : parsePlayStates(flags.form);
  const findGameAudio = await gameAudioFinder(flags, inputs, romOverrides);
  const caching = { policies: flags.policy, with: await readSecondSong(flags, inputs) };
  const setup: SetupOptions = { ...flags, ...caching, ports: flags.port, form, findGameAudio };
  const font = await chosenFont(flags.font, inputs);
  return { options: { ...flags, ports: flags.port, defines: flags.define, romOverrides, ...font }, setup };
}

async function readSecondSong(flags: InputFlags & CacheFlags, inputs: InputFiles): Promise<SetupOptions["with"]> {
  const path = flags.with;
  if (path === undefined) {
    if (flags.withPolicy || flags.withAt !== undefined) throw new InputError("--with-policy and --with-at need --with");
    return undefined;
  }
  const { game, font, includeDir, define } = flags;
  return naming(`--with ${path}`, async () => {
    const { entries } = await loadEntries([path], { game, font, includeDir, define }, inputs);
    if (entries.length > 1) throw new InputError(`it holds ${entries.length} songs, and only one can be played`);
    if (entries[0].ownCartridge) throw new InputError("it is not a song");
    const song = await entries[0].read();
    for (const warning of song.warnings) warn(`${path}: ${warning}`);
    return { song, policies: flags.withPolicy, seconds: flags.withAt };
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
    return !!bytes && ["rsp", "rsp-program"].includes(JSON.parse(decodeText(bytes)).kind);
  } catch {
    return false;
  }
}

function demoEntry(options: ReadOptions): NamedEntry {
  const read = async (): Promise<Song> => (await import("../music/demo.js")).demoSong(driverFor(options));
  return { label: "the demo", name: "demo", ...songEntry(read) };
}

async function entriesOf(found: Found, options: ReadOptions, inputs: InputFiles): Promise<NamedEntry[]> {
  const { path } = found;
  const name = found.kind === "capture" ? found.name : stemOf(found.name);
  try {
    const { entries, notes = [] } = await open(found, options, inputs);
    for (const line of notes) note(`${path}: ${line}`);
    return (entries.length > 1 ? entries.map(sharingRom) : entries).map(({ part, ...entry }) =>
      part === undefined
        ? { label: path, name, ...entry }
        : { label: `${path} (${part})`, name: `${name} - ${baseName(part)}`, ...entry },
    );
  } catch (error) {
    return [{ label: path, name, ...failedEntry(error) }];
  }
}

/** A ROM can have thousands of entries, each of which goes to a worker with the whole cartridge. */
function sharingRom(entry: Entry): Entry {
  if (!entry.rom) return entry;
  return {
    ...entry,
    async stage(setup) {
      const playable = await entry.stage(setup);
      return { ...playable, scenario: withSharedBytes(playable.scenario) };
    },
  };
}

async function open(
  { path, name, kind, problem }: Found,
  options: ReadOptions & Pick<InputFlags, "includeDir">,
  inputs: InputFiles,
): Promise<OpenedInput> {
  if (problem) throw problem;
  if (kind === "file") return openInput(inputs.open(path, name, options.includeDir), options);
  refuseRomOptions(options);
  for (const warning of loopWarnings(options)) warn(`${path}: ${warning}`);
  return { entries: [(await import("../input/capture.js")).captureEntry(name, inputs.capture(path))] };
}
