import { InputError } from "../../../common/errors.js";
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
