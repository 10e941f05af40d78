import { InputError, LIMITS } from "../../common/errors.js";
import { RETAIL } from "../data/games.js";
import { extractFont } from "../formats/font/extract.js";
import type { Catalogue } from "../staging/catalogue.js";
import { sequenceName } from "../staging/stage-rom.js";

export interface Extract {
  kind: "sequence" | "font" | "sample";
  /** Folders and a name, all made here: nothing in it comes from the input. */
  path: string[];
  bytes: Uint8Array;
}

/** Gives a catalogue's files one font at a time, so that few stand in memory. What is left out joins `warnings`. */
export async function* extracts(catalogue: Catalogue, warnings: string[]): AsyncGenerator<Extract> {
  let total = 0;
  for await (const extract of allExtracts(catalogue, warnings)) {
    // Entries may overlap, so a small input can stand for a full disk.
    total += extract.bytes.length;
    if (total > LIMITS.fileBytes) throw new InputError(`it comes to more than the limit of ${LIMITS.fileBytes} bytes`);
    yield extract;
  }
}

async function* allExtracts({ listing, sequences, fonts }: Catalogue, warnings: string[]): AsyncGenerator<Extract> {
  // The extension tells the other commands which game a bare sequence is for.
  const extension = RETAIL[listing.game].sequenceExtension;
  for (const [id, bytes] of sequences) {
    yield { kind: "sequence", path: ["sequences", `${sequenceName(id)}.${extension}`], bytes };
  }
  for (const { id, problems } of listing.fonts) {
    const font = fonts.get(id);
    const name = `font-${String(id).padStart(3, "0")}`;
    const { samples = [], soundFont, warnings: losses = [] } = font ? await extractFont(font, name) : {};
    for (const warning of [...problems, ...losses]) warnings.push(`${name}: ${warning}`);
    if (soundFont) yield { kind: "font", path: ["fonts", `${name}.sf2`], bytes: soundFont };
    for (const sample of samples) yield { kind: "sample", path: ["samples", name, sample.name], bytes: sample.bytes };
  }
}
