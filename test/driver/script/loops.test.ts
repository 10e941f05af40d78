import { describe, expect, it } from "vitest";
import { Rig, song } from "../rig.js";

/** At tempo 224, 40 frames are 119 sequence ticks. */
const loopsOf = (source) => new Rig({ sequences: [source] }).run(40).driver.loopCount(0);

const PART =
  ".channel part | noshort | instr 0 | ldlayer 0, notes | delay 0x7FFF | end | .layer notes | notedv C4, 9, 99 | end";

describe("counting a song's loops", () => {
  it("counts each return to a section that has been played", () => {
    expect(loopsOf(`tempo 224 | top: ldchan 0, part | delay 50 | jump top | ${PART}`)).toBe(2);
  });

  it("does not count a jump back to a section that is new", () => {
    const source = `tempo 224 | jump intro | main: ldchan 0, part | delay 500 | end | intro: ldchan 0, part | delay 9 | jump main`;
    expect(loopsOf(`${source} | ${PART}`)).toBe(0);
  });

  it("does not count a sequence that only idles", () => {
    expect(loopsOf(`tempo 224 | ldchan 0, part | idle: delay1 | jump idle | ${PART}`)).toBe(0);
  });

  it("goes by the slowest layer while the scripts above are parked", () => {
    const data = ".layer fast | notedv C5, 10, 99 | jump fast";
    expect(loopsOf(song({ channel: "ldlayer 1, fast", layer: "slow: notedv C4, 35, 99 | jump slow", data }))).toBe(3);
  });

  describe("with code that ldseq replaces", () => {
    const BUFFER = ".balign 16 | buffer: .fill 16";
    const load = "ldi 255 | stio 1 | ldseq 1, 1, buffer | wait: delay1 | ldio 1 | bltz wait";
    const run = (source, loaded) =>
      new Rig({ sequences: [`tempo 224 | ${source} | ${PART} | ${BUFFER}`, loaded] }).run(40).driver.loopCount(0);

    it("does not take a phrase that is loaded again for a loop", () => {
      expect(run(`top: ${load} | call buffer | jump top`, "rldchan 0, c | delay 20 | end | .channel c | end")).toBe(0);
    });

    it("nor a channel that is started in such code", () => {
      expect(run(`top: ${load} | ldchan 0, buffer | delay 20 | jump top`, "end")).toBe(0);
    });

    it("still counts a section that the load leaves alone, or code that is loaded only once", () => {
      expect(run(`top: ${load} | ldchan 0, part | delay 45 | jump top`, "end")).toBe(2);
      expect(run(`${load} | top: ldchan 0, buffer | delay 50 | jump top`, "end")).toBe(2);
    });
  });

  it("is held back by a channel with no layer that has not looped, unless it is parked", () => {
    const withOther = (script) => {
      const parts = { sequence: "ldchan 1, other", layer: "top: notedv C4, 35, 99 | jump top" };
      return loopsOf(song({ ...parts, data: `.channel other | ${script} | end` }));
    };
    expect([withOther("delay 200"), withOther("delay 0x7FFF")]).toEqual([0, 3]);
  });

  it("counts a sequence that starts itself again", () => {
    expect(loopsOf("tempo 224 | delay 50 | runseq 0xFF, 0 | end")).toBe(2);
  });
});
