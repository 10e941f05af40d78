import { DRIVERS, type DriverVersion, GAMES, type GameId, type OutputMode, type TvType } from "../../driver/index.js";
import type { FontLabels } from "../../harness/diagnostics/sounds.js";
import type { MicrocodeImage } from "../../harness/microcode.js";
import type { NamedCommand } from "../../harness/named-commands.js";
import type { Scenario } from "../../harness/scenario.js";
import type { FormChoice } from "../data/form-mask.js";
import type { CachePolicy, Profile } from "../data/profiles.js";
import type { SampleUse } from "../data/sample-uses.js";
import type { Song, SourceListing } from "../data/song.js";
import type { GameAudio } from "../formats/rom/game-audio.js";

export interface SongPolicies {
  sequence: CachePolicy;
  font: CachePolicy;
}

/** A value that the game writes to an IO port of the sequence player, or of one of its channels. */
export interface PortWrite {
  port: number;
  value: number;
  channel?: number;
  /** By default 0, in time for the script's first instruction. */
  frame?: number;
}

/** What songs and a ROM's sequences have in common. */
export interface PlayOptions {
  profile?: Profile;
  spec?: number;
  mode?: OutputMode;
  tv?: TvType;
  ports?: PortWrite[];
  driver?: DriverVersion;
  /** Further commands from the game. */
  send?: NamedCommand[];
  microcode?: Scenario["microcode"];
  heapAddress?: number;
}

/** A song that starts while the first one plays. */
export interface SecondSong {
  song: Song;
  frame: number;
  /** By default the fanfare player for a fanfare, and the second music player otherwise. */
  player?: number;
  /** By default those that the profile's randomizer gives. */
  policies?: Partial<SongPolicies>;
}

export interface StageOptions extends PlayOptions {
  /** The game's own fonts and samples, from the user's ROM or audiobin. */
  gameAudio?: GameAudio;
  /** Link's form and states, for a song with a form mask. By default human and outdoors. */
  form?: FormChoice;
  /** By default those of background music, whatever the song's kind. See `profilePolicies` for a fanfare's own. */
  policies?: Partial<SongPolicies>;
  second?: SecondSong;
  /** Stands in as the first release did, with the built-in font slot for slot. Its snapshots need that very cartridge. */
  standIns?: "release-1";
}

/** Where one song or sequence ended up in a scenario. */
export interface StagedSong {
  title: string;
  player: number;
  frame: number;
  sequenceId: number;
  fontIds: number[];
  policies: SongPolicies;
  /** Bytes that it takes in the caches. The font is the largest, and 0 where stand-ins replace the whole of it. */
  sizes: { sequence: number; font: number };
  /** Synthetic sounds replace the game's font or, if `borrowed` lists any, just those places, which it may never play. */
  standIn: boolean;
  /** The whole built-in font stands in, so an empty slot says nothing about the game's font. */
  unknownSlots?: boolean;
  /** The places in its own font that borrow one of the game's samples, whether or not the song plays them. */
  borrowed: SampleUse[];
  /** Those whose sample is neither in the song nor in the game. The cartridge reads as zero there. */
  missing: SampleUse[];
}

/** The thing that plays, whatever it came from. Plain data, so it can cross to a worker. */
export interface Playable {
  title: string;
  scenario: Scenario;
  /** A ROM's own microcode, to play on in place of the kernels. `microcodeOptions` makes a runner's options of it. */
  microcodeImage?: MicrocodeImage;
  /** Null for a capture, which brings its own heap and specs. */
  profile: Profile | null;
  /** The main song, then the second if there is one. Empty for a capture. */
  songs: StagedSong[];
  labels: FontLabels;
  /** The text that its sequences were assembled from, by id. */
  sources: Readonly<Record<number, SourceListing | undefined>>;
  /** A capture lasts this many frames. A song has to be played to find its end. */
  frames?: number;
  /** The file's own warnings, then those of staging. */
  warnings: string[];
  /** Those of `warnings` that are about the main song's file. */
  fileWarnings: string[];
}

/** The version that the user chose, or else the input's `own`. Undefined stands for the game's default. */
export function chosenDriver(
  game: GameId,
  { driver }: PlayOptions,
  own: DriverVersion | undefined,
  warnings: string[],
): DriverVersion | undefined {
  const fits = (version?: DriverVersion): boolean => version !== undefined && DRIVERS[version].id === game;
  if (driver && !fits(driver)) warnings.push(`it plays on ${GAMES[game].name}, so the choice of driver is ignored`);
  return [driver, own].find(fits);
}

/** For a scenario that was not staged here, such as a capture's or a host's. */
export function playableOf(scenario: Scenario, frames?: number): Playable {
  return {
    title: "",
    scenario,
    profile: null,
    songs: [],
    labels: {},
    sources: {},
    frames,
    warnings: [],
    fileWarnings: [],
  };
}

/** The player whose loops and ending count. */
export function mainPlayer({ songs }: Playable): number {
  return songs[0]?.player ?? 0;
}
