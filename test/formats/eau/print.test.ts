import { describe, expect, it } from "vitest";
import { readEau } from "../../../src/formats/eau/read.js";
import { printEau } from "../../../src/music/eau/print.js";
import {
  channel,
  drum,
  eauFile,
  envelope,
  fmVoice,
  LOOP,
  MODE,
  note,
  noteOff,
  noteOn,
  ORGAN,
  solo,
  stage,
  u16,
  wait,
  wheel,
} from "./build.js";
import { playPrinted, TICK_MS } from "./driver.js";
import { centsApart, nativeSides, playBothWays, SPECTRUM_LIMIT_DB } from "./fidelity.js";
import { between, compareSpectra, peak, RATE, rms } from "./measure.js";

const range = (count) => Array.from({ length: count }, (_, index) => index);
const organ = { voice: fmVoice() };
const tune = [60, 64, 67, 55].map((key, index) => [note(key, 160, { velocity: 60 + 20 * index }), wait(250)]);

function play(bytes, options = {}) {
  const eau = readEau(bytes);
  return playBothWays(eau, options.seconds ?? (eau.lengthMs + eau.fadeMs) / 1000, options);
}

const print = (bytes, options = {}) => printEau(readEau(bytes), { title: "Test", game: "oot", ...options });
/** The printed level as a share of the native one, on each side. */
const levelRatios = ({ native, printed }, from, to) =>
  [0, 1].map((side) => rms(between(printed[side], from, to)) / rms(between(native[side], from, to)));
const aboutOne = [expect.closeTo(1, 1), expect.closeTo(1, 1)];

describe("the spectrum of a printed song", () => {
  const click = solo({ mode: MODE.sub, voice: [0, u16(900), u16(900)] }, note(90, 0), wait(200));
  const bell = fmVoice({ level: [0], rate: 2, range: 3, rangeEnvelope: envelope([[200, 0]], { initial: 0xffff }) });

  it.each([
    ["TRIVIAL", { mode: MODE.trivial }],
    ["FM", { voice: bell }],
    ["FM with LFOs", { voice: fmVoice({ rate: 1, range: 4, rangeLfo: [2, 255], waveB: [3, 0], mixLfo: [3, 255] }) }],
    ["SUB", { mode: MODE.sub, voice: [0, u16(60), u16(200), 2, u16(0x400)] }],
    ["DRUM", { mode: MODE.drum, voice: [55, 60, 64, 67].map((key) => drum(key, click, { trim: [20, 255] })) }],
    ["a delay", { voice: bell, post: stage(2, u16(0x60)) }],
    ["a tremolo", { ...organ, post: stage(3, u16(0x200)) }],
    ["a detune", { voice: bell, post: stage(4, u16(0x200), 128, 20) }],
    ["distortion", { ...organ, post: [stage(1, u16(0x400), 100), stage(5, u16(0x8000), u16(0xc000))] }],
  ])("is close to the native one for %s", (_, settings) => {
    const { distanceDb, levelDb, problems } = play(solo(settings, tune));
    expect(problems).toEqual([]);
    expect(distanceDb).toBeLessThan(SPECTRUM_LIMIT_DB);
    expect(Math.abs(levelDb)).toBeLessThan(0.5);
  });

  it.each([
    ["a sine for a square", { waveA: [2, 0] }, {}],
    ["a saw for a square", { waveA: [2, 0] }, { waveA: [3, 0] }],
    ["a triangle for a square", { waveA: [2, 0] }, { waveA: [4, 0] }],
    ["half the modulation", { rate: 1, range: 4 }, { rate: 1, range: 2 }],
    ["the wrong envelope", { level: [0] }, { level: ORGAN }],
  ])("is not close by the same measure with %s", (_, right, wrong) => {
    const { printed } = play(solo({ voice: fmVoice(wrong) }, tune));
    const native = nativeSides(readEau(solo({ voice: fmVoice(right) }, tune)), printed[0].length / RATE);
    expect(compareSpectra(native, printed).distanceDb).toBeGreaterThan(SPECTRUM_LIMIT_DB);
  });
});

