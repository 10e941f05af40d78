import { describe, expect, it } from "vitest";
import { stop } from "../../../driver/commands/builders.js";
import { command, fontOf, instrumentOn, Rig, song, testSample } from "../rig.js";

const voiceOf = (rig) => rig.driver.voices.find(({ enabled }) => enabled);

describe("a note", () => {
  it("takes the middle sample up to and including the instrument's highest key", () => {
    const high = { sample: testSample(), tuning: 2 };
    const font = { ...fontOf(), instruments: [{ ...instrumentOn(testSample()), high, highestNormalNote: 39 }] };
    const sourceOf = (key) =>
      voiceOf(new Rig({ fonts: [{ font }], sequences: [song({ layer: `notedv ${key}, 99, 99` })] }).run(1)).source;
    expect([sourceOf(39) - sourceOf(38), sourceOf(40) - sourceOf(39)]).toEqual([0, 8]);
  });

  it.each([
    [1, 1024],
    [500, 500],
    [4096, 0],
  ])("with a sample start of %i begins at sample %i", (start, expected) => {
    const positionAfter = (sampleStart) => {
      const rig = new Rig({ game: "mm", sequences: [song({ channel: "cdelay 4" })] }).run(1);
      return voiceOf(rig.send(command(0x0f, [], sampleStart)).run(1)).synthesis.position;
    };
    expect(positionAfter(start) - positionAfter(0)).toBe(expected);
  });

  it("of no length lasts as long as its sample, whatever its gate", () => {
    const rig = new Rig({
      sequences: [song({ channel: "instr 1", layer: "notedvg C4, 40, 99, 200 | notedvg C4, 0, 99, 200 | ldelay 99" })],
    });
    const ended = [];
    rig.driver.observer = { noteEnded: ({ channel }) => ended.push(channel.player.tick) };
    rig.run(20);
    // 1,024 samples are 5.7 ticks.
    expect(ended).toEqual([9, 46]);
    expect(rig.driver.soundedChannels).toBe(1);
  });

  it("ends for an observer when its player is cut off", () => {
    const rig = new Rig().run(1);
    const ended = [];
    rig.driver.observer = { noteEnded: ({ key }) => ended.push(key) };
    rig.send(stop(0)).run(1);
    expect(ended).toEqual([39]);
  });

  it("names instrument 0 when that is the one that is missing", () => {
    const font = { ...fontOf(testSample(), testSample()) };
    font.instruments[0] = undefined;
    expect(new Rig({ fonts: [{ font }] }).run(1).log.problems[0].message).toBe("font 0 has no instrument 0");
  });
});
