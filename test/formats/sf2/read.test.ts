import { readFileSync } from "node:fs";
import fc from "fast-check";
import { BasicInstrument, BasicPreset, BasicSoundBank, EmptySample, GeneratorTypes } from "spessasynth_core";
import { describe, expect, it, vi } from "vitest";
import { envelopeStages } from "../../../src/data/envelope.js";
import { MAX_SPEED } from "../../../src/data/font.js";
import { writeFont } from "../../../src/formats/font/write.js";
import { fontFromSf2 } from "../../../src/formats/sf2/read.js";
import { decodeSample } from "../../../src/formats/vadpcm/decode.js";
import { FUZZ, mutated, unlessRefused } from "../../support/fuzz.js";
import { entryOf } from "../../support/inputs.js";
import { amplitudeAt, centsOff, held, strainOf, tone } from "../../support/samples.js";
import { fixturePath } from "../../support/shared.js";
import { heard } from "../../support/staged.js";

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Every zone gets its own looped sine of 220 Hz at key 57, unless it names other samples. */
function sf2Of(presets) {
  const bank = new BasicSoundBank();
  for (const { zones, ...patch } of presets) {
    const instrument = new BasicInstrument();
    for (const { keys = [0, 127], velocities = [0, 127], pcm = tone(500, 200), ...generators } of zones) {
      const sample = Object.assign(new EmptySample(), { name: "Sine", originalKey: 57, loopStart: 101, loopEnd: 301 });
      sample.setAudioData(
        Float32Array.from(pcm, (value) => value / 32768),
        44000,
      );
      bank.addSamples(sample);
      const zone = instrument.createZone(sample);
      Object.assign(zone, {
        keyRange: { min: keys[0], max: keys[1] },
        velRange: { min: velocities[0], max: velocities[1] },
      });
      for (const [name, value] of Object.entries({ sampleModes: 1, ...generators }))
        zone.setGenerator(GeneratorTypes[name], value);
    }
    const preset = Object.assign(new BasicPreset(bank), { name: "Test", ...patch });
    preset.createZone(instrument);
    bank.addInstruments(instrument);
    bank.addPresets(preset);
  }
  return new Uint8Array(bank.writeSF2());
}

const using = (keys, program = 0, bank = 0) => ({ instruments: [{ program, bank, keys }], drums: [] });
const importZones = (zones, keys) => fontFromSf2(sf2Of([{ zones }]), using(keys));

/** The sample that the driver would play for a key, and how fast. */
function playback({ font, mapping }, key) {
  const { instrument, transpose } = mapping.instrument(0, 0, key);
  const { sample, tuning } = font.instruments[instrument].normal;
  return { sample, note: key + transpose - 21, speed: tuning * 2 ** ((key + transpose - 60) / 12) };
}

function centsFrom(imported, key, soundingKey = key) {
  const { sample, speed } = playback(imported, key);
  const hertz = 220 * 2 ** ((soundingKey - 57) / 12);
  return Math.abs(centsOff(held(sample, 6000), hertz / 32000 / speed));
}

