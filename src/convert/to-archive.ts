import { hex } from "../../common/text.js";
import type { GameId } from "../../driver/index.js";
import { builtinSongFont } from "../builtin/font/index.js";
import { RETAIL, USUAL_FONT } from "../data/games.js";
import type { Song } from "../data/song.js";
import { type PackedSong, writeMmrs, writeOotrs } from "../formats/containers/write.js";
import { borrowedSamples } from "../formats/font/custom-font.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import { type Entry, hasNotes, type ParsedFile } from "../input/entry.js";
import { withOwnFont } from "../staging/from-cartridge.js";
import { otherSequenceWarnings } from "./other-sequences.js";
import { portSequence } from "./port-sequence.js";
import type { Converted, ConvertOptions } from "./targets.js";

const WRITERS = { ootrs: writeOotrs, mmrs: writeMmrs };

const PLAYS_ONCE =
  "It does not loop, so as background music it plays once and leaves silence. " +
  "Give --loop, mark a loop in the file (in MIDI, a loopStart marker), or give --fanfare";

/** Packs a song for the randomizer of `game`. */
export async function toArchive(
  entry: Entry,
  parsed: ParsedFile | undefined,
  game: GameId,
  options: ConvertOptions,
): Promise<Converted> {
  const found = await entry.read();
  const findAudio = async (): Promise<GameAudio | undefined> => entry.rom ?? options.setup?.findGameAudio?.(found.game);
  const ported = found.game === game ? found : port(await withFontFor(game, found, options.font, findAudio), game);
  const font = ported.font.source === "builtin" ? builtinSongFont() : ported.font;
  const song: PackedSong = { ...ported, font, kind: options.fanfare ? "fanfare" : ported.kind };
  const warnings = [...song.warnings, ...(await otherSequenceWarnings(found, entry, options.setup))];
  if (song.kind === "bgm" && playsOnce(parsed)) warnings.push(PLAYS_ONCE);
  return { bytes: WRITERS[RETAIL[game].archive](song, warnings), warnings };
}

/** Only playing would tell this of a sequence, which is the work of `check`. */
function playsOnce(parsed: ParsedFile | undefined): boolean {
  return hasNotes(parsed) && (parsed.format === "eau" ? parsed.eau.loop : parsed.score.loopStart) === undefined;
}

function port(song: Song, game: GameId): Song {
  const { bytes, warnings } = portSequence(song.sequence, song.game, game);
  if (song.groups.length > 0) warnings.push("Its groups are left out, as the other randomizer has its own");
  return { ...song, game, sequence: bytes, groups: [], warnings: [...song.warnings, ...warnings] };
}

/** Neither game has the other's fonts and samples. */
async function withFontFor(
  game: GameId,
  song: Song,
  chosen: number | undefined,
  findAudio: () => Promise<GameAudio | undefined>,
): Promise<Song> {
  const { font } = song;
  if (chosen !== undefined) return { ...song, font: { source: "game", id: chosen } };
  if (font.source === "builtin" || (font.source === "custom" && borrowedSamples(font).length === 0)) return song;
  const audio = await findAudio();
  const [from, to] = [RETAIL[song.game].name, RETAIL[game].name];
  if (!audio && font.source === "game" && font.id === USUAL_FONT) {
    const swap = `Font ${hex(font.id, 2)} of ${to} replaces that of ${from}. Both are the orchestra, but they may differ`;
    return { ...song, warnings: [...song.warnings, swap] };
  }
  const packed = `${to} lacks the fonts and samples of ${from}, so ${audio ? "copies" : "stand-ins"} are packed with the song`;
  return withOwnFont({ ...song, warnings: [...song.warnings, packed] }, audio);
}
