import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { concatBytes } from "../../common/bytes.js";
import { readCapture } from "../../harness/capture/read-inputs.js";
import { fixturePath } from "./shared.js";

export const folderFiles = (folder) => (name) =>
  existsSync(join(folder, name)) ? new Uint8Array(readFileSync(join(folder, name))) : undefined;

/** The files of a fixture such as "oot/melody". */
export const fixtureFiles = (name) => folderFiles(fixturePath("captures", name));

export const fixtureCapture = (name) => readCapture(fixtureFiles(name));

/** The same files with some changed. Each edit maps the old bytes to new ones, or to undefined for no file. */
export const edited = (read, edits) => (name) => (Object.hasOwn(edits, name) ? edits[name](read(name)) : read(name));

const edit = (value, change) => {
  change(value);
  return value;
};

// Edits for `edited`. `change` alters its argument in place.
export const editJson = (change) => (bytes) =>
  Buffer.from(JSON.stringify(edit(JSON.parse(Buffer.from(bytes).toString()), change)));
export const editPacked = (change) => (bytes) => gzipSync(edit(gunzipSync(bytes), change));
export const editLines = (change) => (bytes) =>
  gzipSync(edit(linesOf(bytes), change).reduce((text, line) => `${text}${JSON.stringify(line)}\n`, ""));

export const linesOf = (bytes) =>
  gunzipSync(bytes)
    .toString()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** Files in memory: `create` makes a sink, and `read` gives what it holds. */
export function memoryFiles() {
  const files = new Map();
  return {
    files,
    read: (name) => files.get(name) && concatBytes(files.get(name)),
    create(name) {
      const parts = [];
      files.set(name, parts);
      return { append: (bytes) => parts.push(bytes.slice()), rewriteStart: (bytes) => parts[0].set(bytes) };
    },
  };
}