describe("a font from a SoundFont", () => {
  it("is in tune over the whole keyboard, below the driver's lowest note and across its ceiling", () => {
    const imported = importZones([{}], range(0, 127));
    for (const key of [0, 20, 21, 57, 73, 74, 90, 108, 120]) {
      const { speed, note } = playback(imported, key);
      expect(speed).toBeLessThan(MAX_SPEED);
      expect(note).toBeGreaterThanOrEqual(0);
      expect(centsFrom(imported, key), `key ${key}`).toBeLessThanOrEqual(1);
    }
    expect(imported.warnings).toEqual([]);
  });

  it.each([57, 80, 100])("has a long, seamless loop for key %i", (key) => {
    const { sample, speed } = playback(importZones([{}], [key]), key);
    expect(sample.loop.end - sample.loop.start).toBeGreaterThanOrEqual(256);
    const frequency = (220 * 2 ** ((key - 57) / 12)) / 32000 / speed;
    const sound = held(sample, 4000).subarray(200);
    expect(strainOf(sound, frequency)).toBeLessThan(120);
    expect(amplitudeAt(sound, frequency) / 12000).toBeCloseTo(1, 1);
  });

  it("follows coarse, fine and scale tuning and an overriding root key", () => {
    const imported = importZones([{ overridingRootKey: 60, coarseTune: 2, fineTune: -30, scaleTuning: 50 }], [60, 64]);
    expect(centsFrom(imported, 60, 58.7)).toBeLessThanOrEqual(1);
    expect(centsFrom(imported, 64, 60.7)).toBeLessThanOrEqual(1);
  });

  it("keeps more than three key zones, and only those that are played", () => {
    const zones = range(0, 7).map((i) => ({ keys: [40 + 3 * i, 42 + 3 * i], fineTune: 10 * i }));
    const imported = importZones(zones, range(40, 54));
    expect(imported.font.instruments).toHaveLength(5);
    expect(centsFrom(imported, 53, 53.4)).toBeLessThanOrEqual(1);
    expect(imported.warnings).toEqual([]);
  });

  it("stretches zones over their neighbours when they would not fit the font cache, and says so", () => {
    const imported = importZones(
      range(0, 89).map((key) => ({ keys: [key, key], pcm: tone(500, 200, 9000 + key) })),
      range(0, 89),
    );
    expect(writeFont(imported.font).font.length).toBeLessThanOrEqual(0x4800);
    expect(range(0, 89).filter((key) => !imported.mapping.instrument(0, 0, key))).toEqual([]);
    expect(imported.warnings).toEqual([
      expect.stringMatching(/key zones beyond the \d+ that there is room for, in "Test"/),
    ]);
  });

  it("mixes a stereo pair", () => {
    const imported = importZones([{ pan: -500 }, { pan: 500, pcm: tone(500, 200, 4000) }], [57]);
    expect(Math.max(...decodeSample(playback(imported, 57).sample)) / Math.hypot(12000, 4000)).toBeCloseTo(1, 2);
    expect(imported.warnings).toEqual([expect.stringContaining("stereo")]);
  });

  it("plays a stereo pair 3 dB above one of its sides in the centre", async () => {
    const [midi, soundFont] = ["two-notes.mid", "stereo-pair.sf2"].map((name) =>
      readFileSync(fixturePath("cases", name)),
    );
    const samples = heard(await (await entryOf("a.mid", midi, { soundFont })).stage(), 180);
    const power = (second) =>
      samples.subarray(64000 * second, 64000 * (second + 0.5)).reduce((sum, x) => sum + x * x, 0);
    expect(10 * Math.log10(power(2.25) / power(0.25))).toBeCloseTo(3, 0);
  });

  const loud = tone(500, 200, 32000);
  it.each([
    ["a stereo pair", [{ pan: -500 }, { pan: 500 }], 3],
    ["a pair that is out of phase", [{ pan: -500 }, { pan: 500, pcm: loud.map((value) => -value) }], 3],
    ["a pair whose loops differ", [{ pan: -500 }, { pan: 500, endloopAddrsOffset: 199 }], 3],
    ["one sound twice", [{}, {}], 6],
    ["an octave doubling", [{}, { coarseTune: 12 }], 3],
    ["a louder layer that comes in late", [{ delayVolEnv: 1200 }, { initialAttenuation: 150 }], -6],
  ])("gives %s its level beside a single zone", (_, zones, decibels) => {
    const all = [{ keys: [0, 56] }, ...zones.map((zone) => ({ keys: [57, 127], ...zone }))];
    const imported = importZones(
      all.map((zone) => ({ pcm: loud, ...zone })),
      [56, 57],
    );
    const [single, several] = [56, 57].map((key) => {
      const { normal, envelope } = imported.font.instruments[imported.mapping.instrument(0, 0, key).instrument];
      return Math.max(...decodeSample(normal.sample)) * Math.max(...envelopeStages(envelope).map(({ level }) => level));
    });
    expect(20 * Math.log10(several / single)).toBeCloseTo(decibels, 0);
  });

  it.each([
    ["velocity layers", [{ velocities: [0, 70] }, { velocities: [71, 127] }]],
    ["layered sounds", [{}, { coarseTune: 12 }]],
    ["keys tuned out of reach", [{ coarseTune: 120 }]],
    ["filters", [{ initialFilterFc: 8000 }]],
    ["vibrato", [{ vibLfoToPitch: 20 }]],
    ["no sound on key 60", [{ keys: [0, 59] }]],
  ])("reports %s", (text, zones) => {
    expect(importZones(zones, [60]).warnings).toEqual([expect.stringContaining(text)]);
  });

  it("gives each drum key a drum with its own speed and pan", () => {
    const kit = { isGMGSDrum: true, zones: [{ keys: [45, 57], sampleModes: 0, pan: 250 }] };
    const drums = [57, 45].map((key) => ({ program: 0, key }));
    const { font, mapping } = fontFromSf2(sf2Of([kit]), { instruments: [], drums });
    expect(font.drums[mapping.drum(57, 0)]).toMatchObject({ tuning: 44 / 32, pan: 96, sample: { length: 500 } });
    expect(font.drums[mapping.drum(45, 0)].tuning).toBe(22 / 32);
    expect(mapping.drum(36, 0)).toBeUndefined();
  });

  it("falls back to bank 0 and then to the first preset, and says so", () => {
    const file = sf2Of([
      { name: "First", zones: [{}] },
      { name: "Fifth", program: 5, zones: [{}] },
    ]);
    expect(fontFromSf2(file, using([60], 5, 8)).warnings).toEqual([expect.stringMatching(/bank 8, so "Fifth"/)]);
    expect(fontFromSf2(file, using([60], 9)).warnings).toEqual([expect.stringMatching(/program 9.*"First"/)]);
  });
});

