import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complete } from "../../../common/steps.js";
import { verifyCapture } from "../../../harness/capture/compare.js";
import { edited, editJson, editLines, fixtureFiles } from "../../support/captures.js";
import { fuzzTimes, mutated, unlessRefused } from "../../support/fuzz.js";
import { programFiles, recorded, rspFiles } from "./rsp-capture.js";

const shorten = editJson((json) => Object.assign(json, { frames: 24 }));
const KINDS = {
  driver: () => recorded(edited(fixtureFiles("oot/custom-reverbs"), { "capture.json": shorten })),
  rsp: () => recorded(rspFiles),
  "rsp-program": () => recorded(programFiles),
};

const oddValue = fc.oneof(
  fc.constantFrom(0, 1, -1, 0.5, 255, 0xffff, 0x7fffff, 2 ** 31, 2 ** 32 - 1, "", "00", "__proto__", null, [], {}),
  fc.nat(300),
  fc.jsonValue({ maxDepth: 1 }),
);

function places(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])]);
}

const replaceOne = (index, value) => (json) => {
  const all = places(json);
  const [owner, key] = all[index % all.length];
  owner[key] = value;
};

/** Replaying lets a changed input run on past its first difference in the AI. */
function endsInResultOrMessage(files) {
  unlessRefused(() => expect(complete(verifyCapture(files, { replayAi: true })).agreed).toBeGreaterThanOrEqual(0));
}

describe.each([
  ["driver", "frames.jsonl.gz", "commands.bin.gz"],
  ["rsp", "tasks.jsonl.gz", "results.bin.gz"],
  ["rsp-program", "tasks.jsonl.gz", "results.bin.gz"],
])("a damaged %s capture ends in a result or a message", (kind, lines, payload) => {
  it("with any value anywhere in its JSON", () => {
    const files = KINDS[kind]();
    const property = fc.property(fc.boolean(), fc.nat(), oddValue, (inInputs, index, value) => {
      const change = replaceOne(index, value);
      endsInResultOrMessage(
        edited(files, inInputs ? { "capture.json": editJson(change) } : { [lines]: editLines(change) }),
      );
    });
    fc.assert(property, fuzzTimes(0.5));
  });

  it("with bytes of its files changed or cut", () => {
    const files = KINDS[kind]();
    const changes = ["capture.json", lines, payload, "output.wav"]
      .filter((name) => files(name))
      .map((name) => mutated(files(name)).map((bytes) => ({ [name]: () => bytes })));
    const property = fc.property(fc.oneof(...changes), (change) => endsInResultOrMessage(edited(files, change)));
    fc.assert(property, fuzzTimes(0.5));
  });
});
