import { describe, expect, it } from "vitest";
import { readWav, wavToPcm16 } from "../../../common/wav/read.js";
import { buildWave, SINE } from "../../../src/music/eau/synth/waves.js";
import { hasShared } from "../../support/shared.js";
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
  playNative,
  solo,
  stage,
  u16,
  wait,
  wheel,
} from "./build.js";
import { between, centsBetween, mean, peak, rms, strongestHz } from "./measure.js";
import { expectedFiles, referenceBytes } from "./reference.js";

const A4 = 69;
/** The left side of one channel at full trim. */
const left = (settings, ...events) => playNative(solo({ trim: 255, ...settings }, events)).left;
const fm = (voice, ...events) => left({ voice: fmVoice(voice) }, events);
const longNote = [note(A4, 496), wait(500)];
const centsOff = (samples, fromMs, toMs) => centsBetween(strongestHz(between(samples, fromMs, toMs)), 440);
const near = (value, digits = 2) => expect.closeTo(value, digits);

describe("the length of a native render", () => {
  const looping = solo({ voice: fmVoice() }, wait(100), LOOP, note(A4, 96), wait(400));

  it("is the song's and a fade of 250 ms", () => {
    const samples = fm({}, noteOn(A4), wait(100));
    expect(samples.length).toBe(350 * 32);
    expect([peak(between(samples, 90, 100)), peak(between(samples, 225, 228))]).toEqual([near(1), near(0.5, 1)]);
  });

  it("is two loops and a fade for a looping song", () => {
    const { left: samples } = playNative(looping);
    expect(samples.length).toBe((100 + 2 * 400 + 8000) * 32);
    expect(peak(between(samples, 500, 600))).toBeCloseTo(0.5, 2);
    expect(peak(between(samples, 8500, 8600))).toBeLessThan(0.01);
  });

  it("is exactly the seconds asked for, where each loop costs one frame", () => {
    const { left: samples } = playNative(looping, { seconds: 1.5 });
    expect(samples.length).toBe(48_000);
    expect(samples.subarray(1300 * 32 + 3, 1400 * 32 + 3)).toEqual(between(samples, 100, 200));
  });

  it("pads a song that has ended with silence, and refuses days", () => {
    const file = solo({ post: stage(5) }, wait(10));
    expect(peak(between(playNative(file, { seconds: 1 }).left, 260, 1000))).toBe(0);
    expect(() => playNative(file, { seconds: 1e6 })).toThrow(/a render lasts from 0 to/);
  });

  it("counts frames at another rate when asked", () => {
    expect(playNative(looping, { seconds: 0.5, rate: 48_000 }).left.length).toBe(24_000);
  });
});

describe("mixing", () => {
  it("pans by lowering the far side, and trims in a straight line", () => {
    const sound = playNative(solo({ trim: 51, pan: 64, voice: fmVoice() }, longNote));
    expect([peak(sound.left), peak(sound.right)]).toEqual([near(0.2), near(0.2 * (1 - 64 / 127))]);
  });

  it("plays only the channels asked for", () => {
    const channels = [0, 1].map((id) => channel({ id, voice: fmVoice() }));
    const file = eauFile({ channels, events: [note(A4 + 12, 496, { channel: 1 }), longNote] });
    expect([1, 2].map((mask) => centsOff(playNative(file, { channels: mask }).left, 0, 400))).toEqual([
      near(0, 0),
      near(1200, 0),
    ]);
  });

  it("drops the 33rd note of a channel, and says so", () => {
    const chord = (count) => playNative(solo({ trim: 4, voice: fmVoice() }, Array(count).fill(note(A4, 96)), wait(99)));
    expect(chord(33).samples).toEqual(chord(32).samples);
    expect([chord(32).warnings, chord(33).warnings]).toEqual([[], ["no voice was free for 1 note"]]);
  });
});