describe("a damaged SoundFont", () => {
  const good = sf2Of([
    { zones: [{ keys: [0, 60] }, { keys: [61, 127], decayVolEnv: 0 }] },
    { isGMGSDrum: true, zones: [{ sampleModes: 0 }] },
  ]);
  const at = (tag) => Buffer.from(good).lastIndexOf(tag);

  it("is refused with the offset and what was expected", () => {
    expect(() => fontFromSf2(good.subarray(0, 900), using([60]))).toThrow(/offset 0x\w+, expected \d+ bytes of "LIST"/);
    const disordered = good.slice().fill(0xff, at("ibag") + 8, at("ibag") + 10);
    expect(() => fontFromSf2(disordered, using([60]))).toThrow(/an index into "igen"/);
  });

  it("is refused if it claims compressed samples, for which the library would make up any length of silence", () => {
    const compressed = good.slice().fill(0xff, at("shdr") + 8 + 32, at("shdr") + 8 + 36);
    compressed[at("shdr") + 8 + 44] |= 0x10;
    expect(() => fontFromSf2(compressed, using([60]))).toThrow(/SF3/);
  });

  it("is refused if a sample runs past the data", () => {
    const overlong = good.slice().fill(0x7f, at("shdr") + 8 + 27, at("shdr") + 8 + 28);
    expect(() => fontFromSf2(overlong, using([60]))).toThrow(/a sample that ends within the file's \d+ samples/);
  });

  it("puts none of its text on the terminal", () => {
    const warn = vi.spyOn(console, "warn");
    expect(fontFromSf2(good.slice().fill(0x1b, at("ICRD") + 8, at("ICRD") + 12), using([60])).warnings).toEqual([]);
    expect(warn).not.toHaveBeenCalled();
  });

  it("gives a font that can be written, or a message", async () => {
    const usage = { ...using([10, 60, 100]), drums: [{ program: 0, key: 38 }] };
    await fc.assert(
      fc.asyncProperty(mutated(good, { focus: [at("pdta"), good.length] }), async (bytes) => {
        const imported = await unlessRefused(() => fontFromSf2(bytes, usage));
        if (imported) expect(writeFont(imported.font).counts.instruments).toBeLessThanOrEqual(3);
      }),
      FUZZ,
    );
  });
});
