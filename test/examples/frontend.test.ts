import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readWav } from "../../common/wav/read.js";
import { fixtureFiles, linesOf } from "../support/captures.js";
import { scratchFolder } from "../support/cli.js";
import { fixturePath, projectRoot } from "../support/shared.js";

it("plays a capture's samples, and reads the AI as the game did, with only the public AI and RSP", () => {
  const output = join(scratchFolder(), "out.pcm");
  const args = ["--import", "tsx", "examples/frontend/main.ts", fixturePath("captures", "oot/one-note"), output];
  const report = execFileSync(process.execPath, args, { cwd: projectRoot }).toString();

  const read = fixtureFiles("oot/one-note");
  const frames = linesOf(read("frames.jsonl.gz"));
  expect(report).toBe(`${frames.length} tasks, ${frames.length} AI interrupts, 0 reads that differ\n`);

  // The first two buffers are the driver's silence, and the last two are never queued.
  const lengths = frames.flatMap(({ ai }) => ai.filter(([kind, name]) => kind === "w" && name === "LEN"));
  const [first, second, ...heard] = lengths.map(([, , bytes]) => bytes);
  const size = heard.reduce((sum, bytes) => sum + bytes);
  const { data } = readWav(read("output.wav"));
  const expected = Buffer.from(data.buffer, data.byteOffset, size);
  const played = readFileSync(output).subarray(first + second);
  expect(expected.some(Boolean)).toBe(true);
  expect(played.subarray(0, size).equals(expected)).toBe(true);
});
