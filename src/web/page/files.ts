/** The ways in which files reach the page. None of them is read here, or sent anywhere. */
import { InputError, LIMITS } from "../../../common/errors.js";
import type { ChosenFile } from "../engine/worker.js";
import { MANIFEST_FILE, type Manifest, type ManifestEntry } from "../manifest.js";

export function pickedFiles(files: FileList | null): ChosenFile[] {
  return Array.from(files ?? [], (file) => ({ name: file.webkitRelativePath || file.name, blob: file }));
}

/** Call during the drop event, after which its items are gone. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<ChosenFile[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some((entry) => entry.isDirectory)) return pickedFiles(files);
  const found: ChosenFile[] = [];
  // The list grows as folders are met.
  for (const entry of entries) {
    if (entry.isDirectory) for (const inner of await entriesIn(entry as FileSystemDirectoryEntry)) entries.push(inner);
    else found.push({ name: entry.fullPath.slice(1), blob: await fileOf(entry as FileSystemFileEntry) });
    if (entries.length > LIMITS.archiveMembers) {
      throw new InputError(`The folder is over the limit of ${LIMITS.archiveMembers} files.`);
    }
  }
  return found;
}

function fileOf(entry: FileSystemFileEntry): Promise<File> {
  return new Promise((resolve, reject) => entry.file(resolve, reject));
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

/** The files that `n64-audio play` was given. */
export async function servedFiles(): Promise<Record<keyof Manifest, ChosenFile[]>> {
  const { inputs, supplies }: Manifest = await (await fetchOwn(MANIFEST_FILE)).json();
  return { inputs: await fetchAll(inputs), supplies: await fetchAll(supplies) };
}

async function fetchAll(entries: ManifestEntry[]): Promise<ChosenFile[]> {
  const files: ChosenFile[] = [];
  for (const { name, url } of entries) files.push({ name, blob: await (await fetchOwn(url)).blob() });
  return files;
}

async function fetchOwn(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new InputError(`The server answered ${response.status} for ${url}.`);
  return response;
}

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // Some browsers fetch it only after the user has chosen a place.
  setTimeout(() => URL.revokeObjectURL(href), 10 * 60_000);
}
