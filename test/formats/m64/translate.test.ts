import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Sound, soundOf } from "../../../driver/script/state.js";
import { Machine } from "../../../harness/machine.js";
import { releaseSeconds } from "../../../src/data/envelope.js";
import { sm64Song, translateSm64 } from "../../../src/formats/m64/translate.js";
import { stageSong } from "../../../src/staging/stage-song.js";
import { FUZZ, mutated } from "../../support/fuzz.js";
import { bytesOf, fromHex } from "../mus/support.js";
import { SM64_SONG } from "./support.js";

/** Plays the translation through the driver, and gives each note with the state of its channel as it starts. */
function play(sequence, frames = 30) {
  const notes = [];
  const problems = [];
  let peak = 0;
  const noteStarted = (layer) => {
    const { channel, key, velocity, delay, gateDelay } = layer;
    const { player, vibrato } = channel;
    notes.push({
      ...{
        tick: player.tick,
        channel: channel.index,
        key,
        velocity,
        length: delay - gateDelay,
        sound: soundOf(layer),
      },
      ...{ pan: channel.pan, bend: channel.bend, priority: channel.priority, bpm: player.tempo / 48 },
      gain: (channel.volume * channel.volumeScale * player.volume) ** 2,
      release: releaseSeconds(channel.patch.releaseRate),
      vibratoHertz: (vibrato.rate.to * 180) / 0x10000,
      vibratoDelay: vibrato.delay / 180,
    });
  };
  const onSamples = (samples, count) => {
    peak = Math.max(peak, ...samples.subarray(0, 2 * count));
  };
  const machine = new Machine(stageSong(sm64Song("test.m64", sequence, {})).scenario, {
    observers: [{ onSamples, noteStarted, problem: ({ message }) => problems.push(message) }],
  });
  while (machine.state.frame < frames) machine.runFrame();
  expect(problems).toEqual([]);
  return { notes, peak };
}

const sm64 = (text) => bytesOf(text, "sm64");
const NOTE = "notedv C4, 4, 100";

function oneChannel({ sequence = "delay 48", channel = "", layer = NOTE }) {
  return sm64(`initchan 1 | ldchan 0, c | ${sequence} | end
    .channel c | noshort | instr 0 | ${channel} | ldlayer 0, l | delay 99 | end | .layer l | ${layer} | end`);
}

const notesOf = (parts) => play(oneChannel(parts)).notes;
const column = (notes, name) => notes.map((note) => note[name]);
const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

describe("a translated sequence", () => {
  it("plays the notes, instruments, drums, pan and bend of the original, and loops", () => {
    const { notes, peak } = play(SM64_SONG, 75);
    const melody = { channel: 0, sound: Sound.FirstInstrument + 3, pan: 20, priority: 5, bpm: 120 };
    const drum = { channel: 9, sound: Sound.Drums, key: 5, velocity: 127, length: 48, gain: 1 };
    expect(notes).toMatchObject([
      { ...melody, tick: 0, key: 51, velocity: 100, length: 24, bend: expect.closeTo(2 ** (64 / 127), 5) },
      { ...drum, tick: 0 },
      { ...drum, tick: 48 },
      { ...melody, tick: 72, key: 55, velocity: 80, length: 24, gain: expect.closeTo(32 / 127, 2) },
      { ...melody, tick: 96, key: 51 },
      { ...drum, tick: 96 },
    ]);
    expect(peak).toBeGreaterThan(1000);
    expect(translateSm64(SM64_SONG).warnings).toEqual([]);
  });

  it("is half as loud at half the volume, on the channel, its scale or the sequence", () => {
    const peakOf = (parts) => play(oneChannel({ layer: "notedv C4, 40, 127", ...parts })).peak;
    const full = peakOf({});
    const halves = [{ channel: "vol 64" }, { channel: "volexp 64" }, { sequence: "vol 64 | delay 48" }];
    expect(halves.map((parts) => peakOf(parts) / full)).toEqual(near([0.5, 0.5, 0.5], 1.7));
  });

  it("keeps a pan of 128 on the right", () => {
    expect(notesOf({ channel: "pan 128" })).toMatchObject([{ pan: 127 }]);
  });

  it("keeps the time of a release and the speed of a vibrato", () => {
    const [usual] = notesOf({});
    const [note] = notesOf({ channel: "releaserate 10 | vibfreq 48 | vibdelay 12" });
    expect(usual.vibratoHertz).toBeCloseTo((0x800 * 240) / 0x10000, 1);
    expect([note.release, note.vibratoHertz, note.vibratoDelay]).toEqual(near([32767 / 240 / 240, 5.625, 0.8]));
  });

  it("takes a tick for a length of 0", () => {
    const notes = notesOf({ channel: "delay 0", layer: `notedv C4, 0, 9 | notevg C4, 9, 0 | ldelay 0 | ${NOTE}` });
    expect(column(notes, "tick")).toEqual([1, 2, 4]);
  });

  it("adds up changes of tempo, until a tempo replaces them", () => {
    const sequence =
      "tempo 130 | loop 2 | addtempo 10 | delay 4 | loopend | tempo 90 | delay 4 | addtempo -5 | delay 9";
    expect(column(notesOf({ sequence, layer: `loop 4 | ${NOTE} | loopend` }), "bpm")).toEqual([140, 150, 90, 85]);
  });

  it("adds up changes of volume, between silence and full", () => {
    const sequence = "vol 100 | loop 3 | addvol -40 | delay 4 | loopend | addvol 100 | delay 4 | addvol 100 | delay 9";
    const gains = column(notesOf({ sequence, layer: `loop 5 | ${NOTE} | loopend` }), "gain");
    expect(gains).toEqual(near([60 / 127, 20 / 127, 0, 100 / 127, 1], 1.7));
  });

  it("plays the plain variation, and keeps the value across what it adds", () => {
    const sequence = "ldvariation | bltz out | ldi 7 | addtempo 1 | freechan 2 | stvariation | ldi 7 | subvariation";
    expect(notesOf({ sequence: `${sequence} | beqz on | out: end | on: delay 9` })).toMatchObject([{ bpm: 121 }]);
  });

  it("resets a channel at initchan but not at ldchan, and has none outside initchan and freechan", () => {
    const { notes } = play(
      sm64(`initchan 1 | ldchan 0, first | ldchan 1, later | delay 4 | ldchan 0, later | delay 4
      initchan 1 | ldchan 0, later | delay 2 | freechan 1 | delay 6 | ldchan 0, later | delay 8 | end
      .channel first | transpose 2 | pan 9 | later: noshort | instr 0 | ldlayer 0, l | delay 99 | end
      .layer l | ${NOTE} | jump l`),
    );
    expect(notes.map(({ tick, channel, key, pan }) => [tick, channel, key, pan])).toEqual([
      [0, 0, 41, 9],
      [4, 0, 41, 9],
      [8, 0, 39, 64],
    ]);
  });

  it("empties ports 2 and 3 on reading, and follows a script that rewrites a layer", () => {
    const channel = "ldi 5 | stio 2 | ldio 2 | stseq 0, l + 1 | ldio 2 | stseq 101, l + 4";
    expect(notesOf({ channel, layer: "transpose 0 | notedv C4, 4, 1" })).toMatchObject([{ key: 44, velocity: 100 }]);
  });

  it("moves tables and arrays along with the code", () => {
    const { notes } = play(
      sm64(`initchan 1 | ldshortvelarr v | ldchan 0, c | delay 48 | end
      .channel c | notepri 4 | instr 0 | env e | dyntbl t | ldi 1 | dynldlayer 2 | stop
      .layer a | end | b: ldshortvel 1 | instr 200 | shortdvg D4, 8 | end
      .table t | entry a | entry b | .array v | .byte 1, 77 | .envelope e | point 1, 32700 | hang`),
    );
    expect(notes).toMatchObject([{ key: 41, velocity: 77, sound: Sound.FirstInstrument }]);
  });

  it("follows an envelope to its new place", () => {
    const peakAt = (level) =>
      play(
        oneChannel({
          channel: "env e",
          layer: `notedv C4, 40, 127 | end | .envelope e | point 1, ${level} | hang | .layer`,
        }),
      ).peak;
    expect(peakAt(16000) / peakAt(32000)).toBeCloseTo(0.25, 1);
  });

  it("skips an opcode that only Ocarina of Time has", () => {
    expect(notesOf({ channel: ".byte 0xEA" })).toHaveLength(1);
  });
});

