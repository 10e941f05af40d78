import { crc32 } from "../../../common/bytes.js";
import { InputError, LIMITS } from "../../../common/errors.js";
import type { GameId } from "../../../driver/index.js";
import { CAPTURE_FILES } from "../../../harness/capture/capture.js";
import { type check, prepareCheck } from "../../check/check.js";
import { RETAIL } from "../../data/games.js";
import { readAudiobin } from "../../formats/containers/audiobin.js";
import { besideAmong, companionTest, type FindBeside } from "../../formats/containers/pair.js";
import { containerKind } from "../../formats/containers/read.js";
import { baseName, extensionOf, hasPlayableName, stemOf } from "../../formats/extensions.js";
import type { GameAudio } from "../../formats/rom/game-audio.js";
import { isZip, readZip } from "../../formats/zip.js";
import { type Entry, songEntry } from "../../input/entry.js";
import { openInput } from "../../input/formats.js";
import { demoSong } from "../../music/demo.js";
import type { Playable } from "../../staging/playable.js";
import { stageSong } from "../../staging/stage-song.js";
import { failureText } from "../failure.js";
import { captureEntries, folderOf, isCaptureFile, type LooseFile } from "./captures.js";
import { type Program, type ProgramChoices, programChoices, stageProgram } from "./programs.js";
import { inTurns } from "./turn.js";

/** One line of the playlist. */
export interface Listing {
  id: number;
  name: string;
  fromRom: boolean;
}

export interface Opened {
  listings: Listing[];
  /** The games whose fonts have just arrived. */
  supplied: GameId[];
  notes: string[];
  errors: string[];
}

export interface Loaded {
  playable: Playable;
  /** What `check` is given: the song as read, unless it has a cartridge of its own. */
  checked: Parameters<typeof check>;
  /** For one of a ROM's sequences. */
  programs?: ProgramChoices;
}

/** Everything that has been dropped: the things to play, after the demo, and the games' fonts. */
export class Library {
  private readonly entries = new Map<number, Entry>([[0, songEntry(async () => demoSong())]]);
  /** The id of each entry that has been listed, by what it is known by when it is dropped again. */
  private readonly ids = new Map<string, number>();
  private lastId = 0;
  private readonly gameAudio = new Map<GameId, GameAudio>();

  /** One bad file is reported, and the others are still opened. */
  async open(files: readonly LooseFile[]): Promise<Opened> {
    const opened: Opened = { listings: [], supplied: [], notes: [], errors: [] };
    const byName = new Intl.Collator("en", { numeric: true }).compare;
    const sorted = files.map(withinLimit).sort((a, b) => byName(a.name, b.name));
    for (const entry of captureEntries(sorted, "capture")) this.list(opened, entry, entry.part, ["capture"]);
    // One in a folder may have nothing to do with the songs beside it.
    const soundFont = sorted.findLast((file) => isSoundFont(file) && folderOf(file) === "")?.read();
    const isCompanion = companionTest(sorted.map(({ name }) => name));
    const beside = besideAmong(sorted);
    const inputs = worthOpening(sorted).filter((file) => !isSoundFont(file) && !isCompanion(file.name));
    for await (const file of inTurns(inputs)) {
      try {
        await this.openFile(file, beside(file.name), opened, soundFont);
      } catch (error) {
        opened.errors.push(`${file.name}: ${failureText(error)}`);
      }
    }
    if (Object.values(opened).every((list) => list.length === 0)) {
      const hint = soundFont ? " Drop a SoundFont together with the MIDI files that it is for." : "";
      opened.errors.push(`There is no song, capture or ROM among these files.${hint}`);
    }
    return opened;
  }

  async stage(id: number, program: Program = {}): Promise<Loaded> {
    const entry = this.entries.get(id);
    if (!entry) throw new InputError("it has been removed from the playlist");
    if (entry.rom) {
      const playable = await stageProgram(entry, entry.rom, program);
      return { playable, checked: [playable], programs: programChoices(playable) };
    }
    const setup = { findGameAudio: async (game: GameId) => this.gameAudio.get(game) };
    const checked = await prepareCheck(entry, setup);
    const [music, options] = checked;
    return { playable: "scenario" in music ? music : stageSong(music, options), checked };
  }

  forget(ids: readonly number[]): void {
    for (const id of ids) this.entries.delete(id);
  }

  private async openFile(file: LooseFile, beside: FindBeside, opened: Opened, soundFont?: Uint8Array): Promise<void> {
    const name = baseName(file.name);
    const stem = stemOf(name);
    const bytes = file.read();
    // The same path, perhaps saved again since, or the same file by another path.
    const sources = [`path ${file.name}`, `file ${name} ${crc32(bytes)}`];
    if (isZip(bytes)) {
      if (containerKind(name, bytes) === "audiobin") return this.supply(opened, name, readAudiobin(name, bytes));
      const captures = captureEntries(readZip(bytes), stem);
      for (const entry of captures) this.list(opened, entry, entry.part, sources);
      if (captures.length > 0) return;
    }
    const { entries, notes = [] } = await openInput({ name, bytes, beside }, { all: true, soundFont });
    opened.notes.push(...notes.slice(0, 1).map((note) => `${name}: ${note}`));
    const rom = entries[0]?.rom;
    if (rom) this.supply(opened, name, rom);
    for (const entry of entries) {
      const label = entry.part === undefined ? stem : `${stem} / ${baseName(entry.part)}`;
      this.list(opened, entry, label, sources, rom !== undefined);
    }
  }

  private list(opened: Opened, entry: Entry, name: string, sources: string[], fromRom = false): void {
    const keys = sources.map((source) => JSON.stringify([source, entry.part]));
    const id = keys.map((key) => this.ids.get(key)).find((known) => known && this.entries.has(known)) ?? ++this.lastId;
    for (const key of keys) this.ids.set(key, id);
    this.entries.set(id, entry);
    opened.listings.push({ id, name, fromRom });
  }

  private supply(opened: Opened, name: string, audio: GameAudio): void {
    this.gameAudio.set(audio.game, audio);
    opened.supplied.push(audio.game);
    opened.notes.push(`Songs for ${RETAIL[audio.game].name} now use the fonts of ${name}.`);
  }
}

const isSoundFont = ({ name }: LooseFile): boolean => extensionOf(name) === "sf2";

function withinLimit(file: LooseFile): LooseFile {
  if (file.size <= LIMITS.fileBytes) return file;
  const read = (): never => {
    throw new InputError(`the file is over the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`);
  };
  return { ...file, read };
}

/** A file that was chosen by itself is opened whatever its name. Those in folders go by their names. */
function worthOpening(files: readonly LooseFile[]): LooseFile[] {
  const captureFolders = new Set(files.filter(isCaptureFile).map(folderOf));
  return files.filter((file) => {
    const { name } = file;
    if (folderOf(file) === "" && captureFolders.size === 0) return true;
    const isRecording = captureFolders.has(folderOf(file)) && baseName(name) === CAPTURE_FILES.samples;
    if (isRecording || /(^|\/)\./.test(name)) return false;
    return hasPlayableName(name) || extensionOf(name) === "audiobin";
  });
}
