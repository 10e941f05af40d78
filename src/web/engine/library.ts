import { InputError, LIMITS } from "../../../common/errors.js";
import type { GameId } from "../../../driver/index.js";
import { CAPTURE_FILES } from "../../../harness/capture/capture.js";
import { RETAIL } from "../../data/games.js";
import { readAudiobin } from "../../formats/containers/audiobin.js";
import { baseName, extensionOf, stemOf } from "../../formats/containers/members.js";
import { containerKind } from "../../formats/containers/read.js";
import type { GameAudio } from "../../formats/rom/game-audio.js";
import { isRom } from "../../formats/rom/rom.js";
import { isZip, readZip } from "../../formats/zip.js";
import { hasPlayableName, openInput } from "../../input/formats.js";
import type { Piece, Source } from "../../input/source.js";
import { stageSource } from "../../input/stage.js";
import { demoSong } from "../../music/demo.js";
import type { Playable } from "../../render/playable.js";
import { failureText } from "../failure.js";
import { capturePieces, folderOf, isCaptureFile, type LooseFile } from "./captures.js";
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
  source: Source;
  gameAudio?: GameAudio;
  playable: Playable;
}

/** Everything that has been dropped: the things to play, after the demo, and the games' fonts. */
export class Library {
  private readonly pieces: Piece[] = [{ read: async () => ({ kind: "song", song: demoSong() }) }];
  private readonly gameAudio = new Map<GameId, GameAudio>();

  /** One bad file is reported, and the others are still opened. */
  async open(files: readonly LooseFile[]): Promise<Opened> {
    const opened: Opened = { listings: [], supplied: [], notes: [], errors: [] };
    const byName = new Intl.Collator("en", { numeric: true }).compare;
    const sorted = files.map(withinLimit).sort((a, b) => byName(a.name, b.name));
    for (const piece of capturePieces(sorted, "capture")) this.list(opened, piece, piece.part);
    // One in a folder may have nothing to do with the songs beside it.
    const soundFont = sorted.findLast((file) => isSoundFont(file) && folderOf(file) === "")?.read();
    for await (const file of inTurns(worthOpening(sorted).filter((file) => !isSoundFont(file)))) {
      try {
        await this.openFile(file, opened, soundFont);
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

  async stage(id: number): Promise<Loaded> {
    const source = await this.pieces[id].read();
    const gameAudio = source.kind === "song" ? this.gameAudio.get(source.song.game) : undefined;
    const playable = await stageSource(source, { findGameAudio: async () => gameAudio });
    return { source, gameAudio, playable };
  }

  private async openFile(file: LooseFile, opened: Opened, soundFont?: Uint8Array): Promise<void> {
    const name = baseName(file.name);
    const stem = stemOf(name);
    const bytes = file.read();
    if (isZip(bytes)) {
      if (containerKind(name, bytes) === "audiobin") return this.supply(opened, name, readAudiobin(name, bytes));
      const captures = capturePieces(readZip(bytes), stem);
      for (const piece of captures) this.list(opened, piece, piece.part);
      if (captures.length > 0) return;
    }
    const { pieces, notes = [] } = await openInput({ name, bytes }, { all: true, soundFont });
    opened.notes.push(...notes.slice(0, 1).map((note) => `${name}: ${note}`));
    const first = isRom(bytes) || containerKind(name, bytes) === "rom" ? await pieces[0].read() : undefined;
    if (first?.kind === "rom") this.supply(opened, name, first.rom);
    for (const piece of pieces) {
      const label = piece.part === undefined ? stem : `${stem} / ${baseName(piece.part)}`;
      this.list(opened, piece, label, first?.kind === "rom");
    }
  }

  private list(opened: Opened, piece: Piece, name: string, fromRom = false): void {
    opened.listings.push({ id: this.pieces.push(piece) - 1, name, fromRom });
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
