import { describe, expect, it } from "vitest";
import { standInFor } from "../../../src/builtin/stand-ins/index.js";
import { GAME_SAMPLES } from "../../../src/builtin/stand-ins/samples.js";
import { decodeSample } from "../../../src/formats/vadpcm/decode.js";
import { amplitudeAt, decibels, held, periodicity } from "../../support/samples.js";

/** By the name of the game's sample, and not by the stand-in that it was given. */
const DIES =
  /harp|pizz|guitar|bouzouki|banjo|sitar|^\w+ bass$|piano|glock|marimba|steel drum|(church|tower) bell|timpani|fantasia/i;
const HOLDS =
  /piccolo|ocarina|oboe|bassoon|horn|clarinet|duduk|shehnai|sax|bandoneon|harmonica|organ|trumpet|trombone|tuba|^(synth )?strings|violin|choir|voice|prayer|chant|pad|shine|spaceo|drone|whistl/i;
const NOISY = /snare|cymbal|hi-hat|^tambourine|sleigh|chimes|cabasa|shaker|clap|gong|wind|roar|rain|grind/i;

const MIDDLE_C_CYCLES = 261.6256 / 32000;

/** Each sample's stand-in, and the tuning at which it should sound middle C. */
const standIns = GAME_SAMPLES.map(({ id, name, naturalTuning }) => {
  const { record, tuning } = standInFor(id, 2 ** (naturalTuning / 12));
  return { id, name, sample: record.sample, tuning };
});
const named = (pattern) => standIns.filter(({ name }) => pattern.test(name));
const failing = (list, passes) => list.filter((standIn) => !passes(standIn)).map(({ id }) => id);

describe("the stand-ins", () => {
  it("are in tune, and in the right octave", () => {
    const isInTune = ({ sample, tuning, name }) => {
      const cycles = MIDDLE_C_CYCLES / tuning;
      const sound = held(sample, Math.round(40 / cycles));
      const [flat, right, sharp, below] = [-30, 0, 30, -1200].map((cents) =>
        amplitudeAt(sound, cycles * 2 ** (cents / 1200)),
      );
      // A bell hums an octave below its note.
      return right > 400 && right > Math.max(flat, sharp) && below < right * (/bell/.test(name) ? 0.4 : 0.1);
    };
    expect(failing([...named(DIES), ...named(HOLDS)], isInTune)).toEqual([]);
  });

  it("die away by themselves if they are plucked or struck", () => {
    const dies = ({ sample }) => {
      const pcm = decodeSample(sample);
      const quarter = (index) => decibels(pcm.subarray((index * pcm.length) / 4, ((index + 1) * pcm.length) / 4));
      return !sample.loop && quarter(0) > -17 && quarter(2) < quarter(0) - 8 && quarter(3) < quarter(0) - 16;
    };
    expect(named(DIES).length).toBeGreaterThan(30);
    expect(failing(named(DIES), dies)).toEqual([]);
  });

  it("hold at one level if they are bowed, blown or sung", () => {
    const holds = ({ sample }) => Math.abs(decibels(held(sample, 60000).subarray(40000)) + 14) < 1.5;
    expect(named(HOLDS).length).toBeGreaterThan(50);
    expect(failing(named(HOLDS), holds)).toEqual([]);
  });

  it("have no pitch if the game's sample has none", () => {
    const [tones, noises] = [named(/piccolo|violin|harp/i), named(NOISY)];
    const repeats = ({ sample }) => periodicity(held(sample, 2400).subarray(200));
    expect(failing(tones, (tone) => repeats(tone) > 0.9)).toEqual([]);
    expect(failing(noises, (noise) => repeats(noise) < 0.6)).toEqual([]);
  });

  it("can be heard, do not clip, and do not click where they end or loop", () => {
    const isClean = ({ sample }) => {
      const sound = held(sample, sample.length + 2);
      const bend = (n) => Math.abs(sound[n + 1] - 2 * sound[n] + sound[n - 1]);
      let [peak, usual] = [0, 0];
      for (let n = 1; n < sample.length - 1; n++) {
        peak = Math.max(peak, Math.abs(sound[n]));
        if (n > sample.loop?.start) usual = Math.max(usual, bend(n));
      }
      const seam = Math.max(bend(sample.length - 1), bend(sample.length));
      return peak > 8000 && peak < 32767 && seam < (sample.loop ? 1.1 * usual : 40);
    };
    expect(failing(standIns, isClean)).toEqual([]);
  });

  it("reach every key that the game's samples reach under the driver's ceiling", () => {
    expect(failing([...named(DIES), ...named(HOLDS)], ({ id }) => standInFor(id, 1).tuning < 1.04)).toEqual([]);
  });
});
