import { InputError } from "../../common/errors.js";
import type { Capture } from "../../harness/capture/capture.js";
import type { Song } from "../data/song.js";
import { readAudiobin } from "../formats/containers/audiobin.js";
import { readPack } from "../formats/containers/pack.js";
import { containerKind } from "../formats/containers/read.js";
import { describeRom, readRom } from "../formats/rom/rom.js";
import type { Entry, InputFile, ParsedFile } from "../input/entry.js";
import { formatOf, openInput } from "../input/formats.js";
import type { ReadOptions, SetupOptions } from "../input/options.js";
import { scenarioAudio } from "../staging/cartridge-audio.js";
import {
  type Catalogue,
  catalogueCartridge,
  catalogueGameAudio,
  catalogueRom,
  catalogueSongs,
} from "../staging/catalogue.js";
import { captureFacts, type Facts, parsedFacts } from "./facts.js";

export type HoldingOptions = ReadOptions & Pick<SetupOptions, "findGameAudio">;

/** What one file holds. */
export interface Holding {
  format: string;
  /** What the file says of itself, where it is not made of sequences and fonts. */
  source?: Facts;
  /** Where in a ROM things were found, in words. */
  found?: string[];
  /** For MIDI, CSNG and EAU, what they compile to. Absent for a sound. */
  catalogue?: Catalogue;
  warnings: string[];
}

/** A file of a pack. Reading waits for `read`, so that one bad song does not spoil the rest. */
export interface Member {
  /** Text from the pack: never use it as a path. */
  name: string;
  read(): Promise<Holding>;
}

/** Undefined for a file that is not a pack. */
export function packMembers(file: InputFile, options: HoldingOptions): Member[] | undefined {
  if (formatOf(file).name !== "archive" || containerKind(file.name, file.bytes) !== "pack") return undefined;
  return readPack(file.bytes).map(({ name, read, beside }) => ({
    name,
    read: async () => fileHolding({ name, bytes: read(), beside }, options),
  }));
}

/** For any file but a pack. */
export async function fileHolding(file: InputFile, options: HoldingOptions): Promise<Holding> {
  const { name } = formatOf(file);
  const kind = name === "archive" ? containerKind(file.name, file.bytes) : name;
  if (kind === "rom") {
    const rom = readRom(file.bytes, options.romOverrides);
    return { ...holding(kind, catalogueRom(rom)), found: describeRom(rom) };
  }
  if (kind === "audiobin") return holding(kind, catalogueGameAudio(readAudiobin(file.name, file.bytes)));
  const { entries } = await openInput(file, { ...options, all: true });
  if (entries[0].parse) return parsedHolding(entries[0].parse(), entries[0], options);
  const songs = await Promise.all(entries.map((entry) => entry.read()));
  return songsHolding(songs[0].container ?? name, songs, options);
}

export function captureHolding(capture: Capture): Holding {
  const facts = { format: "capture", source: captureFacts(capture), warnings: [] };
  if (capture.kind !== "driver") return facts;
  return { ...facts, ...holding(facts.format, catalogueCartridge(scenarioAudio(capture.scenario))) };
}

async function songsHolding(format: string, songs: Song[], options: HoldingOptions): Promise<Holding> {
  const needsGame = songs.some(({ font }) => font.source !== "builtin");
  return holding(format, catalogueSongs(songs, needsGame ? await options.findGameAudio?.(songs[0].game) : undefined));
}

async function parsedHolding(parsed: ParsedFile, entry: Entry, options: HoldingOptions): Promise<Holding> {
  const own = await parsedFacts(parsed);
  if (parsed.format === "sound") return own;
  try {
    return { ...own, ...(await songsHolding(own.format, [await entry.read()], options)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...own, warnings: [...own.warnings, `It cannot be played: ${error.message}`] };
  }
}

function holding(format: string, catalogue: Catalogue): Holding {
  return { format, catalogue, warnings: catalogue.listing.warnings };
}