describe("the timing of a printed song", () => {
  it.each(["oot", "mm"])("puts each onset, as heard, within a tick in %s", (game) => {
    const gaps = range(40).map((index) => 60 + ((index * 37) % 53));
    const { printed, native } = play(solo(organ, wait(20), ...gaps.map((gap) => [note(81, 16), wait(gap)])), { game });
    const heard = (samples) => {
      let last = Number.NEGATIVE_INFINITY;
      return [...samples.keys()].filter((frame) => {
        if (Math.abs(samples[frame]) < 0.1) return false;
        const silence = frame - last;
        last = frame;
        return silence > 320;
      });
    };
    const [wanted, found] = [native[0], printed[0]].map(heard);
    expect([wanted.length, found.length]).toEqual([40, 40]);
    expect(peak(found.map((frame, index) => frame - wanted[index])) / 32).toBeLessThan(TICK_MS);
  });

  it("repeats from the loop point, with echoes that cross the seam", () => {
    const file = solo({ ...organ, post: stage(2, u16(0x80)) }, note(72, 96), wait(300), LOOP, tune);
    const { onsets, distanceDb } = play(file, { seconds: 3.2 });
    expect(onsets[9] - onsets[5]).toBeCloseTo(1000, -1);
    expect(distanceDb).toBeLessThan(SPECTRUM_LIMIT_DB);
  });

  it("holds each note as long as it is held natively, with no fade of the driver's", () => {
    const result = play(solo(organ, note(69, 48), wait(200), noteOn(69), wait(3000), noteOff(69), wait(200)));
    expect(levelRatios(result, 3000, 3180)).toEqual(aboutOne);
    expect([peak(between(result.printed[0], 70, 190)), peak(between(result.printed[0], 3230, 3400))]).toEqual([0, 0]);
  });

  it("lets a drum ring on at full level after its note has ended", () => {
    const gong = solo(organ, noteOn(69), wait(3000));
    const result = play(solo({ mode: MODE.drum, voice: drum(0, gong) }, note(0, 0), wait(3000)));
    expect(levelRatios(result, 2800, 2980)).toEqual(aboutOne);
  });
});

describe("the pitch of a printed song", () => {
  const worstCents = ({ native, printed }, starts, lengthMs) =>
    peak(
      starts.map((ms) => centsApart(...[native, printed].map(([side]) => between(side, ms + 10, ms + lengthMs - 10)))),
    );

  it("is within 5 cents across the keyboard, where keys share samples", () => {
    const keys = range(20).map((index) => 30 + 5 * index);
    const result = play(solo(organ, ...keys.map((key) => [note(key, 208), wait(400)])), { sampleSeconds: 2.3 });
    expect(result.song.font.instrumentCount).toBeLessThan(11);
    expect(result.song.warnings).toEqual([expect.stringMatching(/of its 20 notes play that of a similar note/)]);
    const starts = keys.map((_, index) => 400 * index);
    expect(worstCents(result, starts, 150)).toBeLessThan(5);
  });

  it("reaches keys below the driver's lowest", () => {
    const file = solo(
      { voice: fmVoice({ waveA: [1, 10, 16, range(15).map(() => u16(0)), u16(0xffff)] }) },
      note(5, 400),
      wait(400),
    );
    expect(worstCents(play(file), [0], 400)).toBeLessThan(5);
  });

  it("follows a wheel of any range, printed into the sample", () => {
    const moves = [0x3fff, 0x1234].map((value) => [wait(200), wheel(value)]);
    const result = play(solo({ voice: fmVoice({ wheel: 3000 }) }, note(60, 608), moves, wait(200)));
    expect(result.song.warnings).toEqual([]);
    expect(worstCents(result, [0, 200, 400], 200)).toBeLessThan(5);
  });

  it("follows the wheel by the driver's bend when there are too many bends to print", () => {
    const notes = range(70).map((index) => [wheel(200 * index), note(84 + (index % 3), 64), wait(90)]);
    const result = play(solo({ voice: fmVoice({ wheel: 700 }) }, notes));
    expect(result.song.warnings).toEqual([expect.stringMatching(/the wheel bends the samples/)]);
    expect(
      worstCents(
        result,
        range(70).map((index) => 90 * index),
        64,
      ),
    ).toBeLessThan(5);
  });
});

