import { GeneratorTypes, SoundBankLoader, SpessaSynthProcessor } from "spessasynth_core";
import { describe, expect, it } from "vitest";
import { extractFont } from "../../../src/formats/font/extract.js";
import { fromSf2Envelope, toSf2Envelope } from "../../../src/formats/sf2/envelope.js";
import { centsOff, smallFont } from "../../support/samples.js";

async function writtenBank() {
  const { soundFont } = await extractFont(smallFont(), "Small");
  return SoundBankLoader.fromArrayBuffer(soundFont.slice().buffer);
}

async function synthesise(bank, program, key) {
  const synth = new SpessaSynthProcessor(32000, { effectsEnabled: false });
  await synth.processorInitialized;
  synth.soundBankManager.addSoundBank(bank, "small");
  synth.programChange(0, program);
  synth.noteOn(0, key, 127);
  const [left, right] = [new Float32Array(4096), new Float32Array(4096)];
  for (let start = 0; start < left.length; start += 128) synth.process(left, right, start, 128);
  return left;
}

describe("a font as SoundFont 2", () => {
  it("has instruments in bank 0, drums as a kit and effects in bank 1", async () => {
    const { presets, soundBankInfo } = await writtenBank();
    const places = presets.map(({ isGMGSDrum, bankMSB, program }) => `${isGMGSDrum ? "drums" : bankMSB} ${program}`);
    expect(places.sort()).toEqual(["0 0", "0 2", "0 3", "1 0", "drums 0"]);
    expect(soundBankInfo.name).toBe("Small");
  });

  it("splits the keys where the driver does, and keeps the loops", async () => {
    const preset = (await writtenBank()).presets.find(({ name }) => name === "Instrument 0");
    const played = [50, 51, 71, 72].flatMap((key) => preset.getVoiceParameters(key, 100));
    expect(played.map(({ sample }) => sample.name)).toEqual([
      "instrument-0-low",
      "instrument-0",
      "instrument-0",
      "instrument-0-high",
    ]);
    expect(played.map(({ generators }) => generators[GeneratorTypes.sampleModes])).toEqual([0, 1, 1, 1]);
    expect(played[1].sample).toMatchObject({ loopStart: 100, loopEnd: 620 });
  });

  it.each([
    [60, "normal", 40],
    [79, "high", 12],
  ])("plays key %i in a synthesiser at the driver's pitch", async (key, region, period) => {
    const speed = smallFont().instruments[0][region].tuning * 2 ** ((key - 60) / 12);
    expect(Math.abs(centsOff(await synthesise(await writtenBank(), 0, key), speed / period))).toBeLessThanOrEqual(1);
  });

  it("puts a drum on the key of its note, with its tuning and pan", async () => {
    const [{ sample, generators }] = (await writtenBank()).presets
      .find((preset) => preset.isGMGSDrum)
      .getVoiceParameters(22, 100);
    const { overridingRootKey, fineTune, pan } = GeneratorTypes;
    const cents = 100 * (22 - generators[overridingRootKey]) + generators[fineTune] + sample.pitchCorrection;
    expect((sample.sampleRate / 32000) * 2 ** (cents / 1200)).toBeCloseTo(0.75, 3);
    expect(generators[pan]).toBe(-250);
  });

  it("gives the same bytes each time", async () => {
    expect((await extractFont(smallFont(), "")).soundFont).toEqual((await extractFont(smallFont(), "")).soundFont);
  });
});

describe("volume envelopes", () => {
  it("keep their attack and sustain level as SoundFont generators", async () => {
    const [{ generators }] = (await writtenBank()).presets
      .find(({ name }) => name === "Instrument 2")
      .getVoiceParameters(60, 100);
    expect(2 ** (generators[GeneratorTypes.attackVolEnv] / 1200)).toBeCloseTo(0.05, 3);
    expect(generators[GeneratorTypes.sustainVolEnv]).toBe(120);
  });

  it("come back nearly the same from the driver's form", () => {
    const original = { peak: 0.5, sustain: 18, delay: 0.1, attack: 0.2, hold: 0.3, decay: 4, release: 0.9 };
    const back = toSf2Envelope(fromSf2Envelope(original));
    for (const [name, value] of Object.entries(original)) expect(back[name] / value, name).toBeCloseTo(1, 1);
  });
});
