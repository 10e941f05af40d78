import { describe, expect, it } from "vitest";
import { transcribe } from "../../../src/convert/to-midi.js";
import { link } from "../../../src/music/compile/link.js";
import { encoders, step } from "../../../src/music/compile/script.js";
import { playableOf } from "../../../src/staging/playable.js";
import { scenarioOf, spansOf } from "../support.js";

/** Lines are instructions, or labels that end in a colon. The script of channel 0 starts `layer`. */
function scenario({ sequence, channel = "instr 0; ldlayer 0 layer; delay 999; end", layer }) {
  const listings = Object.entries({
    sequence: `initchan 1; ${sequence}`,
    channel: `channel:; noshort; ${channel}`,
    layer: `layer:; ${layer}`,
  }).map(([level, text]) => ({
    encode: encoders()[level],
    lines: text.split("; ").map((line) => {
      const [op, ...args] = line.split(" ");
      if (op.endsWith(":")) return Symbol.for(op.slice(0, -1));
      return step(op, ...args.map((arg) => (/^[a-z]/.test(arg) ? Symbol.for(arg) : Number(arg))));
    }),
  }));
  return scenarioOf(link(listings));
}

const run = (scripts, options) => transcribe(playableOf(scenario(scripts)), options);
const keys = (score) => spansOf(score).map(([, , key]) => key);
const MIDDLE_C = "notedv 39 10 100; end";

describe("transcribing a sequence", () => {
  it("ends with the sequence, which cuts off its notes", () => {
    const score = run({
      sequence: "tempo 90; ldchan 0 channel; delay 30; end",
      layer: "notedvg 39 20 99 128; notedv 41 50 99; end",
    });
    expect(score).toMatchObject({ length: 30, loopStart: undefined, tempos: [{ tick: 0, value: 90 }], warnings: [] });
    expect(spansOf(score)).toEqual([
      [0, 10, 60],
      [20, 10, 62],
    ]);
  });

  it("gives an intro and one pass of the loop", () => {
    const sequence = "ldchan 0 channel; delay 24; transpose 2; top:; ldchan 0 channel; delay 48; jump top";
    const score = run({ sequence, layer: MIDDLE_C });
    expect([score.loopStart, score.length, keys(score)]).toEqual([24, 72, [60, 62]]);
  });

  it("follows a script that counts its passes and then ends", () => {
    const score = run({ sequence: "ldi 3; top:; ldchan 0 channel; delay 24; sub 1; bgez top; end", layer: MIDDLE_C });
    expect([score.loopStart, keys(score)]).toEqual([undefined, [60, 60, 60, 60]]);
  });

  it("follows a script that rewrites its own notes, until they come round again", () => {
    const channel =
      "instr 0; ldi 0; ldseq layer; sub 255; and 3; stseq 100 layer; ldi 0; ldlayer 0 layer; delay 99; end";
    const score = run({ sequence: "top:; ldchan 0 channel; delay 24; jump top", channel, layer: MIDDLE_C });
    expect([score.loopStart, keys(score)]).toEqual([0, [57, 58, 59, 60]]);
  });

  it("finds the loop of a layer whose sequence only waits", () => {
    const channel = "instr 0; ldlayer 0 layer; stop";
    const score = run({
      sequence: "ldchan 0 channel; top:; delay 32767; jump top",
      channel,
      layer: "ldelay 5; again:; notedv 39 30 99; jump again",
    });
    expect([score.loopStart, score.length]).toEqual([5, 35]);
  });

  it("joins legato notes on one key, and says what a score cannot hold", () => {
    const layer = "legato; notedv 39 48 99; notedv 39 48 99; portamento 1 30 9; notedv 41 10 99; end";
    const score = run({ sequence: "ldchan 0 channel; delay 200; end", layer });
    expect(spansOf(score)).toEqual([
      [0, 96, 60],
      [96, 10, 62],
    ]);
    expect(score.warnings).toEqual(["0:01.00, sequence channel 0: portamento is left out"]);
  });

  it("writes a change of the sequence's volume as expression", () => {
    const score = run({ sequence: "vol 80; ldchan 0 channel; delay 5; vol 20; delay 5; end", layer: MIDDLE_C });
    expect(score.parts[0].controls.expression).toEqual([
      { tick: 0, value: 127 },
      { tick: 5, value: 32 },
    ]);
  });

  it("stops after the frames asked for", () => {
    const score = run({ sequence: "ldchan 0 channel; delay 900; end", layer: "notedv 39 800 99; end" }, { frames: 60 });
    expect(spansOf(score)).toEqual([[0, 96, 60]]);
  });

  it("gives up on a sequence that only waits, and ends with its last note", () => {
    expect(run({ sequence: "ldchan 0 channel; top:; delay 1; jump top", layer: MIDDLE_C })).toMatchObject({
      length: 10,
      warnings: ["The sequence neither ends nor repeats, so it is cut off after 5 minutes of silence"],
    });
  });

  it("says so when nothing is played", () => {
    expect(run({ sequence: "end", layer: "end" }).warnings).toEqual(["The sequence plays no notes"]);
  });
});
