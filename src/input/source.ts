import type { GameId } from "../../driver/index.js";
import type { DriverCapture } from "../../harness/capture/capture.js";
import type { Song } from "../data/song.js";
import type { FormatName } from "../formats/extensions.js";
import type { DialectId } from "../formats/mus/dialects.js";
import type { RomOverrides } from "../formats/rom/overrides.js";
import type { Rom } from "../formats/rom/rom.js";
import type { Original } from "./original.js";

export interface InputFile {
  /** Its extension may decide the format. It may have folders before it. */
  name: string;
  bytes: Uint8Array;
}

/** One thing to play, read but not yet staged. */
export type Source =
  | { kind: "song"; song: Song }
  | { kind: "rom"; rom: Rom; sequence: number }
  | { kind: "capture"; name: string; capture: DriverCapture };

/** One thing to play within an input. Reading waits for `read`, so that one bad song does not spoil a pack. */
export interface Piece {
  /** Its name within an input that holds several. Text from the file: never use it as a path. */
  part?: string;
  read(): Promise<Source>;
  /** For a file that is not a finished song. */
  original?(): Original;
}

export interface OpenedInput {
  pieces: Piece[];
  /** What was found, where the user should be told. */
  notes?: string[];
}

export interface ReadOptions {
  /** One sequence of a ROM by its id, or of an archive, counting from 0. */
  sequence?: number;
  /** Every sequence of a ROM's soundtrack or of an archive. */
  all?: boolean;
  /** For an input that does not say. Only a bare sequence or `.mus` text can be for Super Mario 64. */
  game?: DialectId;
  /** One of the game's fonts, for an input that names none. */
  font?: number;
  /** A SoundFont 2 file, for an input that has notes and programs. */
  soundFont?: Uint8Array;
  /** Repeats the whole of a MIDI, CSNG or EAU file that has no loop of its own. */
  loop?: boolean;
  /** The file that it is being converted to. A bare one can bring no font, and its name only suggests a game. */
  destination?: { game?: GameId; bare: boolean };
  romOverrides?: RomOverrides;
}

export interface InputFormat {
  name: FormatName;
  /** Whether a file begins as this format's do. Content counts before the name. */
  signature?(bytes: Uint8Array): boolean;
  /** Loads its reader with `import()`, so that formats which are not used cost nothing. */
  open(file: InputFile, options: ReadOptions): Promise<OpenedInput>;
}
