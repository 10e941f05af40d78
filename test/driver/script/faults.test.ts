import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DriverFault } from "../../../driver/fault.js";
import { PlaybackFault } from "../../../harness/fault.js";
import { Machine } from "../../../harness/machine.js";
import { fuzzTimes } from "../../support/fuzz.js";
import { faultOf, instrumentOn, Rig, scenario, song, testSample } from "../rig.js";

const faultIn = (source, options = {}) => faultOf(() => new Rig({ sequences: [source], ...options }).run(20));

describe("a script that would crash or hang a console", () => {
  it.each([
    ["a sequence that never yields", "here: jump here", "never-yields", "player 0, offset 0x0000"],
    [
      "a channel that never yields",
      song({ channel: "spin: jump spin" }),
      "never-yields",
      "player 0, channel 0, offset 0x0011",
    ],
    [
      "a layer that never yields",
      song({ layer: "spin: rjump spin" }),
      "never-yields",
      "channel 0, layer 0, offset 0x0018",
    ],
    ["endless recursion", song({ layer: "again: call again" }), "stack-overflow", "channel 0, layer 0, offset 0x0018"],
    ["a fifth loop", "loop 2 | loop 2 | loop 2 | loop 2 | loop 2 | end", "stack-overflow", "player 0, offset 0x0008"],
    ["a break with nothing to leave", "vol 1 | break | end", "stack-underflow", "player 0, offset 0x0002"],
    ["a table that was never set", song({ channel: "ldi 0 | dyncall" }), "bad-address", "channel 0, offset 0x0013"],
    ["a jump out of the sequence", "vol 1 | jump 0x100", "bad-address", "offset 0x0002: the script goes to 0x0100"],
    ["a channel started past the cache", "ldchan 3, 0xFFF0 | delay 9 | end", "bad-address", "channel 3, offset 0xFFF0"],
    ["a channel that does not exist", song({ channel: "stopchan 16" }), "bad-operand", "there is no channel 16"],
    ["a player that does not exist", "runseq 9, 0 | end", "bad-operand", "there is no player 9"],
    [
      "a portamento of no time",
      song({ layer: "portamento 1, 30, 0 | notedv C4, 9, 99" }),
      "division-by-zero",
      "portamento time",
    ],
    ["a random gate with no random velocity", song({ channel: "randgate 9" }), "division-by-zero", "layer 0"],
    [
      "the missing distortion",
      song({ channel: "samplebook 3" }),
      "bad-operand",
      "layer 0, offset 0x001A: samplebook 3",
    ],
    [
      "an envelope of jumps",
      song({ channel: "env circle", data: ".envelope circle | goto 0" }),
      "bad-envelope",
      "layer 0",
    ],
  ])("%s is a fault that says where", (_, source, code, text) => {
    const fault = faultIn(source);
    expect(fault).toBeInstanceOf(DriverFault);
    expect(fault.code).toBe(code);
    expect(fault.message).toContain(text);
  });

  it("names the note whose sample loops on the spot", () => {
    const font = { instruments: [instrumentOn(testSample({ loop: { start: 64, end: 64 } }))], drums: [], effects: [] };
    expect(faultIn(song(), { fonts: [{ font }] })).toMatchObject({
      code: "bad-sample",
      place: { channel: 0, layer: 0 },
    });
  });

  it("gives the same fault from then on", () => {
    const rig = new Rig({ sequences: ["here: jump here"] });
    expect(faultOf(() => rig.run(2))).toBe(faultOf(() => rig.run(1)));
  });
});

describe("slips that the game survives", () => {
  it("ignores a loopend with no loop 255 times", () => {
    const rig = new Rig({ sequences: [song({ layer: "top: notedv C4, 1, 99 | loopend | jump top" })] });
    expect(faultOf(() => rig.run(100)).code).toBe("stack-underflow");
    expect(rig.keys).toHaveLength(256);
    expect(rig.problemCodes).toEqual(["stack-misuse"]);
  });

  it("returns from a fifth nested call", () => {
    const calls = [1, 2, 3, 4].map((n) => `sub${n}: call sub${n + 1} | end`).join(" | ");
    const layer = `call sub1 | notedv 2, 1, 99 | end | ${calls} | sub5: notedv 1, 1, 99`;
    const rig = new Rig({ sequences: [song({ layer })] }).run(3);
    expect(rig.keys).toEqual([1, 2]);
    expect(rig.problemCodes).toEqual(["stack-misuse"]);
  });

  it("lets a channel idle in the empty part of its cache, and says so once", () => {
    const rig = new Rig({ sequences: [song({ sequence: "ldchan 1, 0x1000" })] }).run(10);
    expect(rig.keys).toEqual([39]);
    expect(rig.log.problems).toMatchObject([{ code: "outside-sequence", place: { channel: 1, offset: 0x1000 } }]);
  });

  it("follows a stray sequence when asked to", () => {
    const rig = new Rig({ sequences: [{ source: Uint8Array.of(0xfb, 0, 0x10), size: 3 }], followStrayScripts: true });
    expect(faultOf(() => rig.run(1))).toBeInstanceOf(DriverFault);
    expect(rig.problemCodes[0]).toBe("outside-sequence");
  });

  it("plays a misaligned envelope, as emulators do, and reports it", () => {
    const data = ".array odd | .balign 2 | .byte 0 | shape: .byte 0, 1, 0x7F, 0xFF, 0xFF, 0xFF, 0, 0";
    const rig = new Rig({ sequences: [song({ channel: "env shape", data })] }).run(3);
    expect(rig.driver.voices.at(-1).adsr.level).toBe(1);
    expect(rig.log.problems[0]).toMatchObject({ code: "misaligned", place: { channel: 0, layer: 0 } });
  });
});

describe.each(["oot", "mm"])("any bytes as a script in %s", (game) => {
  const asData = (bytes) => `.byte ${[...bytes].join(", ")}`;
  const bytes = fc.uint8Array({ minLength: 1, maxLength: 60, size: "max" });
  const sources = fc.oneof(
    bytes,
    bytes.map((layer) => song({ layer: asData(layer) })),
    bytes.map((channel) => song({ channel: `ldlayer 1, notes | ${asData(channel)}` })),
  );

  it("end in sound or a named fault", () => {
    const outcomes = new Set();
    fc.assert(
      fc.property(sources, fc.boolean(), (source, followStrayScripts) => {
        const machine = new Machine(scenario({ game, sequences: [source], followStrayScripts }));
        try {
          for (let frame = 0; frame < 30; frame++) machine.runFrame();
          outcomes.add(machine.driver.soundedChannels === 0 ? "silence" : "sound");
        } catch (error) {
          expect(error).toBeInstanceOf(PlaybackFault);
          outcomes.add("fault");
        }
      }),
      fuzzTimes(0.75),
    );
    expect([...outcomes].sort()).toEqual(["fault", "silence", "sound"]);
  });
});
