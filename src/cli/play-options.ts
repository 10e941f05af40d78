/** The flags of every command that plays something. */

import { type Command, InvalidArgumentError, Option } from "commander";
import { UNDERRUN_FILLS } from "../../ai/filler.js";
import { TV_TYPES } from "../../ai/timing.js";
import { LIMITS } from "../../common/errors.js";
import { DRIVER_VERSIONS, OUTPUT_MODES } from "../../driver/index.js";
import { ZELDA_MICROCODES } from "../../rsp/microcodes/index.js";
import { CACHE_POLICIES, PROFILES } from "../data/profiles.js";
import { DIALECT_IDS, type DialectId } from "../formats/mus/dialects.js";
import type { PlayOptions, PortWrite, SongPolicies } from "../staging/playable.js";
import {
  collect,
  heapAddress,
  idOrAll,
  idOrFile,
  macro,
  namedCommand,
  policies,
  portWrite,
  share,
  startTime,
} from "./flag-values.js";
import { addOptions, group, numberOption } from "./options.js";

const GAME_AUDIO_HEADING = "The game's own fonts and samples:";

export interface GameAudioFlags {
  rom?: string[];
  audiobin?: string[];
}

export interface InputFlags extends Omit<PlayOptions, "ports">, GameAudioFlags {
  demo?: boolean;
  sequence?: number;
  all?: boolean;
  sfx?: number | "all";
  ambience?: number | "all";
  mood?: string;
  game?: DialectId;
  /** The id of one of the game's fonts, or the path of a SoundFont. */
  font?: number | string;
  loop?: boolean;
  includeDir?: string[];
  define?: Record<string, string>;
  form?: string;
  port?: PortWrite[];
  romOverride?: string[];
}

/** What to play, and how the game is set up for it. `loadEntries` takes the result. */
export function addInputOptions(command: Command, applies: (name: string) => boolean = () => true): Command {
  const options = [
    ...group("What to play:", [
      new Option("--demo", "play the built-in demo song"),
      numberOption("--sequence <number>", "one sequence of a ROM, or of an archive (the first is 0)", 0, 0xffff),
      new Option("--all", "a ROM's whole soundtrack, or every sequence of an archive").conflicts("sequence"),
      new Option("--sfx [id]", "one of a ROM's sound effects, such as 0x4802; with --all, every one")
        .preset("all")
        .argParser(idOrAll(0xffff))
        .conflicts(["sequence", "ambience", "demo"]),
      new Option("--ambience [number]", "one of a ROM's 20 ambiences; with --all, every one")
        .preset("all")
        .argParser(idOrAll(0xff))
        .conflicts(["sequence", "demo"]),
      new Option(
        "--mood <moods>",
        "steer Hyrule Field (default, enemy, still, morning) or an ambience (dusk, night, dawn, storm, clear), as in still,enemy@30s",
      )
        .argParser((text, earlier?: string) => (earlier ? `${earlier},${text}` : text))
        .conflicts("demo"),
      new Option("--game <game>", "which game the input is for, if its file does not say").choices(DIALECT_IDS),
      new Option(
        "--font <id or file>",
        "play with the game's font of this number, or with a SoundFont 2 file",
      ).argParser(idOrFile),
      new Option("--loop", "repeat the whole of a MIDI, CSNG or EAU file that has no loop of its own"),
      new Option(
        "--form <states>",
        "for a song that mutes channels by Link's form: his form and state, such as goron,swim, or all",
      ),
      new Option(
        "--port <write>",
        "write to an IO port as the game would, as [CHANNEL:]PORT=VALUE[@FRAME]; repeatable",
      ).argParser(collect(portWrite)),
      new Option(
        "--send <command>",
        "send one of the game's commands, such as 'tempo bpm=140 @60'; repeatable; `help trace` lists them",
      ).argParser(collect(namedCommand)),
    ]),
    ...group("Sequence source:", [
      list("-I, --include-dir <folder>", "where #include looks after the source's own folder; repeatable"),
      new Option("-D, --define <name[=value]>", "a macro, such as OOT_VERSION=PAL_1_1; repeatable").argParser(macro),
    ]),
    ...group(GAME_AUDIO_HEADING, [
      ...gameAudioOptions(),
      list("--rom-override <setting>", "where a ROM's tables are, such as font-table=0xBE300; repeatable"),
    ]),
    ...group("Setup:", [
      new Option(
        "--profile <name>",
        "use the heap and cache sizes of the unchanged game, or of a randomizer (default: a song's randomizer, or what a ROM has)",
      ).choices(PROFILES),
      numberOption(
        "--spec <id>",
        "the game's audio spec, which sets the sample rate, voices, reverb and cache sizes",
        0,
        0xff,
      ),
      new Option("--mode <mode>", "the sound setting of the game's options menu").choices(OUTPUT_MODES),
      new Option("--tv <type>", "the console's TV type (default: the ROM's, or ntsc)").choices(TV_TYPES),
      new Option("--driver <version>", "the driver's version (default: the ROM's, or else oot-1.2 or mm-us)").choices(
        DRIVER_VERSIONS,
      ),
      new Option("--microcode <name>", "the RSP microcode (default: oot)").choices(ZELDA_MICROCODES),
      new Option("--heap-address <address>", "where the audio heap starts in RDRAM").argParser(heapAddress),
    ]),
  ];
  return addOptions(
    command,
    options.filter((option) => applies(option.attributeName())),
  );
}

