import { InputError } from "../../../common/errors.js";
import { plural } from "../../../common/text.js";
import { formatOfName } from "../extensions.js";
import { isZip, readZip } from "../zip.js";

/** The one ROM of a zip. Any other file is given back as it is. */
export function unzippedRom(bytes: Uint8Array): Uint8Array {
  if (!isZip(bytes)) return bytes;
  const roms = readZip(bytes).filter(({ name }) => formatOfName(name) === "rom");
  if (roms.length === 1) return roms[0].read();
  throw new InputError(`The zip holds ${plural(roms.length, "ROM")}: expected one .z64, .n64 or .v64 file`);
}
