import { describe, expect, it } from "vitest";
import { frameSeconds } from "../../../ai/timing.js";
import { Machine } from "../../../harness/machine.js";
import { TempoMap } from "../../../src/data/tempo-map.js";
import { seededRandom } from "../../support/signals.js";
import { compile, DRUMS, heard, noteOf, PIANO, partOf, scenarioOf, scoreOf, spansOf } from "../support.js";

const solo = (notes, more = {}, controls = {}) => scoreOf([partOf(0, notes, controls)], more);
const chord = (tick, length, keys) => keys.map((key) => noteOf(tick, length, key));
const atTempo = (value) => ({ tempos: [{ tick: 0, value }] });
const values = (changes) => changes.map(({ tick, value }) => [tick, value]);

/** Plays some frames, and gives what `read` makes of the layer and frame at the start of each note. */
function onsets(score, frames, read) {
  const seen = [];
  const observer = { noteStarted: (layer) => seen.push(read(layer, machine.state.frame)) };
  const machine = new Machine(scenarioOf(compile(score).bytes), { observers: [observer] });
  while (machine.state.frame < frames) machine.runFrame();
  return seen;
}

describe("compiled notes", () => {
  it("start with the mute behaviour that the randomizers assume", () => {
    expect([...compile(solo([noteOf(0, 9, 60)])).bytes.subarray(0, 2)]).toEqual([0xd3, 0x20]);
  });

  it.each(["oot", "mm"])("keep their exact lengths, gate or no gate, in %s", (game) => {
    let tick = 0;
    const slots = [
      [1, 1],
      [1, 2],
      [1, 255],
      [1, 257],
      [47, 48],
      [299, 300],
      [7, 700],
      [333, 1001],
      [128, 128],
    ];
    const notes = slots.map(([length, slot]) => {
      tick += slot;
      return noteOf(tick - slot, length, 60);
    });
    const score = solo(notes, atTempo(224));
    expect(spansOf(heard(score, { game }))).toEqual(spansOf(score));
  });

  it("may last, or rest, longer than an instruction can say", () => {
    const score = scoreOf([partOf(0, [noteOf(0, 33000, 60)]), partOf(1, [noteOf(32900, 9, 62)])], atTempo(224));
    expect(spansOf(heard(score))).toEqual(spansOf(score));
  });

  it("reach the whole keyboard, and change instrument within a chord", () => {
    const keys = [10, 127, 20, 21, 84, 85, 60];
    const notes = keys.map((key, index) => noteOf(10 * (index >> 1), 10, key, { patch: { ...PIANO, program: index } }));
    const played = heard(solo(notes)).parts[0].notes.map(({ key, patch }) => [patch.program, key]);
    expect(played.sort()).toEqual([...keys.entries()]);
  });

  it("are held by the pedal until it lifts or their key is struck again", () => {
    const notes = [noteOf(0, 5, 55), noteOf(10, 5, 60), noteOf(20, 5, 64), noteOf(30, 5, 60), noteOf(50, 20, 67)];
    const score = solo(
      notes,
      {},
      {
        pedal: [
          [5, 127],
          [60, 0],
        ],
      },
    );
    expect(spansOf(heard(score)).map(([, length]) => length)).toEqual([5, 20, 40, 30, 20]);
  });

  it("are reported when the font has no sound for them", () => {
    const score = scoreOf([
      { ...partOf(9, [noteOf(96, 9, 5, { patch: DRUMS }), noteOf(192, 9, 5, { patch: DRUMS })]), name: "Kit" },
    ]);
    expect(compile(score).warnings).toEqual([
      "0:01.00, MIDI channel 10 (Kit): a note is left out, as the font has no sound for drum key 5 (2 times, the last at 0:02.00)",
    ]);
  });
});

