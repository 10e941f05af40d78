import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { describeEvent } from "../../harness/trace/describe.js";
import { check } from "../../src/check/check.js";
import { tracePlayable } from "../../src/debug/trace.js";
import { playableOf, withSequence } from "../harness/trace/support.js";
import { entryOf } from "../support/inputs.js";
import { fixturePath } from "../support/shared.js";
import { tune } from "../support/tunes.js";
import { runTo } from "./support.js";

function framesTraced(playable, { seconds, frames } = {}) {
  let count = 0;
  complete(tracePlayable(playable, () => count++, { seconds, filter: { kinds: ["rsp.task"], frames } }));
  return count;
}

const song = (ending) => ({
  ...playableOf("oot/one-note"),
  scenario: withSequence(tune({ ending })),
  frames: undefined,
});

describe("a sequence that loads its phrases, as Hyrule Field does", async () => {
  const rom = new Uint8Array(readFileSync(fixturePath("cases", "made-up-oot.z64")));
  const playable = await (await entryOf("a.z64", rom, { sequence: 2 })).stage();

  it("has its loads traced, and their code labelled as the sequence that it came from", () => {
    const { events } = runTo(playable, [], { kinds: ["load.start", "load.arrive", "script"] }, 1);
    const start = events.find(({ cache }) => cache === null);
    expect(start).toMatchObject({ kind: "load.start", player: 0, offset: 0x14, background: true });
    expect(describeEvent(start)).toMatch(/^sequence \d+ into the sequence of player 0/);
    expect(events).toContainEqual(expect.objectContaining({ kind: "load.arrive", resource: start.resource }));
    expect(events.find(({ offset }) => offset === 0x40)).toMatchObject({
      sequence: start.resource.id,
      label: "seq_0000",
    });
  });

  it("has not looped after a minute", () => {
    const { findings } = complete(check(playable, { seconds: 60 }));
    expect(findings.at(-1).details.ending).toBe("unknown");
  });
});

describe("the length of a trace", () => {
  it("is a capture's frames, which only `seconds` goes beyond", () => {
    const capture = playableOf("oot/ai-address-carry");
    expect(framesTraced(capture)).toBe(120);
    expect(framesTraced(capture, { frames: { first: 100, last: 500 } })).toBe(20);
    expect(framesTraced(capture, { seconds: 3 })).toBe(180);
  });

  it("is two passes of a song that loops each second", () => {
    expect(framesTraced(song("loop")) / 60).toBeCloseTo(2, 1);
  });

  it("follows a range of frames past a song's second loop", () => {
    expect(framesTraced(song("loop"), { frames: { first: 300, last: 309 } })).toBe(10);
  });
});
