import { basename, relative, resolve, sep } from "node:path";
import { InputError, LIMITS } from "../../../common/errors.js";
import type { ReadCaptureFile } from "../../../harness/capture/capture.js";
import { companionsOf } from "../../formats/containers/pair.js";
import { readDriverCapture } from "../../input/capture.js";
import { MANIFEST_FILE, type Manifest, type ManifestEntry } from "../../web/manifest.js";
import { discover, type Found, PLAYABLE } from "../discover.js";
import { supplies } from "../game-audio.js";
import { InputFiles } from "../input-files.js";
import type { GameAudioFlags } from "../play-options.js";
import { warn } from "../terminal.js";
import type { Site } from "./server.js";

/** Files by the names that the page knows them by. */
type Files = [name: string, bytes: Uint8Array][];

/** The files that the command line names, under numbers, and the manifest that lists them. */
export function inputSite(path: string | undefined, flags: GameAudioFlags): Site {
  const site = new Map<string, Uint8Array>();
  const publish = (files: Files): ManifestEntry[] =>
    files.map(([name, bytes]) => {
      const url = `input/${site.size}`;
      site.set(url, bytes);
      return { name, url };
    });
  const { flagged, inherited } = supplies(flags);
  const given = flagged.flatMap(({ path }) => readFile(path));
  const fromEnvironment = inherited.flatMap(({ path, origin }) => orWarning(origin, () => readFile(path)));
  // Given two ROMs of one game, the page takes the later, where the other commands take the first.
  const manifest: Manifest =
    path === undefined
      ? { inputs: publish(given), supplies: publish(fromEnvironment.reverse()) }
      : { inputs: publish(readInput(path)), supplies: publish([...given, ...fromEnvironment].reverse()) };
  return site.set(MANIFEST_FILE, Buffer.from(JSON.stringify(manifest)));
}

function readFile(path: string, name = basename(path)): Files {
  return [[name, new InputFiles().read(path)]];
}

function readInput(path: string): Files {
  const found = discover([path], PLAYABLE);
  if (found.length === 1) return readFound(found[0], found[0].name);
  const files = new Map<string, Uint8Array>();
  let total = 0;
  for (const one of found) {
    const name = relative(resolve(path), resolve(one.path)).replaceAll(sep, "/");
    for (const [key, bytes] of orWarning(one.path, () => readFound(one, name))) {
      total += bytes.length;
      files.set(key, bytes);
    }
    if (total > LIMITS.fileBytes)
      throw new InputError(`${path} is over the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`);
  }
  return [...files];
}

function readFound({ path, kind, problem }: Found, name: string): Files {
  if (problem) throw new InputError(`${path}: ${problem.message}`);
  if (kind === "capture") return captureFiles(name, new InputFiles().capture(path));
  const folder = name.slice(0, name.lastIndexOf("/") + 1);
  const companions = companionsOf(name, new InputFiles().beside(path));
  return [...readFile(path, name), ...companions.map((file): Files[number] => [folder + file.name, file.read()])];
}

/** Only capture.json and the files that it names, found by reading it as the page will. */
function captureFiles(folder: string, read: ReadCaptureFile): Files {
  const files: Files = [];
  readDriverCapture((path) => {
    const bytes = read(path);
    if (bytes) files.push([`${folder}/${path}`, bytes]);
    return bytes;
  });
  return files;
}

/** For one file of many, without which the rest still play. */
function orWarning(subject: string, read: () => Files): Files {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`${subject}: ${error.message}`);
    return [];
  }
}