describe("more notes than a channel has layers", () => {
  const others = Array.from({ length: 15 }, (_, index) => partOf(index + 1, [noteOf(200, 9, 30)]));
  const crowded = (notes) => scoreOf([partOf(0, notes), ...others]);

  it("go to a spare channel with the same controls", () => {
    const score = solo(chord(0, 48, [48, 55, 60, 64, 67, 72]), {}, { volume: [[0, 77]] });
    const result = heard(score);
    expect(spansOf(result)).toEqual(spansOf(score));
    expect(result.parts.map(({ controls }) => controls.volume[0].value)).toEqual([77, 77]);
    expect(compile(score).warnings).toEqual([
      "0:00.00, MIDI channel 1: more than 4 notes sound at once; sequence channel 1 takes some",
    ]);
  });

  it("lose an inner note of the chord when no channel is spare", () => {
    const score = crowded(chord(96, 48, [48, 55, 60, 64, 67]));
    expect(heard(score).parts[0].notes.map(({ key }) => key)).toEqual([67, 64, 60, 48]);
    expect(compile(score).warnings).toEqual([expect.stringMatching(/^0:01.00, MIDI channel 1: a note is left out/)]);
  });

  it("cut short an earlier note rather than lose a new one", () => {
    const score = crowded([noteOf(0, 60, 48), ...chord(0, 90, [55, 60, 64]), noteOf(48, 9, 67)]);
    expect(spansOf(heard(score)).slice(0, 5)).toEqual([
      [0, 48, 48],
      [0, 90, 55],
      [0, 90, 60],
      [0, 90, 64],
      [48, 9, 67],
    ]);
    expect(compile(score).warnings).toEqual([expect.stringContaining("a note is cut short")]);
  });

  it("are reported for a seventeenth part", () => {
    const score = scoreOf([partOf(0, chord(0, 9, [60, 64])), ...others, partOf(3, [noteOf(0, 9, 70)])]);
    expect(compile(score).warnings).toEqual([expect.stringContaining("all 16 channels are taken")]);
  });

  it("are reported when they use up the game's voices and layers", () => {
    const score = scoreOf(Array.from({ length: 16 }, (_, channel) => partOf(channel, chord(0, 9, [60, 64, 67, 72]))));
    expect(compile(score).warnings).toEqual([
      expect.stringContaining("24 voices"),
      expect.stringContaining("64 of the game's 64 layers"),
    ]);
    expect(spansOf(heard(score))).toHaveLength(64);
  });
});

describe("a compiled loop", () => {
  const loop = { loopStart: 48, length: 144 };

  it.each(["oot", "mm"])("lets notes ring across both its ends in %s", (game) => {
    const score = solo([noteOf(24, 48, 50), noteOf(48, 10, 60), noteOf(120, 60, 64)], loop);
    const result = heard(score, { game });
    expect(result).toMatchObject(loop);
    expect(spansOf(result)).toEqual(spansOf(score));
  });

  it("puts back controls, tempo, instrument and transposition on every pass", () => {
    const notes = [noteOf(0, 9, 40), noteOf(48, 9, 41), noteOf(100, 9, 110, { patch: { ...PIANO, program: 7 } })];
    const tempos = [
      { tick: 0, value: 200 },
      { tick: 96, value: 150 },
    ];
    const score = solo(
      notes,
      { ...loop, tempos },
      {
        pan: [
          [0, 10],
          [96, 120],
        ],
        bend: [[96, 2]],
      },
    );
    const read = ({ key, channel, patch }) => [
      key,
      patch.sound === 9,
      channel.pan,
      channel.bend > 1,
      channel.player.tempo / 48,
    ];
    const pass = [
      [20, false, 10, false, 200],
      [89, true, 120, true, 150],
    ];
    expect(onsets(score, 200, read).slice(1, 7)).toEqual([...pass, ...pass, ...pass]);
  });

  it("keeps each part to its own loop, or to none", () => {
    const own = { ...partOf(1, [noteOf(0, 9, 62)]), loop: { start: 0, end: 40 } };
    const once = { ...partOf(2, [noteOf(60, 9, 64)]), loop: null };
    const seen = onsets(scoreOf([partOf(0, [noteOf(48, 9, 60)]), own, once], loop), 160, ({ channel }) => [
      channel.index,
      channel.player.tick,
    ]);
    const ticks = [0, 1, 2].map((number) => seen.filter(([channel]) => channel === number).map(([, tick]) => tick));
    expect(ticks).toEqual([[48, 144, 240], [0, 40, 80, 120, 160, 200, 240], [60]]);
  });

  it("cuts a note that outlasts it, and says so", () => {
    const score = solo([noteOf(60, 200, 60)], loop);
    expect(spansOf(heard(score))).toEqual([[60, 96, 60]]);
    expect(compile(score).warnings).toEqual([expect.stringContaining("it outlasts the loop")]);
  });
});

