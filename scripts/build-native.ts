/** Writes the kernels for hosts that are not JavaScript: the same WebAssembly as a file, and its translation to C. */

import { execFileSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { KERNELS_BASE64 } from "../rsp/kernels.generated.js";

const folder = fileURLToPath(new URL("../dist/native", import.meta.url));
const wasm2c = createRequire(import.meta.url).resolve("wabt/bin/wasm2c");

cpSync(fileURLToPath(new URL("../rsp/native", import.meta.url)), folder, { recursive: true });
writeFileSync(join(folder, "n64-audio.wasm"), Buffer.from(KERNELS_BASE64, "base64"));
execFileSync(process.execPath, [wasm2c, "n64-audio.wasm", "--module-name", "n64audio", "-o", "kernels.c"], {
  cwd: folder,
  stdio: "inherit",
});
