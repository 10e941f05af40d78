import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TempoMap } from "../../../src/data/tempo-map.js";
import { translateSm64 } from "../../../src/formats/m64/translate.js";
import { readMidi } from "../../../src/formats/midi/read.js";
import { fuzzTimes, mutated } from "../../support/fuzz.js";
import { converted } from "../../support/inputs.js";
import { fixturePath } from "../../support/shared.js";
import { bytesOf } from "../mus/support.js";

/** When each note starts and the song ends, in seconds, by way of MIDI. */
async function timesOf(bytes) {
  const midi = await converted("song.m64", bytes, "mid");
  const score = readMidi(midi.bytes);
  const time = new TempoMap(score);
  const onsets = score.parts.flatMap(({ notes }) => notes.map(({ tick }) => time.secondsAt(tick)));
  return {
    onsets,
    length: time.secondsAt(score.length),
    loops: score.loopStart !== undefined,
    warnings: midi.warnings,
  };
}

const song = (sequence, layer, channel = "noshort") =>
  bytesOf(
    `initchan 1 | top: ldchan 0, c | ${sequence} | end
    .channel c | ${channel} | instr 0 | ldlayer 0, l | delay 999 | end | .layer l | ${layer} | end`,
    "sm64",
  );

/** A tick of the translation lasts up to twice as long as one of the original. */
const atTicks = (ticks, bpm) => ticks.map((tick) => expect.closeTo((tick * 60) / (48 * bpm), 2));

describe("a song that is too fast for the Zelda driver", () => {
  it("keeps its length", async () => {
    const { length, warnings } = await timesOf(readFileSync(fixturePath("cases", "fast.m64")));
    expect(length).toBeCloseTo(2.4, 2);
    expect(warnings.join()).not.toContain("224");
  });

  it("does not drift through calls and loops of odd lengths", async () => {
    const layer = "loop 20 | call phrase | loopend | end | phrase: notedvg C4, 7, 99, 0 | notevg D4, 99, 0 | ldelay 3";
    const ticks = Array.from({ length: 40 }, (_, index) => 17 * (index >> 1) + 7 * (index & 1));
    expect((await timesOf(song("tempo 240 | delay 345", layer))).onsets).toEqual(atTicks(ticks, 240));
  });

  it("scales short notes by the lengths that they take over", async () => {
    const layer = "shortvel 99 | shortdelay 12 | shortdvg C4, 24 | shortdv D4 | shortvg E4 | shortdv F4";
    const { onsets } = await timesOf(song("tempo 252 | delay 96", layer, "short"));
    expect(onsets).toEqual(atTicks([0, 24, 36, 60], 252));
  });

  it("follows a tempo that is added up, as far as that game's ceiling", async () => {
    const { length } = await timesOf(song("tempo 200 | addtempo 120 | delay 384", "notedv C4, 9, 99"));
    expect(length).toBeCloseTo((8 * 60) / 299, 1);
  });

  it("loops where it did", async () => {
    const { length, loops } = await timesOf(song("tempo 240 | delay 385 | jump top", "notedv C4, 9, 99"));
    expect([length, loops]).toEqual([expect.closeTo(2, 1), true]);
  });

  it("is slowed as before for the first release's snapshots", () => {
    const { warnings } = translateSm64(song("tempo 240", "end"), { firstRelease: true });
    expect(warnings).toEqual([expect.stringContaining("plays at 224")]);
  });

  it("is translated however it is damaged", () => {
    const good = song("tempo 250 | loop 3 | addtempo 9 | delay1 | loopend | beqz top", "call x | x: notevg C4, 9, 9");
    const translates = (bytes) => translateSm64(bytes).bytes[0] === 0xd3;
    fc.assert(fc.property(mutated(good, { whole: true }), translates), fuzzTimes(0.25));
  });
});
