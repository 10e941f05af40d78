import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { formatEvent } from "../../harness/trace/formats.js";
import { check } from "../../src/check/check.js";
import { stopLines } from "../../src/debug/report.js";
import { tracePlayable } from "../../src/debug/trace.js";
import { isZip, readZip } from "../../src/formats/zip.js";
import { fileHolding } from "../../src/inspect/holdings.js";
import { holdingLines } from "../../src/inspect/report.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { SM64_SONG } from "../formats/m64/support.js";
import { mmrsWithFont, ootrsWithFont, zip } from "../support/archives.js";
import { fuzzTimes, mutated, unlessRefused } from "../support/fuzz.js";
import { CSNG, EAU, entryOf, MIDI } from "../support/inputs.js";
import { soundFixture } from "../support/samples.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { heard } from "../support/staged.js";

/** An archive is damaged within, since its CRCs would stop the damage at the door. */
function damagedFile([name, bytes]) {
  const named = (file) => ({ name, bytes: file });
  if (!isZip(bytes)) return mutated(bytes, { focus: [0, Math.min(bytes.length, 256)] }).map(named);
  const members = Object.fromEntries(readZip(bytes).map((member) => [member.name, member.read()]));
  const changes = Object.entries(members)
    .filter(([member, content]) => content.length > 0 && !member.endsWith(".zsound"))
    .map(([member, content]) => mutated(content).map((changed) => ({ [member]: changed })));
  return fc.oneof(...changes).map((change) => named(zip({ ...members, ...change }, { level: 0 })));
}

/** Gives true if it played. */
async function useEveryWay(file) {
  const song = await unlessRefused(async () => (await entryOf(file.name, file.bytes)).read());
  if (isZip(file.bytes)) await unlessRefused(async () => holdingLines(await fileHolding(file, {})));
  if (!song) return false;
  unlessRefused(() => complete(check(song, { seconds: 1 })));
  const playable = await unlessRefused(() => stageSong(song));
  if (!playable) return false;
  unlessRefused(() =>
    complete(tracePlayable(playable, formatEvent, { seconds: 0.25, breakpoints: ["problem"], onStop: stopLines })),
  );
  return unlessRefused(() => heard(playable, 60)) !== undefined;
}

async function fuzz(files, settings) {
  let played = 0;
  const property = fc.asyncProperty(fc.noBias(fc.oneof(...files.map(damagedFile))), async (file) => {
    if (await useEveryWay(file)) played++;
  });
  await fc.assert(property, settings);
  expect(played).toBeGreaterThan(0);
}

const sharedFiles = (folder, pattern) =>
  readdirSync(sharedPath(folder), { recursive: true })
    .filter((path) => pattern.test(path))
    .sort()
    .map((path) => [basename(path), new Uint8Array(readFileSync(sharedPath(folder, path)))])
    .filter(([, bytes]) => bytes.length > 0);

describe("a damaged file is rendered, checked and traced, or refused with a message", () => {
  it("in each format", () => {
    const files = {
      "a.ootrs": ootrsWithFont(),
      "a.mmrs": mmrsWithFont(),
      "a.mid": MIDI,
      "a.csng": CSNG,
      "a.eau": EAU,
      "a.m64": SM64_SONG,
      "a.aifc": soundFixture("pad2bit.aifc"),
    };
    return fuzz(Object.entries(files), fuzzTimes(0.15));
  });

  it.skipIf(!hasShared).each([
    ["songs", /\.(ootrs|mmrs)$/],
    ["formats", /\.(mid|rmi|csng|aifc)$|(derived-\w+|test)\.eau$/],
  ])("among the shared %s", (folder, pattern) => fuzz(sharedFiles(folder, pattern), fuzzTimes(0.05)));
});