/** The input flags of a command that looks into files without playing them. */
export function isReadingFlag(name: string): boolean {
  return ["game", "font", "includeDir", "define", "rom", "audiobin", "romOverride"].includes(name);
}

export function gameAudioOptions(): Option[] {
  return group(GAME_AUDIO_HEADING, [
    list("--rom <file>", "take them from a ROM; give one for each game (default: $N64_AUDIO_ROM)"),
    list("--audiobin <file>", "take them from a zip of the game's audio files (default: $N64_AUDIO_AUDIOBIN)"),
  ]);
}

/** The result is a machine's `HardwareOptions`. */
export function addHardwareOptions(command: Command): Command {
  const options = group("Hardware:", [
    new Option(
      "--rsp-budget <share>",
      "the share of the RSP's time that graphics leaves to audio, such as 0.25 or 25%",
    ).argParser(share),
    new Option("--no-late-carry", "play as emulators do that lack the AI's delayed carry at 8 KiB boundaries"),
    new Option("--underrun-fill <kind>", "what the DAC plays when it has no buffer (default: decay)").choices(
      UNDERRUN_FILLS,
    ),
  ]);
  return addOptions(command, options);
}

export function romMicrocodeOption(): Option {
  return new Option(
    "--rom-microcode",
    "run the ROM's own audio microcode, instruction by instruction, in place of our kernels",
  )
    .conflicts("microcode")
    .helpGroup("Setup:");
}

export function secondsOption(): Option {
  return new Option("--seconds <length>", "play exactly this long").argParser((text) => {
    if (Number(text) > 0 && Number(text) <= LIMITS.renderSeconds) return Number(text);
    throw new InvalidArgumentError(`Expected a number of seconds above 0, up to the limit of ${LIMITS.renderSeconds}.`);
  });
}

function list(flags: string, description: string): Option {
  return new Option(flags, description).argParser(collect(String));
}

export interface CacheFlags {
  policy?: Partial<SongPolicies>;
  with?: string;
  withPolicy?: Partial<SongPolicies>;
  withAt?: number;
}

/** The flags that choose how a song is cached, and play a second one over it. */
export function addCacheOptions(command: Command): Command {
  const choices = `${CACHE_POLICIES.join(", ")}. Put sequence= or font= before it to set only one`;
  const options = group("Caches:", [
    new Option("--policy <policy>", `the cache policy of the song's sequence and font: ${choices}`).argParser(policies),
    new Option("--with <song>", "also play a fanfare or a second tune over each song"),
    new Option("--with-policy <policy>", "the cache policy of that song").argParser(policies),
    new Option("--with-at <seconds>", "how long after the first song the second starts (default: 1)").argParser(
      startTime,
    ),
  ]);
  return addOptions(command, options);
}
