/** Plays a capture on the example host: npx tsx examples/frontend/main.ts test/fixtures/captures/oot/one-note out.pcm */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { type Recording, replay } from "./game.js";

function readRecording(folder: string): Recording {
  const read = (name: string): Buffer => readFileSync(join(folder, name));
  const cartridge = new Uint8Array(16 << 20);
  for (const { address, path } of JSON.parse(read("capture.json").toString()).cart) cartridge.set(read(path), address);
  const lines = gunzipSync(read("frames.jsonl.gz")).toString().trim().split("\n");
  return { cartridge, frames: lines.map((line) => JSON.parse(line)), commands: gunzipSync(read("commands.bin.gz")) };
}

const [folder, output] = process.argv.slice(2);
if (output === undefined) {
  console.error("Usage: main.ts <capture folder> <output.pcm>");
  process.exit(2);
}

const parts: Uint8Array[] = [];
const { wrongReads, interrupts } = replay(readRecording(folder), (samples, frames) => {
  parts.push(new Uint8Array(samples.slice(0, 2 * frames).buffer));
});
writeFileSync(output, Buffer.concat(parts));
console.log(`${interrupts.sp} tasks, ${interrupts.ai} AI interrupts, ${wrongReads} reads that differ`);
