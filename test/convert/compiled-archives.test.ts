import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { check } from "../../src/check/check.js";
import { marker, midiFile, note } from "../formats/midi/build.js";
import { bytesOf } from "../formats/mus/support.js";
import { converted, songIn } from "../support/inputs.js";
import { fixturePath } from "../support/shared.js";

const caseFile = (name) => readFileSync(fixturePath("cases", name));

async function packed(name, bytes, options) {
  const { bytes: archive, warnings } = await converted(name, bytes, "ootrs", { font: 3, ...options });
  return { song: await songIn("out.ootrs", archive), warnings };
}

const lengthOf = (song) => complete(check(song)).findings.find(({ code }) => code === "length").details;

describe("a fanfare", () => {
  it("is thinned out until it fits a fanfare's cache", async () => {
    const { song, warnings } = await packed("fanfare.mid", caseFile("fanfare.mid"), { fanfare: true });
    expect(song.sequence.length).toBeLessThanOrEqual(4096);
    expect(warnings).toEqual([expect.stringContaining("To make the sequence fit")]);
  });

  it("plays through its loop to the end", async () => {
    const events = [marker(96, "loopStart"), marker(192, "loopEnd"), ...note(0, 96, 60), ...note(288, 96, 60)];
    const { song, warnings } = await packed("a.mid", midiFile([events]), { fanfare: true });
    expect(lengthOf(song)).toMatchObject({ ending: "ends", seconds: expect.closeTo(2, 1) });
    expect(warnings).toEqual([expect.stringContaining("A fanfare has to end")]);
  });
});

it("warns of a sequence that loops and is packed as a fanfare", async () => {
  const looping = bytesOf(`mutebhv 0x20 | initchan 1 | top: ldchan 0, c | delay 24 | jump top
    .channel c | noshort | instr 0 | ldlayer 0, l | delay 24 | end | .layer l | notedv C4, 24, 99 | end`);
  const { warnings } = await packed("a.seq", looping, { fanfare: true });
  expect(warnings).toContainEqual(expect.stringContaining("the fanfare never ends"));
});

describe("what check calls an error", () => {
  const song = (more) => bytesOf(`mutebhv 0x20 | initchan 1 | delay 9 | ${more}`);

  it("is said of an archive that is written", async () => {
    const { warnings } = await packed("a.seq", song("end | .fill 5000"), { fanfare: true });
    expect(warnings).toContainEqual(expect.stringMatching(/sequence-too-large: .* over the 4096/));
  });

  it("is said of a bare sequence that is written", async () => {
    const { warnings } = await converted("a.seq", song("x: jump x"), "aseq");
    expect(warnings).toContainEqual(expect.stringContaining("script-fault"));
  });
});

describe("an archive's title", () => {
  const named = (text) => ({ tick: 0, type: "trackName", text });
  const titled = midiFile([[named("Night Ride")], [named("Piano"), ...note(0, 9, 60)]]);

  it.each([
    ["castle.mid", caseFile("castle.mid"), "castle"],
    ["forest.mid", caseFile("forest.mid"), "forest"],
    ["take 2.mid", titled, "Night Ride (take 2)"],
    ["night_ride.mid", titled, "night_ride"],
  ])("tells %s from other files", async (name, bytes, title) => {
    expect((await packed(name, bytes)).song.title).toBe(title);
  });

  it("can be given", async () => {
    expect((await packed("a.mid", titled, { title: "Dawn" })).song.title).toBe("Dawn");
  });
});
