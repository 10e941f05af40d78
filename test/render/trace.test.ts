import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { tracePlayable } from "../../src/render/trace.js";
import { playableOf, withSequence } from "../harness/trace/support.js";
import { tune } from "../support/tunes.js";

function framesTraced(playable, { seconds, frames } = {}) {
  let count = 0;
  complete(tracePlayable(playable, () => count++, { seconds, filter: { kinds: ["rsp.task"], frames } }));
  return count;
}

const song = (ending) => ({ scenario: withSequence(tune({ ending })), songs: [] });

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
