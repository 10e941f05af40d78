import { InputError } from "../../../common/errors.js";
import { CAPTURE_FILES, type ReadCaptureFile } from "../../../harness/capture/capture.js";
import { baseName } from "../../formats/extensions.js";
import type { ZipMember } from "../../formats/zip.js";
import { captureEntry } from "../../input/capture.js";
import type { Entry } from "../../input/entry.js";

/** One of the files that were dropped together, named by its path among them. */
export type LooseFile = ZipMember;

export const isCaptureFile = ({ name }: LooseFile): boolean => baseName(name) === CAPTURE_FILES.inputs;

/** With its closing slash, or empty at the top. */
export const folderOf = ({ name }: LooseFile): string => name.slice(0, name.lastIndexOf("/") + 1);

/** A path stops at the top of what was dropped, so a capture also finds `../../assets` in an `assets` beside it. */
function resolve(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** An entry for each capture among `files`. `fallbackName` is for one that has no folder. */
export function captureEntries(files: readonly LooseFile[], fallbackName: string): (Entry & { part: string })[] {
  const byPath = new Map(files.map((file) => [resolve(file.name), file]));
  return files.filter(isCaptureFile).map((inputs) => {
    const folder = folderOf(inputs);
    const part = resolve(folder) || fallbackName;
    const readFile: ReadCaptureFile = (path) => {
      const file = byPath.get(resolve(folder + path));
      if (file || !path.startsWith("../")) return file?.read();
      throw new InputError(`it needs ${path}, from outside its folder: drop a folder that holds them both`);
    };
    return { ...captureEntry(baseName(part), readFile), part };
  });
}