describe("TRIVIAL", () => {
  const trivial = (...events) => left({ mode: MODE.trivial }, events);

  it("is a square that starts low, at a level between its two", () => {
    const samples = trivial(note(A4, 0, { velocity: 0 }), wait(300));
    expect([samples[0], samples[40]]).toEqual([near(-0.125), near(0.125)]);
  });

  it("holds for its minimum despite a Note Off, then fades in a straight line", () => {
    const samples = trivial(noteOn(A4), wait(10), noteOff(A4), wait(300));
    expect([99, 150, 201].map((ms) => Math.abs(samples[ms * 32]))).toEqual([near(1), near(0.5), 0]);
  });
});

describe("the wheel", () => {
  it("bends sounding notes and later ones by the voice's range", () => {
    const samples = fm({ wheel: 700 }, note(A4, 400), wait(200), wheel(0), wait(300), note(A4, 208), wait(200));
    expect([0, 200, 500].map((ms) => centsOff(samples, ms, ms + 200))).toEqual([0, -700, -700].map((c) => near(c, 0)));
  });

  it("leaves a note alone after its Note Off", () => {
    expect(centsOff(fm({ level: [0] }, noteOn(A4), wait(50), noteOff(A4), wheel(0), wait(300)), 50, 300)).toBeCloseTo(
      0,
      0,
    );
  });
});

describe("envelopes", () => {
  /** A square wave's size is the level itself. */
  const level = (shape, ...events) => fm({ level: shape, waveA: [2, 0] }, events).map(Math.abs);
  const points = [
    [100, 0x8000],
    [100, 0],
  ];
  const at = (samples, ...times) => times.map((ms) => samples[ms * 32]);

  it("sustain until the hold time has passed", () => {
    const samples = level(envelope(points, { sustain: 0 }), note(A4, 320), wait(500));
    expect(at(samples, 50, 300, 370, 421)).toEqual([near(0.25), near(0.5), near(0.25), 0]);
  });

  it("finish their attack after an early Note Off", () => {
    const samples = level(envelope(points, { sustain: 0 }), noteOn(A4), wait(10), noteOff(A4), wait(400));
    expect(at(samples, 100, 150, 201)).toEqual([near(0.5), near(0.25), 0]);
  });

  it("ignore the hold time if they have no sustain", () => {
    expect(at(level(envelope(points), note(A4, 320), wait(400)), 150, 201)).toEqual([near(0.25), 0]);
  });

  it("blend times and values by velocity, in the default too", () => {
    const byVelocity = (velocity) => level([0], note(A4, 96, { velocity }), wait(500));
    expect(at(byVelocity(0), 30, 90, 171)).toEqual([near(0.5), near(0.25), near(0.125)]);
    expect(at(byVelocity(127), 20, 90, 246)).toEqual([near(1), near(0.4), near(0.2)]);
  });
});

describe("FM", () => {
  const raised = envelope([], { initial: 0x8000 + 2400 });

  it("takes a unit of the pitch envelope as half a cent", () => {
    expect(centsOff(fm({ pitch: raised }, longNote), 0, 400)).toBeCloseTo(1199, 0);
  });

  it("keeps the note's pitch despite the pitch envelope when there is an LFO", () => {
    expect(centsOff(fm({ pitch: raised, mixLfo: [1, 1] }, longNote), 0, 400)).toBeCloseTo(0, 0);
  });

  it("modulates at a multiple of the note, which puts a partial at the difference", () => {
    const samples = between(fm({ rate: 0.25, range: 0.25 }, longNote), 0, 400);
    expect(strongestHz(samples, 280, 400)).toBeCloseTo(330, 0);
  });

  it("modulates with a period in beats when the rate is absolute", () => {
    const samples = fm({ rate: 1, absolute: true, range: 0.5, modulator: [2, 0] }, longNote);
    expect([0, 250].map((ms) => strongestHz(between(samples, ms, ms + 240)))).toEqual([near(660, 0), near(220, 0)]);
  });

  it("detunes by the modulator's first sample at rate 0, but only beside a mix envelope", () => {
    const hz = (mix) => strongestHz(between(fm({ range: 0.5, modulator: [2, 0], mix }, longNote), 0, 400));
    expect([hz([0]), hz(envelope([]))]).toEqual([near(440, 0), near(660, 0)]);
  });

  it("scales the range by an LFO that runs from the start of the song", () => {
    const voice = { range: 0.5, modulator: [2, 0], rangeLfo: [1, 255, [2, 0]] };
    const hz = (startMs) => strongestHz(between(fm(voice, wait(startMs), longNote), startMs, startMs + 240));
    expect([hz(0), hz(250)]).toEqual([near(660, 0), near(440, 0)]);
  });

  it("mixes from wave A to wave B by an LFO", () => {
    const samples = fm({ waveB: [1, 10, 2, u16(0), u16(0xffff)], mixLfo: [1, 255, [2, 0]] }, longNote);
    expect([0, 250].map((ms) => centsOff(samples, ms, ms + 240))).toEqual([near(1200, 0), near(0, 0)]);
  });
});

