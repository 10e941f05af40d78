import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { check as checking, prepareCheck } from "../../src/check/check.js";
import { CODES } from "../../src/check/codes.js";
import { reportLines } from "../../src/check/table.js";
import { writeSequenceFonts } from "../../src/formats/rom/audio-table.js";
import { openInput } from "../../src/input/formats.js";
import { demoSong } from "../../src/music/demo.js";
import { playableOf } from "../../src/staging/playable.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { SM64_SONG } from "../formats/m64/support.js";
import { fuzzTimes, mutated } from "../support/fuzz.js";
import { converted, MIDI, songIn } from "../support/inputs.js";
import { buildRom } from "../support/roms.js";
import { projectRoot } from "../support/shared.js";
import { check, complaints, ownFont, song, songFrom, withCode } from "./support.js";

const checkScenario = (scenario) => complete(checking(playableOf(scenario, 60))).findings;

describe("check", () => {
  it("says that OoTMM skips an archive with samples, as any converted MIDI file is", async () => {
    const skips = async (options) => {
      const { bytes } = await converted("a.mid", MIDI, "ootrs", options);
      return check(await songIn("a.ootrs", bytes)).filter(({ code }) => code === "skipped-by-ootmm");
    };
    expect(await skips({})).toMatchObject([{ severity: "info", message: expect.stringMatching(/\.zsound/) }]);
    expect(await skips({ font: 3 })).toEqual([]);
  });

  it("passes the demo", () => {
    expect(complaints(check(demoSong()))).toEqual([]);
  });

  it("passes on what was irregular in the file, and a first byte that the randomizer spoils", () => {
    expect(withCode(check(song({ warnings: ["odd"] })), "irregular-file").message).toBe("odd");
    const spoilt = songFrom("ldi 2 | end", { container: "ootrs" });
    expect(withCode(check(spoilt), "irregular-file").message).toMatch(/overwrites the next byte/);
    expect(withCode(check(spoilt, { profile: "vanilla" }), "irregular-file")).toBeUndefined();
  });

  it.each([
    ["a.seq", song().sequence, {}, /--font N/],
    ["a.m64", SM64_SONG, {}, /--font N/],
    ["a.seq", song().sequence, { font: 3, loop: true }, /Leave the flag out/],
  ])("does not blame %s for what it cannot say (%#)", async (name, bytes, options, advice) => {
    const findings = check(await songIn(name, bytes, options)).filter(({ code }) => code === "irregular-file");
    expect(findings).toMatchObject([{ severity: "info", advice: expect.stringMatching(advice) }]);
  });

  it("checks a ROM's sequence, which cannot be given a second song", async () => {
    const [entry] = (await openInput({ name: "a.z64", bytes: buildRom("hack") }, { sequence: 2 })).entries;
    const report = complete(checking(...(await prepareCheck(entry, {}))));
    expect(report).toMatchObject({ title: "sequence-002", profile: "vanilla", spec: 0 });
    expect(report.findings.map(({ code }) => code)).toEqual(["loudness", "rsp-load", "length"]);
    await expect(prepareCheck(entry, { with: { song: song() } })).rejects.toThrow(/brings its own tables/);
  });

  it("finds a sequence at an odd cartridge address, and a font that the table lacks", () => {
    const { scenario } = stageSong(song());
    expect(complaints(checkScenario(scenario))).toEqual([]);
    const segments = { ...scenario.segments, Audioseq: scenario.segments.Audioseq + 1 };
    const cart = [...scenario.cart, { address: segments.Audioseq, bytes: song().sequence }];
    expect(complaints(checkScenario({ ...scenario, segments, cart }))).toEqual(["misaligned"]);
    const tables = { ...scenario.tables, sequenceFonts: writeSequenceFonts([[7]]) };
    expect(complaints(checkScenario({ ...scenario, tables }))).toContain("missing-font");
  });

  it("yields progress that never goes back, over several playings", () => {
    const fractions = [...checking(song(), { with: { song: song() } })];
    expect(fractions.length).toBeGreaterThan(10);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeLessThanOrEqual(1);
  });

  it("reports on any damaged sequence and font, in data that JSON can hold", () => {
    const good = song({ channels: 2, start: "ldi 1" });
    const damaged = fc.record({ sequence: mutated(good.sequence), bytes: mutated(ownFont().bytes) });
    const property = fc.property(damaged, ({ sequence, bytes }) => {
      fc.pre(sequence.length > 0 && bytes.length === good.font.bytes.length);
      const findings = check({ ...good, sequence, font: { ...good.font, bytes } }, { seconds: 1 });
      expect(findings.length).toBeGreaterThan(0);
      expect(JSON.parse(JSON.stringify(findings))).toEqual(findings);
    });
    fc.assert(property, fuzzTimes(0.25));
  });
});

describe("the table", () => {
  it("gives each finding's time, place, count and advice, down to a severity", () => {
    const faulty = song({ channels: 2, start: "transpose 25", ending: "end" });
    const report = complete(checking(faulty));
    expect(reportLines("a.seq", report, "warning").map((line) => line.trim().replace(/ +/g, " "))).toEqual([
      "a.seq (ootr, spec 0): 1 warning",
      expect.stringMatching(/^warning pitch-ceiling 0:00\.\d\d the note is .* \(channels 0-1\)$/),
      expect.stringMatching(/^at player 0, channel \d, layer 0, offset 0x00\w\w; 2 times in all$/),
      CODES["pitch-ceiling"][1],
    ]);
  });
});

it("has every code in the manual, with its severity", () => {
  const manual = readFileSync(join(projectRoot, "docs", "check.md"), "utf8");
  const rows = [...manual.matchAll(/^\| `([a-z-]+)` \| (error|warning|info) \|/gm)].map(([, code, severity]) => [
    code,
    severity,
  ]);
  expect(Object.fromEntries(rows)).toEqual(
    Object.fromEntries(Object.entries(CODES).map(([code, [severity]]) => [code, severity])),
  );
});
