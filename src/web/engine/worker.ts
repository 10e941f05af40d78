// The worker's entry. All reading and emulation happen here, so that the page stays smooth.
import { expose, type ProxyMarked, proxy } from "comlink";
import type { LooseFile } from "./captures.js";
import { Deck } from "./deck.js";
import { Library, type Opened } from "./library.js";
import type { Program } from "./programs.js";

// Only workers have it, so it is missing from TypeScript's DOM library.
declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

export interface ChosenFile {
  /** With the folders that it was found in. */
  name: string;
  blob: Blob;
}

function looseFile({ name, blob }: ChosenFile): LooseFile {
  return { name, size: blob.size, read: () => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob)) };
}

const library = new Library();

const engine = {
  open: (files: ChosenFile[]): Promise<Opened> => library.open(files.map(looseFile)),
  forget: (ids: number[]): void => library.forget(ids),
  load: async (id: number, program: Program): Promise<Deck & ProxyMarked> =>
    proxy(new Deck(await library.stage(id, program))),
};

export type Engine = typeof engine;

expose(engine);
