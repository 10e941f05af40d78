import {
  type BigIntStats,
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { concatBytes } from "../../common/bytes.js";
import { InputError, LIMITS } from "../../common/errors.js";
import { CAPTURE_FILES, type ReadCaptureFile } from "../../harness/capture/capture.js";
import { nameKey } from "../formats/containers/members.js";
import type { FindBeside } from "../formats/containers/pair.js";
import type { ReadHeader } from "../formats/mus/assemble/index.js";
import type { InputFile } from "../input/entry.js";
import { withFile } from "./errors.js";

const PIPE_READ_BYTES = 64 * 1024;
/** The decompilations also put these on the include path. */
const HEADER_SUBFOLDERS = ["audio", "tables/sfx"];

/** Follows links. Undefined for anything that cannot be looked at, which a later read or write will explain. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** None for a folder that cannot be listed, whose files may still be read by name. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The same for every path and link that leads to one file. */
export function identityOf(stats: BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

/** Reads a command's inputs and remembers them, so that no output is written over one. */
export class InputFiles {
  private readonly known = new Map<string, string>();
  /** By folder, the name of each file by its `nameKey`. */
  private readonly listings = new Map<string, Map<string, string>>();

  /** A file or a pipe, within the size limit. */
  read(path: string): Uint8Array {
    this.add(path);
    return withFile("read", path, () => {
      const file = openSync(path, "r");
      try {
        const stats = fstatSync(file);
        if (!stats.isFile()) return readStream(file, path);
        checkSize(path, stats.size, LIMITS.fileBytes);
        const { buffer, byteOffset, length } = readFileSync(file);
        // Not a Buffer, whose `slice` does not copy.
        return new Uint8Array(buffer, byteOffset, length);
      } finally {
        closeSync(file);
      }
    });
  }

  /** A file or a pipe of any size, piece by piece. Each piece is overwritten by the next. */
  *stream(path: string): Generator<Uint8Array, void> {
    this.add(path);
    const file = withFile("read", path, () => openSync(path, "r"));
    try {
      const buffer = new Uint8Array(PIPE_READ_BYTES);
      const next = (): number => withFile("read", path, () => readSync(file, buffer));
      for (let size = next(); size > 0; size = next()) yield buffer.subarray(0, size);
    } finally {
      closeSync(file);
    }
  }

  /** The files of the capture in `folder`. Its recording counts as an input even if it is not read. */
  capture(folder: string): ReadCaptureFile {
    for (const name of Object.values(CAPTURE_FILES)) this.add(`${folder}/${name}`);
    return (name) => {
      // Not `join`, which would drop ".." without following a link to the folder.
      const path = `${folder}/${name}`;
      const stats = statOf(path);
      if (stats && !stats.isFile()) throw new InputError(`cannot read ${path}: it is not an ordinary file`);
      return stats && this.read(path);
    };
  }

  /** The file at `path`, with the means to find the files that go with it. */
  open(path: string, name: string, includeFolders?: readonly string[]): InputFile {
    return { name, bytes: this.read(path), beside: this.beside(path), readHeader: this.headers(path, includeFolders) };
  }

  /** Finds the files in the folder of `path`. One whose name differs only in letter case will do, as in a zip. */
  beside(path: string): FindBeside {
    const folder = dirname(path);
    return (wanted) => {
      const exact = basename(wanted);
      const name = statOf(`${folder}/${exact}`) ? exact : this.listing(folder).get(nameKey(exact));
      const stats = name === undefined ? undefined : statOf(`${folder}/${name}`);
      if (name === undefined || !stats?.isFile()) return undefined;
      return { name, size: Number(stats.size), read: () => this.read(`${folder}/${name}`) };
    };
  }

  private listing(folder: string): Map<string, string> {
    const listing = this.listings.get(folder) ?? new Map(namesIn(folder).map((name) => [nameKey(name), name]));
    this.listings.set(folder, listing);
    return listing;
  }

  /** Finds headers in the folder of `source`, then in `folders`, and then where a decompilation that holds it has them. */
  private headers(source: string, folders: readonly string[] = []): ReadHeader {
    const own = dirname(source);
    return (path) => {
      const missing = folders.find((folder) => !statOf(folder)?.isDirectory());
      if (missing !== undefined) throw new InputError(`-I ${missing}: there is no such folder`);
      const isInTree = resolve(own).endsWith(join(sep, "assets", "audio", "sequences"));
      const includes = [...folders, ...(isInTree ? [`${own}/../../../include`] : [])];
      const within = includes.flatMap((folder) => HEADER_SUBFOLDERS.map((sub) => `${folder}/${sub}`));
      const found = [own, ...includes, ...within]
        .map((folder) => `${folder}/${path}`)
        .find((file) => statOf(file)?.isFile());
      return found === undefined ? undefined : this.read(found);
    };
  }

  /** Marks a file that will be read later. */
  add(path: string): void {
    const stats = statOf(path);
    if (stats?.isFile()) this.known.set(identityOf(stats), path);
  }

  /** Gives back `path`, unless writing there would replace an input. */
  checkOutput(path: string): string {
    const stats = statOf(path);
    const input = stats && this.known.get(identityOf(stats));
    if (input !== undefined) throw new InputError(`will not write ${path}: it is the input ${input}`);
    return path;
  }
}

/** A stream's size shows only as it is read, and joining its parts takes the memory twice, so the limit is lower. */
function readStream(file: number, path: string): Uint8Array {
  const buffer = new Uint8Array(PIPE_READ_BYTES);
  const parts: Uint8Array[] = [];
  for (let total = 0; ; ) {
    const size = readSync(file, buffer);
    if (size === 0) return concatBytes(parts);
    total += size;
    checkSize(path, total, LIMITS.unpackedBytes);
    parts.push(buffer.slice(0, size));
  }
}

function checkSize(path: string, size: number, limit: number): void {
  if (size > limit) throw new InputError(`cannot read ${path}: it is over the limit of ${limit / 2 ** 20} MiB`);
}
