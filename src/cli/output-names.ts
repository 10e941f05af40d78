import { extname, join } from "node:path";
import { InputError } from "../../common/errors.js";
import { statOf } from "./input-files.js";
import { makeFolder } from "./output.js";
import { isStandardOutput, isStream } from "./output-file.js";

/** Leaves room for a number and an extension within the 255 bytes of most file systems. */
const MAX_NAME_BYTES = 200;

/** Hands out names for the files of one folder: safe whatever an input calls itself, and each one only once. */
export class OutputNames {
  private readonly taken = new Set<string>();
  private readonly lastNumber = new Map<string, number>();

  /** A name that is taken gets a number: "song", "song-2". Letter case does not tell names apart. */
  claim(wish: string): string {
    const base = safeName(wish);
    let number = this.lastNumber.get(fold(base)) ?? 1;
    let name = base;
    while (this.taken.has(fold(name))) name = `${base}-${++number}`;
    this.lastNumber.set(fold(base), number);
    this.taken.add(fold(name));
    return name;
  }
}

function fold(name: string): string {
  return name.normalize().toLowerCase();
}

/** One part of a path, not hidden, free of bidirectional control characters, and allowed on Windows too. */
function safeName(wish: string): string {
  const plain = wish.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029/\\:*?"<>|]/gu, "_").replace(/^[. ]+/, "");
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(MAX_NAME_BYTES));
  const name = plain.slice(0, read).replace(/[. ]+$/, "");
  return /^(|con|prn|aux|nul|com\d|lpt\d)$/i.test(name) ? `${name}_` : name;
}

/**
 * What `-o` means for outputs with these preferred names: a path for each.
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
