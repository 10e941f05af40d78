import { describe, expect, it } from "vitest";
import { LevelMeter } from "../../src/analysis/loudness.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { heard } from "../support/staged.js";
import { check, complaints, song, songFrom, withCode } from "./support.js";

const loud = (channels) => song({ channels, layer: "notedvg C4, 96, 127, 0" });

describe("levels", () => {
  it("are those of what `render` gives", () => {
    const meter = new LevelMeter(32006, 2);
    const samples = heard(stageSong(song()), 180);
    meter.add(samples, samples.length / 2);
    const { loudness, peakDb } = meter.levels();
    const { details } = withCode(check(song(), { seconds: 3 }), "loudness");
    expect(details).toEqual({ lufs: expect.closeTo(loudness, 0), peakDb: expect.closeTo(peakDb, 0) });
  });

  it("are too loud before they clip, and clip from the note that overloads the mix", () => {
    expect(complaints(check(loud(2)))).toEqual(["too-loud"]);
    expect(withCode(check(loud(8)), "clipping")).toMatchObject({
      severity: "warning",
      seconds: expect.closeTo(0.55, 1),
    });
  });
});

describe("the RSP's load", () => {
  it("grows with the voices", () => {
    const [few, many] = [1, 16].map((channels) => withCode(check(song({ channels })), "rsp-load").details.peakLoad);
    expect(many).toBeGreaterThan(4 * few);
  });

  it("is a warning only when it passes the budget", () => {
    const { peakLoad } = withCode(check(song()), "rsp-load").details;
    expect(complaints(check(song(), { rspBudget: 0.9 * peakLoad }))).toEqual(["rsp-overload"]);
    expect(complaints(check(song(), { rspBudget: 1.1 * peakLoad }))).toEqual([]);
  });
});

describe("length", () => {
  const lengthOf = (...args) => withCode(check(...args), "length").details;
  const about = (seconds) => expect.closeTo(seconds, 1);

  it("gives the loop point of a sequence that jumps back", () => {
    expect(lengthOf(song())).toEqual({ ending: "loops", seconds: about(1.5), loopStart: about(0.5) });
  });

  it("gives the loop point of a layer that repeats by itself", () => {
    const text = `initchan 1 | ldchan 0, part | delay 0x7fff | end
      .channel part | noshort | instr 0 | ldlayer 0, tune | delay 0x7fff | end
      .layer tune | notedvg C4, 96, 60, 0 | again: notedvg C4, 192, 60, 0 | jump again`;
    expect(lengthOf(songFrom(text))).toEqual({ ending: "loops", seconds: about(3), loopStart: about(1) });
  });

  it("does not take a section that the intro also calls for the start of the loop", () => {
    const text = `initchan 1 | call verse | again: call verse | call verse | jump again | verse: ldchan 0, part | delay 96 | end
      .channel part | noshort | instr 0 | ldlayer 0, tune | delay 96 | end | .layer tune | notedvg C4, 96, 60, 0 | end`;
    expect(lengthOf(songFrom(text))).toEqual({ ending: "loops", seconds: about(3), loopStart: about(1) });
  });

  it("gives the end, and says so when it stopped too soon to know", () => {
    expect(lengthOf(song({ ending: "end" }))).toEqual({ ending: "ends", seconds: about(1.5), loopStart: null });
    expect(lengthOf(song(), { seconds: 1 })).toEqual({ ending: "unknown", seconds: about(1), loopStart: null });
  });

  it.each([
    ["bgm", "jump again", []],
    ["bgm", "end", ["no-loop"]],
    ["fanfare", "end", []],
    ["fanfare", "jump again", ["endless-fanfare"]],
  ])("judges a randomizer's %s that finishes with %s", (kind, ending, codes) => {
    expect(complaints(check(song({ kind, ending, container: "ootrs" })))).toEqual(codes);
  });

  it("lets a song end that is meant only for cutscenes or single slots", () => {
    const ending = (groups) => complaints(check(song({ game: "mm", container: "mmrs", ending: "end", groups })));
    expect(ending(["16", "122"])).toEqual([]);
    expect(ending(["16", "3"])).toEqual(["no-loop"]);
  });

  it("stops on a song that never plays a note", () => {
    expect(complaints(check(songFrom("wait: delay1 | jump wait")))).toEqual(["silent"]);
  });
});
