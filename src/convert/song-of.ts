import { InputError } from "../../common/errors.js";
import { hex, plural } from "../../common/text.js";
import { Op } from "../../driver/index.js";
import type { DriverCapture } from "../../harness/capture/capture.js";
import { RETAIL } from "../data/games.js";
import type { Song } from "../data/song.js";
import { dataEntry } from "../formats/rom/audio-table.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import type { Rom } from "../formats/rom/rom.js";
import type { Source } from "../input/source.js";
import { type CartridgeAudio, romAudio, scenarioAudio } from "../staging/cartridge-audio.js";
import { describeSequence, sequenceEntries } from "../staging/stage-rom.js";
import { withOwnFont } from "./own-font.js";

export interface FoundSong {
  song: Song;
  /** The cartridge that it came from, which has its font. */
  audio?: GameAudio;
}

/** Takes the sequence of a ROM or capture off its cartridge. */
export function songOf(source: Source): FoundSong {
  if (source.kind === "song") return { song: source.song };
  return source.kind === "rom" ? romSong(source.rom, source.sequence) : captureSong(source.name, source.capture);
}

function romSong(rom: Rom, id: number): FoundSong {
  const song = cartridgeSong(romAudio(rom), id);
  song.warnings.push(...rom.warnings);
  const isRetailFont = song.font.source === "game" && song.font.id < RETAIL[rom.game].fontCount;
  return { song: isRetailFont ? song : withOwnFont(song, rom), audio: rom };
}

/** A capture's fonts are not the game's, whatever their numbers. */
function captureSong(title: string, { scenario }: DriverCapture): FoundSong {
  const start = scenario.commands.find(({ op }) => op === Op.play || op === Op.playFrom);
  if (!start) throw new InputError("it starts no sequence");
  const audio = scenarioAudio(scenario);
  const song = cartridgeSong(audio, start.args[1]);
  const others = scenario.commands.length - 1;
  const left = others > 0 ? `its setup and ${plural(others, "other command")} from the game are` : "its setup is";
  song.warnings.push(`The first sequence that it starts is taken, and ${left} left out`);
  return { song: withOwnFont({ ...song, title }, audio) };
}

function cartridgeSong(audio: CartridgeAudio, id: number): Song {
  const { title, fontIds, policies } = describeSequence(audio, id);
  const { offset = 0, size = 0 } = dataEntry(sequenceEntries(audio), id) ?? {};
  const sequence = audio.audioseq.slice(offset, offset + size);
  if (sequence.length < size) {
    throw new InputError(`Audioseq: at offset ${hex(offset)}, expected the ${size} bytes of sequence ${id}`);
  }
  const font = fontIds.at(-1);
  if (font === undefined) throw new InputError(`Sequence ${id} has no font`);
  return {
    title,
    game: audio.game,
    kind: policies.sequence === "persistent" ? "fanfare" : "bgm",
    sequence,
    font: { source: "game", id: font },
    groups: [],
    warnings: fontIds.length > 1 ? [`It has ${fontIds.length} fonts, and keeps only the one that it starts with`] : [],
  };
}
