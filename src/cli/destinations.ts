import { extname, join } from "node:path";
import { InputError } from "../../common/errors.js";
import { statOf } from "./input-files.js";
import { makeFolder } from "./output.js";
import { isStandardOutput, isStream } from "./output-file.js";
import { OutputNames } from "./output-names.js";

/**
 * What `-o` means for outputs that wish for these names: a path for each.
 * It is a folder, made if need be, if it is one already, ends with a slash or has no extension.
 */
export function destinations(out: string, names: readonly string[], extension: string): string[] {
  if (out === "") throw new InputError("the output has no name");
  const stats = statOf(out);
  const isFolder = stats ? stats.isDirectory() : !isStream(out) && (/[/\\]$/.test(out) || extname(out) === "");
  // A device such as /dev/null takes any number of files.
  if (!isFolder && (names.length === 1 || (stats?.isCharacterDevice() && !isStandardOutput(out)))) {
    return names.map(() => out);
  }
  if (!isFolder && (stats || isStream(out) || extname(out).toLowerCase() === extension)) {
    throw new InputError(`there are ${names.length} outputs, so ${out} has to be a folder`);
  }
  makeFolder(out);
  const claimed = new OutputNames();
  return names.map((name) => join(out, claimed.claim(name) + extension));
}
