/**
 * Compiles rsp/kernels to WebAssembly and embeds the result in a module, so that nothing is fetched at run time.
 * It is bundled and piped to Node, because tsx takes five times as long to load the compiler as the compiler to run.
 */

import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import * as encoding from "../rsp/encoding.js";
import { MICROCODES } from "../rsp/microcodes/index.js";
import { Kernels, type Microcode } from "../rsp/microcodes/microcode.js";
import * as moduleNumbers from "../rsp/module.js";

const rspFolder = resolve("rsp");

/** Writes under another name first, so that a running program never sees half a file. */
function writeGenerated(name: string, source: string): void {
  const path = resolve(rspFolder, name);
  const partial = `${path}.${process.pid}`;
  writeFileSync(partial, `// Written by scripts/build-kernels.ts.\n${source}\n`);
  renameSync(partial, path);
}

/** A row of the table that rsp/kernels/recognition.ts reads. A signature of two words repeats the second. */
function recognitionRow({ build, signature }: Microcode): number[] {
  const checksums = [build?.text, build?.data].flatMap((part) => [part?.bytes ?? 0, part?.crc ?? 0]);
  return [...checksums, ...[0, 1, 2].flatMap((index) => signature[index] ?? signature[1])];
}

/** AssemblyScript cannot import object literals, so the numbers that both sides use are restated for it. */
function sharedConstants(): string {
  const microcodes = Object.values(MICROCODES).sort((a, b) => a.kernels - b.kernels);
  const shared = { ...encoding, ...moduleNumbers, Kernels, MICROCODE_COUNT: microcodes.length };
  const constants = Object.entries(shared).map(([name, value]) => {
    if (typeof value === "number") return `export const ${name}: u32 = ${value};`;
    const members = Object.entries(value).map((member) => member.join(" = "));
    return typeof value === "object" ? `export enum ${name} { ${members} }` : "";
  });
  return [...constants, `export const MICROCODES = memory.data<u32>([${microcodes.flatMap(recognitionRow)}]);`].join(
    "\n",
  );
}

/**
 * The linter reads the kernels as TypeScript. That has no decorators on functions, so they end a comment with one
 * instead, and it marks imports of types, which AssemblyScript does not.
 */
function readSource(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, "utf8").replaceAll("@inline */", "*/ @inline").replaceAll("import type", "import");
}

async function compile(): Promise<Uint8Array> {
  // The optimiser is itself WebAssembly, and optimising that for one run takes V8 longer than the run.
  setFlagsFromString("--liftoff-only");
  const { default: asc } = await import("assemblyscript/asc");
  let binary: Uint8Array = new Uint8Array();
  const { error } = await asc.main(
    [
      ...["kernels/index.ts", "--baseDir", rspFolder, "--outFile", "kernels.wasm"],
      ...["--enable", "simd", "--runtime", "stub", "-O3", "--noAssert"],
      // A warning that JavaScript cannot pass vectors, which it gives even for functions that stay inside the module.
      ...["--disableWarning", "112"],
    ],
    {
      stderr: process.stderr,
      readFile: readSource,
      writeFile: (_name, contents) => {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  if (error) throw error;
  return binary;
}

writeGenerated("kernels/encoding.generated.ts", sharedConstants());
const base64 = Buffer.from(await compile()).toString("base64");
writeGenerated("kernels.generated.ts", `export const KERNELS_BASE64: string = "${base64}";`);
