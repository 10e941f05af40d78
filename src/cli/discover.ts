import { readdirSync } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { InputError } from "../../common/errors.js";
import { CAPTURE_FILES } from "../../harness/capture/capture.js";
import { hasPlayableName } from "../formats/extensions.js";
import { withFile } from "./errors.js";
import { identityOf, statOf } from "./input-files.js";

/** RDRAM from around one task, and DMEM from before it, as the mupen64plus plugin records them. */
export const DUMP_FILES = { before: "before.bin", after: "after.bin", dmem: "dmem.bin" } as const;

/** One thing that a command-line argument stands for. */
export interface Found {
  path: string;
  /** The last part of the path. */
  name: string;
  kind: "file" | "capture" | "dumps";
  /** It was met while searching a folder, and not named. */
  inFolder?: boolean;
  /** Why it cannot be used. It keeps its place, so that the other inputs still run. */
  problem?: InputError;
}

export interface Wanted {
  /** For the message when a folder has none, such as "captures". */
  description: string;
  /** Whether to take a file of this name from a folder. Without it only captures are found. */
  acceptsName?(name: string): boolean;
  /** Whether to take a file that is named, though none is taken from a folder. */
  namedFiles?: boolean;
  /** Whether to take a folder that holds the dumps of one task. */
  dumps?: boolean;
}

export const PLAYABLE: Wanted = { description: "songs or captures", acceptsName: hasPlayableName };

/** Expands folders, in the order of their names. A capture may be named by its folder or by its capture.json. */
export function discover(paths: readonly string[], wanted: Wanted): Found[] {
  return paths.flatMap((path) => {
    const stats = statOf(path);
    if (!stats?.isDirectory()) {
      if (stats && basename(path) === CAPTURE_FILES.inputs) return [found(dirname(path), "capture")];
      if (wanted.acceptsName || (stats && wanted.namedFiles)) return [found(path, "file")];
      return [problem(path, stats ? "not a capture, which is a folder" : "there is no such file or folder")];
    }
    const inside = search(path, wanted, new Set()).map((each) => ({ ...each, inFolder: each.path !== path }));
    return inside.length > 0 ? inside : [problem(path, `the folder holds no ${wanted.description}`)];
  });
}

function search(folder: string, wanted: Wanted, visited: Set<string>): Found[] {
  let names: string[];
  try {
    names = withFile("read", folder, () => readdirSync(folder));
  } catch (error) {
    return [problem(folder, (error as Error).message)];
  }
  const holds = (...files: string[]): boolean => files.some((file) => names.includes(file));
  // A recording that has lost its inputs must not drop out of a run unnoticed.
  if (holds(CAPTURE_FILES.inputs, CAPTURE_FILES.frames, CAPTURE_FILES.tasks)) return [found(folder, "capture")];
  if (wanted.dumps && holds(DUMP_FILES.before, DUMP_FILES.after)) return [found(folder, "dumps")];
  const own = statOf(folder);
  if (!own || visited.has(identityOf(own))) return [];
  visited.add(identityOf(own));
  return names.sort().flatMap((name) => {
    if (name.startsWith(".")) return [];
    const path = folder.endsWith(sep) ? folder + name : folder + sep + name;
    const stats = statOf(path);
    if (stats?.isDirectory()) return search(path, wanted, visited);
    return (stats?.isFile() ?? true) && wanted.acceptsName?.(name) ? [found(path, "file")] : [];
  });
}

function found(path: string, kind: Found["kind"]): Found {
  return { path, name: basename(resolve(path)), kind };
}

function problem(path: string, message: string): Found {
  return { ...found(path, "file"), problem: new InputError(message) };
}
