import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { STORED_CLASSES } from "../../driver/snapshot/keys.js";
import { readSnapshot } from "../../harness/snapshot/container.js";
import { AudioSubsystem, demoSong, openSong } from "../../src/index.js";
import { fixturePath } from "../support/shared.js";
import { setupOf } from "./support.js";

const fixture = (...path) => new Uint8Array(readFileSync(fixturePath("snapshots", ...path)));

// Release 0.1.0 wrote these snapshots, and `sha1` is of what it played in the next `frames`. Never write them again.
const STORED = JSON.parse(Buffer.from(fixture("version-1.json"))).map((entry) => ({
  ...entry,
  snapshot: fixture(`${entry.name}.v1.bin`),
}));

/** Opens the same input again, as a host would after an upgrade. */
function reopen({ capture, commands = [], demo, file, soundFont }) {
  if (demo) return demoSong(demo);
  if (file) return openSong(file, fixture("songs", file), { font: soundFont && fixture("songs", soundFont) });
  const setup = setupOf(capture);
  return { ...setup, commands: [...setup.commands, ...commands] };
}

function hashOf(audio, frames) {
  const hash = createHash("sha1");
  for (let frame = 0; frame < frames; frame++) hash.update(audio.runFrame());
  return hash.digest("hex");
}

describe("a version 1 snapshot", () => {
  it.each(STORED)("of $name plays on as it did", async ({ snapshot, frame, frames, sha1, ...input }) => {
    const audio = new AudioSubsystem(await reopen(input));
    audio.restore(snapshot);
    expect(audio.frame).toBe(frame);
    expect(hashOf(audio, frames)).toBe(sha1);
  });

  it("has all of its 48 classes, and each of their fields, among today's keys", () => {
    const { fields } = readSnapshot("the whole subsystem", fixture("oot-preloading.v1.bin")).state.driver;
    expect(Object.keys(fields)).toHaveLength(48);
    for (const [name, keys] of Object.entries(fields)) {
      expect(Object.values(STORED_CLASSES[name].keys)).toEqual(expect.arrayContaining(keys));
    }
  });
});
