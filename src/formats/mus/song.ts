import { InputError } from "../../../harness/errors.js";
import type { Song } from "../../song/song.js";
import { readBareSequence, type SequenceOptions } from "../containers/bare.js";
import { sm64Song } from "../m64/song.js";
import { decodeText } from "../text.js";
import { type Assembly, assemble } from "./assemble/index.js";
import type { DialectId } from "./dialects.js";

/** More than the disassembly of the largest sequence takes, even in UTF-32. */
const MAX_FILE_BYTES = 32 * 1024 * 1024;

/** Assembles a `.mus` file in any text encoding. */
export function assembleFile(file: Uint8Array, dialect?: DialectId): Assembly {
  if (file.length > MAX_FILE_BYTES) {
    throw new InputError(`The text has ${file.length} bytes, past the limit of ${MAX_FILE_BYTES}`);
  }
  return assemble(decodeText(file), dialect);
}

/** Assembles a `.mus` file for playing. One for Super Mario 64 is translated. */
export function readMus(name: string, file: Uint8Array, options: SequenceOptions = {}): Song {
  const { bytes, dialect, warnings } = assembleFile(file, options.game);
  const song =
    dialect === "sm64" ? sm64Song(name, bytes, options) : readBareSequence(name, bytes, { ...options, game: dialect });
  return { ...song, warnings: [...warnings, ...song.warnings] };
}