describe("wave programs", () => {
  const step = (kind, amount = 0) => ({ kind, amount });
  const eighths = (...program) => [0, 1, 2, 3, 4, 5, 6, 7].map((i) => buildWave(program)[128 * i]);
  const saw = step("saw");

  it.each([
    ["square", [step("square")], [1, 1, 1, 1, -1, -1, -1, -1]],
    ["smooth square", [step("square", 128)], [0, 1, 1, 1, 0, -1, -1, -1]],
    ["saw", [saw], [1, 0.75, 0.5, 0.25, 0, -0.25, -0.5, -0.75]],
    ["smooth saw", [step("saw", 128)], [0, 1, 2 / 3, 1 / 3, 0, -1 / 3, -2 / 3, -1]],
    ["triangle", [step("triangle")], [0, 0.5, 1, 0.5, 0, -0.5, -1, -0.5]],
    ["flat triangle", [step("triangle", 128)], [0, 1, 1, 1, 0, -1, -1, -1]],
    ["rotation", [saw, step("rotate", 64)], [0.5, 0.25, 0, -0.25, -0.5, -0.75, 1, 0.75]],
    ["gain", [saw, step("gain", 0x400)], [4, 3, 2, 1, 0, -1, -2, -3]],
    ["clip", [saw, step("clip", 102)], [0.4, 0.4, 0.4, 0.25, 0, -0.25, -0.4, -0.4]],
    ["normalised wave", [saw, step("gain", 16), step("normalize", 204)], [0.8, 0.6, 0.4, 0.2, 0, -0.2, -0.4, -0.6]],
    ["normalised silence", [step("normalize", 255)], [0, 0, 0, 0, 0, 0, 0, 0]],
    ["harmonics", [saw, { kind: "harmonics", levels: [1, 1] }], [2, 1.25, 0.5, -0.25, 1, 0.25, -0.5, -1.25]],
    ["moving average", [step("square"), step("average", 3)], [-0.25, 0.75, 0.75, 0.75, 0.25, -0.75, -0.75, -0.75]],
  ])("build a %s", (_, program, expected) => {
    expect(eighths(...program)).toEqual(expected.map((value) => near(value)));
  });

  it("build a sine with Egg's own error", () => {
    const error = peak(SINE.map((sample, i) => sample - Math.sin((Math.PI * i) / 512)));
    expect(error).toBeCloseTo(0.0031, 4);
  });

  it("build noise whose halves have opposite signs", () => {
    const wave = buildWave([step("noise")]);
    expect([mean(wave.subarray(0, 512)), mean(wave.subarray(512))]).toEqual([near(0.5, 1), near(-0.5, 1)]);
  });

  it("read a wave at a moving position for harmonic FM", () => {
    // After a quarter cycle the position has gained the integral of the sine, 1024 / 2π.
    expect(buildWave([saw, step("harmonicFm", 0x11)])[256]).toBeCloseTo(1 - (256 + 1024 / (2 * Math.PI)) / 512, 2);
  });
});

describe("SUB", () => {
  const sub = (stages, ...events) => left({ mode: MODE.sub, voice: [ORGAN, u16(10), u16(10), stages] }, events);

  it("is white noise with no filter stages", () => {
    expect(rms(between(sub(0, longNote), 0, 490))).toBeCloseTo(Math.sqrt(1 / 3), 2);
  });

  it("is noise around the note, whatever the wheel says", () => {
    expect(Math.abs(centsOff(sub(3, wheel(0), note(A4 + 24, 496), wait(500)), 100, 490) - 2400)).toBeLessThan(30);
  });
});