describe("the levels of a printed song", () => {
  it("follow pan, trim and velocity, where velocities share a sample", () => {
    const notes = [127, 64, 10].map((velocity) => [note(69, 160, { velocity }), wait(300)]);
    const result = play(solo({ mode: MODE.trivial, trim: 90, pan: 200 }, notes));
    expect(result.song.font.instrumentCount).toBe(1);
    for (const ms of [0, 300, 600]) expect(levelRatios(result, ms + 20, ms + 140)).toEqual(aboutOne);
  });

  it("give each drum its own pan", () => {
    const beep = solo(organ, noteOn(69), wait(150));
    const voice = [drum(1, beep, { pan: 40 }), drum(2, beep, { pan: 220 })];
    const result = play(solo({ mode: MODE.drum, voice }, note(1, 0), wait(200), note(2, 0), wait(200)));
    for (const ms of [0, 200]) expect(levelRatios(result, ms + 20, ms + 120)).toEqual(aboutOne);
  });

  it("match a chord that is distorted as one", () => {
    const chord = [48, 55, 61, 66].map((key) => note(key, 400));
    const { levelDb, song } = play(solo({ ...organ, trim: 60, post: stage(1, u16(0x800)) }, chord, wait(400)));
    expect(Math.abs(levelDb)).toBeLessThan(0.5);
    expect(song.warnings).toEqual(["channel 0: notes are distorted one by one, not together"]);
  });

  it("are turned down, with a warning, where a note is beyond the driver's reach", () => {
    const { levelDb, song } = play(solo({ ...organ, trim: 255 }, tune));
    expect(song.warnings).toEqual([`it is ${(-levelDb).toFixed(1)} dB quieter, so that its loudest note fits`]);
  });
});

describe("the room that a printed song takes", () => {
  it.each(["oot", "mm"])("fits the font cache of %s with 16 channels and every instrument used", (game) => {
    const channels = range(16).map((id) => channel({ id, voice: fmVoice({ rate: 1 + id / 4, range: 2 }) }));
    const events = range(160).map((index) => [note(60 + (index >> 4), 0, { channel: index % 16 }), wait(3)]);
    const { song, problems, onsets } = play(eauFile({ channels, events }), { game });
    expect([song.font.instrumentCount, onsets.length, problems]).toEqual([126, 160, []]);
  });

  it("cuts echoes short so that no voice is stolen", () => {
    const notes = range(60).map((index) => [note(72 + (index % 4), 16), wait(25)]);
    const { problems, onsetMs, song } = play(solo({ ...organ, trim: 20, post: stage(2, u16(0x60)) }, notes));
    expect(problems).toEqual([]);
    expect(onsetMs).toBeLessThan(TICK_MS);
    expect(song.warnings).toEqual([expect.stringMatching(/to need fewer voices, the tail is cut/)]);
  });

  it("warns when more notes are held than the driver has voices", () => {
    const song = print(solo({ ...organ, trim: 5 }, ...range(26).map((key) => note(50 + key, 96)), wait(100)));
    expect(song.warnings).toContain("all 24 voices are busy at the start of 2 notes");
  });

  it("keeps an endless echo within the budget, and says so", () => {
    const file = solo({ ...organ, post: stage(2, u16(0x40), 128, 128, 255, 255) }, note(69, 16), wait(60_000));
    const song = print(file, { sampleSeconds: 2 });
    expect(song.font.samples[0].bytes.length).toBeLessThan(2.02 * 18_000);
    expect(song.warnings).toEqual([expect.stringMatching(/echoes are cut off/)]);
  });

  it("leaves out the rarest drums when there are more than instruments, and says so", () => {
    const voice = range(128).map((key) => drum(key, solo(organ, noteOn(90), wait(5))));
    const song = print(solo({ mode: MODE.drum, voice }, ...range(128).map((key) => [note(key, 0), wait(10)])));
    expect(song.warnings).toEqual(["channel 0: the font has no room for the sound of 2 notes, left out"]);
  });

  it("is a song that plays even when nothing sounds", () => {
    const song = print(solo({ trim: 0 }, tune));
    expect(playPrinted(song, 0.2)).toMatchObject({ onsets: [], problems: [] });
  });
});
