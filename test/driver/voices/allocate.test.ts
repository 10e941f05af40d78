import { describe, expect, it } from "vitest";
import { Rig } from "../rig.js";

/** One voice. Channel 0 plays key 10 for `length` ticks, and channel 1 plays key 20 from tick 12. */
function contest({ game = "oot", first = "", second = "", length = 999 }) {
  const source = `initchan 3 | vol 127 | tempo 224 | ldchan 0, one | ldchan 1, two | delay 999 | end
    .channel one | noshort | instr 0 | releaserate 10 | ${first} | ldlayer 0, early | delay 999 | end
    .channel two | noshort | instr 0 | ${second} | ldlayer 0, late | delay 999 | end
    .layer early | notedv 10, ${length}, 99 | end
    .layer late | ldelay 12 | notedv 20, 999, 99 | end`;
  const rig = new Rig({ game, sequences: [source], spec: { notes: 1 } }).run(10);
  return { heard: rig.driver.voices[0].origin.key, stolen: rig.log.stolen, dropped: rig.log.dropped };
}

describe("when every voice is busy", () => {
  it("drops a note of the same priority", () => {
    expect(contest({})).toEqual({ heard: 10, stolen: [], dropped: [20] });
  });

  it("gives a held note's voice to a higher priority", () => {
    expect(contest({ second: "notepri 0, 4" })).toEqual({
      heard: 20,
      stolen: [{ from: 10, by: 20, wasHeld: true }],
      dropped: [],
    });
  });

  it("takes any fading note in Ocarina of Time", () => {
    const { heard, stolen } = contest({ first: "notepri 9, 3", length: 6 });
    expect([heard, stolen]).toEqual([20, [{ from: 10, by: 20, wasHeld: false }]]);
  });

  it("takes a fading note only if it is weaker in Majora's Mask", () => {
    expect(contest({ game: "mm", first: "notepri 9, 3", length: 6 }).heard).toBe(10);
    expect(contest({ game: "mm", first: "notepri 2, 3", length: 6 }).heard).toBe(20);
  });

  it("never takes a voice that another channel has reserved", () => {
    expect(contest({ first: "allocnotelist 1", second: "notepri 0, 15" })).toMatchObject({ heard: 10, dropped: [20] });
  });
});