describe("DRUM", () => {
  const sound = solo({ trim: 255, pan: 0, voice: fmVoice() }, noteOn(A4), wait(100));
  const kit = (options, ...events) =>
    playNative(solo({ trim: 255, mode: MODE.drum, voice: drum(36, sound, options) }, events, wait(300)));

  it("plays a sound in mono and cuts it at its last delay, whatever the hold", () => {
    const { left: l, right } = kit({}, note(36, 1600), noteOff(36));
    expect(l).toEqual(right);
    expect([peak(between(l, 90, 100)), peak(between(l, 100, 300))]).toEqual([near(1), 0]);
  });

  it("trims and pans each drum, and lets hits overlap", () => {
    const { left: l, right } = kit({ trim: [51, 255], pan: 192 }, Array(2).fill(note(36, 0, { velocity: 0 })));
    expect([peak(l), peak(right)]).toEqual([near(0.2), near(0.4)]);
  });

  it("stops adding hits at 256, and says so", () => {
    expect(kit({}, Array(300).fill(note(36, 0))).warnings).toEqual(["no voice was free for 44 notes"]);
  });
});

describe("post stages", () => {
  const through = (post, ...events) => playNative(solo({ trim: 255, voice: fmVoice(), post }, events));

  it("gain multiplies, clips and gates", () => {
    const sizes = between(through(stage(1, u16(0x200), 204, 102), longNote).left, 0, 400).map(Math.abs);
    expect([peak(sizes), Math.min(...sizes.filter((size) => size > 0))]).toEqual([near(0.8), near(0.4)]);
  });

  it("delay repeats, sooner on the left with sparkle", () => {
    const sound = through(stage(2, u16(0x80), 255, 102, 255, 51, 192), note(A4, 16), wait(600));
    expect([0, 240, 480].map((ms) => peak(between(sound.left, ms, ms + 5)))).toEqual(
      [1, 0.4, 0.08].map((x) => near(x)),
    );
    expect([peak(between(sound.right, 240, 260)), peak(between(sound.right, 260, 265))]).toEqual([0, near(0.4)]);
  });

  it("tremolo puts the sides in opposition at sparkle 64", () => {
    const sound = through(stage(3, u16(0x100), 255, 0, 64), longNote);
    const levels = (side) => [0, 248].map((ms) => peak(between(side, ms, ms + 4)));
    expect([levels(sound.left), levels(sound.right)]).toEqual([
      [near(1), near(0)],
      [near(0), near(1)],
    ]);
  });

  it("detune raises the pitch while its tap comes nearer", () => {
    const samples = through(stage(4, u16(0x400), 255, 255), noteOn(A4), wait(1200)).left;
    const swing = Math.PI * (255 / 256 / 16);
    expect(strongestHz(between(samples, 950, 1050)) / 440).toBeCloseTo(1 + swing, 2);
  });

  it("a waveshaper of one full level gives 1.5x + 0.5", () => {
    const [plain, shaped] = [[], stage(5, u16(0xffff))].map((post) => between(through(post, longNote).left, 0, 10));
    expect(peak(shaped.map((y, i) => y - Math.min(1, 1.5 * plain[i] + 0.5)))).toBeLessThan(1e-3);
  });

  it("types 0 and 6 to 9 change nothing", () => {
    const idle = [0, 6, 7, 8, 9].map((type) => stage(type, u16(500)));
    expect(through(idle, longNote).samples).toEqual(through([], longNote).samples);
  });
});

describe.skipIf(!hasShared)("the reference recordings", () => {
  it.each(expectedFiles())("$name is within 70 dB of Egg's own", ({ name, expected }) => {
    const reference = wavToPcm16(readWav(referenceBytes(expected.wav.file))).samples;
    const { samples } = playNative(referenceBytes(name), { seconds: expected.wav.frames / 32000 });
    const error = Float32Array.from(reference).map((sample, i) => sample - samples[i]);
    expect(20 * Math.log10(rms(Float32Array.from(reference)) / rms(error))).toBeGreaterThan(70);
  });
});