describe("compiled time", () => {
  const lastOnset = (score) => new TempoMap(score).secondsAt(score.parts[0].notes.at(-1).tick);

  it("keeps a whole tempo as it is written", () => {
    expect(values(heard(solo([noteOf(480, 9, 60)], atTempo(60e6 / 461538))).tempos)).toEqual([[0, 130]]);
  });

  it("does not drift at a fractional tempo", () => {
    const score = solo([noteOf(4800, 9, 60)], atTempo(200.5));
    expect(Math.abs(lastOnset(heard(score)) - lastOnset(score))).toBeLessThan(0.003);
  });

  it("keeps the speed of a tempo above the ceiling, and says so", () => {
    const score = solo([noteOf(480, 8, 60)], {
      tempos: [
        { tick: 0, value: 120 },
        { tick: 96, value: 300 },
      ],
    });
    expect(lastOnset(heard(score))).toBeCloseTo(lastOnset(score), 6);
    expect(compile(score).warnings).toEqual([
      expect.stringMatching(/^0:01.00: the tempo is above the driver's ceiling of 224 BPM/),
    ]);
  });

  it("takes finer ticks for notes that fall between them", () => {
    const result = heard(solo([noteOf(485, 480, 60)], { ticksPerBeat: 480, ...atTempo(60) }));
    expect([result.tempos[0].value, result.parts[0].notes[0].tick]).toEqual([120, 97]);
  });

  it("follows the console's real clock for a score in milliseconds", () => {
    const score = solo([noteOf(0, 9, 60), noteOf(240_000, 9, 60)], { ticksPerBeat: 500, tempos: [] });
    const [first, last] = onsets(score, 14_400, (_, frame) => frame * frameSeconds("ntsc"));
    expect(Math.abs(last - first - 240)).toBeLessThan(frameSeconds("ntsc"));
  });

  it("refuses a song that lasts for days", () => {
    expect(() => compile(solo([noteOf(0, 2 ** 28, 60)]))).toThrow("hours, and the limit is 6");
  });
});

describe("compiled controls", () => {
  it("come out as they went in", () => {
    const controls = {
      volume: [
        [0, 90],
        [9, 3],
      ],
      expression: [
        [0, 127],
        [5, 64],
      ],
      pan: [
        [0, 0],
        [7, 127],
      ],
      reverb: [[0, 40]],
      modulation: [
        [0, 0],
        [3, 127],
      ],
    };
    for (const patch of [PIANO, DRUMS]) {
      const [part] = heard(solo([noteOf(0, 20, 60, { patch })], {}, controls)).parts;
      for (const [name, changes] of Object.entries(controls))
        expect(values(part.controls[name]), name).toEqual(changes);
    }
  });

  it("bend to within a cent, from two octaves down to one up", () => {
    const bends = [-24, -2.01, -2, -0.33, 0.05, 2, 7.77, 12];
    const [part] = heard(solo([noteOf(0, 20, 60)], {}, { bend: [...bends.entries()] })).parts;
    for (const [index, bend] of bends.entries())
      expect(Math.abs(part.controls.bend[index].value - bend)).toBeLessThan(0.01);
  });

  it("are reported where the driver cannot follow", () => {
    const part = {
      ...partOf(0, [noteOf(0, 200, 60)], { bend: [[48, 24]] }),
      messages: [{ tick: 96, controller: 93, value: 9 }],
    };
    expect(compile(scoreOf([part])).warnings).toEqual([
      "0:00.50, MIDI channel 1: a bend of more than an octave up stops at the octave",
      "0:01.00, MIDI channel 1: the driver has nothing for controller 93",
    ]);
  });
});

describe("the size of a sequence", () => {
  const next = seededRandom(1);
  const random = (count) => Math.floor(next() * count);

  it("falls with calls and loops, which nest no deeper than the stack and change no note", () => {
    let keys = [60, 62, 64];
    for (let level = 0; level < 7; level++) keys = [...keys, ...keys, 40 + level];
    const score = solo(
      keys.map((key, index) => noteOf(2 * index, 1, key)),
      atTempo(224),
    );
    expect(compile(score).bytes.length).toBeLessThan(compile(score, { compress: false }).bytes.length / 3);
    expect(spansOf(heard(score))).toEqual(spansOf(score));
  });

  it("is brought within the randomizer's cache by thinning controls", () => {
    const pan = Array.from({ length: 12000 }, (_, tick) => [tick, random(128)]);
    const { bytes, warnings } = compile(solo([noteOf(0, 12000, 60)], {}, { pan }), { game: "mm" });
    expect(bytes.length).toBeLessThanOrEqual(0x6000);
    expect(warnings).toEqual(["To make the sequence fit, each control changes at most once in 2 ticks"]);
  });

  it("is reported past the cache, and refused past the reach of a pointer", () => {
    const song = (count) =>
      solo(
        Array.from({ length: count }, (_, index) => noteOf(index, 1, 30 + random(50), { velocity: 1 + random(127) })),
      );
    expect(compile(song(9000), { game: "mm" }).warnings).toEqual([
      expect.stringContaining("the randomizer has room for 24576"),
    ]);
    expect(() => compile(song(23000))).toThrow("a sequence holds at most 65536");
  });
});
