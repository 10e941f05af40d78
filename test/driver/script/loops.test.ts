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

  it("counts a sequence that starts itself again", () => {
    expect(loopsOf("tempo 224 | delay 50 | runseq 0xFF, 0 | end")).toBe(2);
  });
});