describe("translateSm64", () => {
  it.each([
    [{ sequence: "tempo 240", channel: "dyntbl l" }, "At 0x0006: a tempo above 224 plays at 224"],
    [{ channel: "font 1 | font 0 | font 2" }, "At 0x000C and 1 other place: a change of bank is left out"],
    [{ channel: "ldlayer 4, l" }, "a layer above 3 does not exist"],
    [{ channel: "stio 8" }, "a port above 7 does not exist"],
    [{ channel: "instr 126" }, "instrument 126 is played by instrument 125"],
    [{ channel: "vibfreq 200" }, "vibfreq is beyond what the driver can do"],
    [{ channel: "stseq 0, . + 5 | vol 0" }, "stseq is left out"],
    [{ channel: ".byte 0xE9" }, "no such opcode"],
    [{ channel: "call 0x4000" }, "points outside the sequence"],
    [{ layer: "notedv C4, 4, 200" }, "a velocity above 127 is lowered"],
  ])("reports %j", (parts, warning) => {
    expect(translateSm64(oneChannel(parts)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it("leaves out padding at the end", () => {
    const padded = new Uint8Array(0x10000);
    padded.set(SM64_SONG);
    expect(translateSm64(padded).bytes.length).toBeLessThan(translateSm64(SM64_SONG).bytes.length + 2);
  });

  it("refuses a sequence that outgrows its pointers", () => {
    expect(() => translateSm64(sm64(`${"initchan 0xFFFF\n".repeat(800)}end`))).toThrow("grows in translation");
  });

  it("translates a sequence that starts a layer in a table", () => {
    const channel = "C4 C2 00 10  E4  90 00 10  FF";
    const { warnings } = translateSm64(fromHex(`D7 00 01  90 00 07  FF  ${channel}  00 07  FF`));
    expect(warnings).toEqual([expect.stringContaining("the script has no end here")]);
  });

  it("translates any damaged sequence", () => {
    const rich = oneChannel({
      sequence: "addvol 1 | addtempo 1 | ldvariation | bltz 0 | freechan 1",
      channel: "dyntbl t | dyncall | env t | stseq 0, l + 1 | ldio 2 | ldchan 1, c",
      layer: `portamento 1, C4, 9 | ${NOTE} | end | .table t | entry c | .layer`,
    });
    const inputs = fc.oneof(mutated(SM64_SONG, { whole: true }), mutated(rich, { whole: true }));
    fc.assert(
      fc.property(inputs, (bytes) => translateSm64(bytes).bytes[0] === 0xd3),
      FUZZ,
    );
  });
});
