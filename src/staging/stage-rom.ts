import { InputError } from "../../common/errors.js";
import { align16 } from "../../driver/index.js";
import { DEFAULT_MICROCODE, type Scenario } from "../../harness/scenario.js";
import { RETAIL } from "../data/games.js";
import { gameOfProfile, profileHeap, profileSpec, profileSpecs, songSpecId } from "../data/profiles.js";
import { dataEntry, entryCount, readSequenceFonts, readTable, type TableEntry } from "../formats/rom/audio-table.js";
import { fontEntries } from "../formats/rom/game-audio.js";
import type { Rom } from "../formats/rom/rom.js";
import type { CartridgeAudio } from "./cartridge-audio.js";
import { openingCommands } from "./commands.js";
import { labelGameFont } from "./font-labels.js";
import { fitWarnings, heapForTables, placeHeap } from "./heap.js";
import { chosenDriver, type Playable, type PlayOptions, type StagedSong } from "./playable.js";
import { policyNamed } from "./policies.js";

const RETAIL_FONT_SLOTS = 0x30;

type Tabled = Omit<CartridgeAudio, "audioseq">;

export const sequenceEntries = (rom: Tabled): TableEntry[] => readTable(rom.tables.sequences, "Sequence table");

export const sequenceFonts = (rom: Tabled): number[][] =>
  readSequenceFonts(rom.tables.sequenceFonts, entryCount(rom.tables.sequences));

export const sequenceName = (id: number): string => `sequence-${String(id).padStart(3, "0")}`;

/** A ROM with fewer sequences than the game is some other program, and its ids mean nothing. */
function isProgrammed(rom: Rom, id: number, count: number): boolean {
  const { programmedSequences, sequenceCount } = RETAIL[rom.game];
  return count >= sequenceCount && programmedSequences.includes(id);
}

/** The sequences that are music: not the sound effects and ambience, nor second ids for the same tune and font. */
export function soundtrack(rom: Rom): { id: number; name: string }[] {
  const entries = sequenceEntries(rom);
  const fonts = sequenceFonts(rom);
  const isRepeat = ({ size, offset }: TableEntry, id: number): boolean =>
    size === 0 && (!dataEntry(entries, id)?.size || `${fonts[id]}` === `${fonts[offset]}`);
  return entries.flatMap((entry, id) =>
    isProgrammed(rom, id, entries.length) || isRepeat(entry, id) ? [] : [{ id, name: sequenceName(id) }],
  );
}

export function describeSequence(rom: Tabled, id: number): StagedSong {
  const entries = sequenceEntries(rom);
  if (!entries[id]) throw new InputError(`The ROM has sequences 0 to ${entries.length - 1}, so none is number ${id}`);
  const size = dataEntry(entries, id)?.size;
  if (!size) throw new InputError(`Sequence ${id} of the ROM is empty`);
  const fonts = fontEntries(rom);
  const fontIds = sequenceFonts(rom)[id];
  const absent = fontIds.find((font) => !dataEntry(fonts, font)?.size);
  if (absent !== undefined) throw new InputError(`Sequence ${id} needs font ${absent}, which the ROM does not have`);
  const [largest] = fontIds.flatMap((font) => dataEntry(fonts, font) ?? []).sort((a, b) => b.size - a.size);
  return {
    title: sequenceName(id),
    player: 0,
    frame: 0,
    sequenceId: id,
    fontIds,
    policies: { sequence: policyNamed(entries[id].policy), font: policyNamed(largest?.policy) },
    sizes: { sequence: align16(size), font: align16(largest?.size ?? 0) },
    standIn: false,
    borrowed: [],
    missing: [],
  };
}

/** Sets one of a ROM's sequences up to play from frame 0, from the ROM's own tables and data. */
export function stageRomSequence(rom: Rom, id: number, options: PlayOptions = {}, player = 0): Playable {
  const { game } = rom;
  const profile = options.profile ?? rom.layout.profile;
  if (gameOfProfile(profile, game) !== game) {
    throw new InputError(`The profile ${profile} is for the other game, but this ROM is ${RETAIL[game].name}`);
  }
  const song = { ...describeSequence(rom, id), player };
  // A seed's larger songs need the spec that its randomizer has enlarged.
  const fitsFirst = fitWarnings(song, profileSpec(game, profile, 0)).length === 0;
  const specId = options.spec ?? (fitsFirst ? 0 : songSpecId(profile));
  const spec = profileSpec(game, profile, specId);
  if (player >= spec.players) throw new InputError(`Sequence ${id} needs player ${player}, which spec ${specId} lacks`);
  const warnings = [...rom.warnings, ...fitWarnings(song, spec)];
  if (isProgrammed(rom, id, entryCount(rom.tables.sequences)) && !options.ports?.length) {
    warnings.push(
      `In the game, sequence ${id} is silent until its IO ports are written: see --sfx, --ambience and --port`,
    );
  }
  const fontCount = entryCount(rom.fontTable);
  const scenario: Scenario = {
    game,
    driver: chosenDriver(game, options, rom.driver, warnings),
    tv: options.tv ?? rom.layout.tv,
    microcode: options.microcode ?? DEFAULT_MICROCODE,
    heap: placeHeap(heapForTables(profileHeap(game, profile), rom.tables), options.heapAddress),
    specs: { ...profileSpecs(game, profile) },
    firstSpec: specId,
    ...(fontCount > RETAIL_FONT_SLOTS && { fontSlots: fontCount }),
    cart: [{ address: 0, bytes: rom.image }],
    segments: rom.layout.segments,
    tables: rom.tables,
    commands: openingCommands(game, song, options).sort((a, b) => a.frame - b.frame),
  };
  const labels = Object.fromEntries(song.fontIds.map((font) => [font, labelGameFont(rom, font)]));
  return {
    title: song.title,
    scenario,
    profile,
    songs: [song],
    sources: {},
    labels,
    warnings,
    fileWarnings: rom.warnings,
  };
}
