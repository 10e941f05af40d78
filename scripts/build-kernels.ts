/** Compiles rsp/kernels to WebAssembly and embeds the result in a module, so that nothing is fetched at run time. */

import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { COMMAND_BYTES, DecodeFlag, EnvelopeFlag, FilterMode, Opcode, ResampleFlag } from "../rsp/encoding.js";
import { Fault, MAX_TASK_CYCLES } from "../rsp/faults.js";

const rspFolder = fileURLToPath(new URL("../rsp", import.meta.url));

/** Writes under another name first, so that a running program never sees half a file. */
function writeGenerated(name: string, source: string): void {
  const path = resolve(rspFolder, name);
  const partial = `${path}.${process.pid}`;
  writeFileSync(partial, `// Written by scripts/build-kernels.ts.\n${source}\n`);
  renameSync(partial, path);
}

/** AssemblyScript cannot import object literals, so the numbers that both sides use are restated for it. */
function sharedConstants(): string {
  const enums = Object.entries({ Opcode, DecodeFlag, ResampleFlag, FilterMode, EnvelopeFlag, Fault }).map(
    ([name, members]) => `export enum ${name} { ${Object.entries(members).map((member) => member.join(" = "))} }`,
  );
  const numbers = Object.entries({ COMMAND_BYTES, MAX_TASK_CYCLES }).map(
    ([name, value]) => `export const ${name}: u32 = ${value};`,
  );
  return [...enums, ...numbers].join("\n");
}

/** A decorator on a function is not TypeScript, which the linter reads, so the kernels end a comment with it instead. */
function readSource(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, "utf8").replaceAll("@inline */", "*/ @inline") : null;
}

async function compile(): Promise<Uint8Array> {
  let binary: Uint8Array = new Uint8Array();
  const { error } = await asc.main(
    [
      ...["kernels/interpreter.ts", "--baseDir", rspFolder, "--outFile", "kernels.wasm"],
      ...["--enable", "simd", "--runtime", "stub", "--importMemory", "--noExportMemory", "-O3", "--noAssert"],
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
