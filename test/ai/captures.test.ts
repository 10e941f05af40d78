import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { Ai } from "../../ai/audio-interface.js";
import { fixturePath, hasShared, sharedPath } from "../support/shared.js";

const FRAME_CLOCKS = { ntsc: 813_722, pal: 994_714, mpal: 812_670 };

function wrongReads(folder: string, name: string) {
  const file = (member: string) => readFileSync(join(folder, name, member));
  const tv: keyof typeof FRAME_CLOCKS = JSON.parse(file("capture.json").toString()).tv;
  const ai = new Ai({ memory: { bytes: new Uint8Array(), layout: "big-endian" }, tv });
  ai.write("CONTROL", 1);
  const wrong = [];
  for (const line of gunzipSync(file("frames.jsonl.gz")).toString().trim().split("\n")) {
    const { frame, ai: accesses } = JSON.parse(line);
    ai.advance(frame * FRAME_CLOCKS[tv] - ai.clock);
    for (const [access, register, value] of accesses) {
      if (access === "w") ai.write(register, value);
      else if (ai.read(register) !== value) wrong.push({ name, frame, register, value });
    }
  }
  return wrong;
}

const FOLDERS = [
  ...["oot", "mm"].map((kind) => [kind, fixturePath("captures", kind)]),
  ...(hasShared ? ["oot-songs", "mm-songs"] : []).map((kind) => [kind, sharedPath("captures", kind)]),
];

describe("the recorded register writes, replayed without a driver", () => {
  it.each(FOLDERS)("give every recorded read in %s", (_, folder) => {
    const names = readdirSync(folder);
    expect(names.length).toBeGreaterThan(0);
    expect(names.flatMap((name) => wrongReads(folder, name))).toEqual([]);
  });
});
