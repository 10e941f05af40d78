import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { GENERAL_MIDI } from "../../../src/builtin/font/general-midi.js";
import { builtinFont, builtinFontModel } from "../../../src/builtin/font/index.js";
import { INSTRUMENT } from "../../../src/builtin/font/slots.js";
import { KEY_REGIONS, MAX_SPEED } from "../../../src/data/font.js";
import { sampleUses } from "../../../src/data/sample-uses.js";
import { decodeSample } from "../../../src/formats/vadpcm/decode.js";
import { playNote } from "../../support/note.js";
import { centsOff, decibels, held } from "../../support/samples.js";

const font = builtinFontModel();
const MIDDLE_C_CYCLES = 261.6256 / 32000;

describe("the built-in font", () => {
  it("is byte for byte that of the first release, whose snapshots need it", () => {
    const { font, sampleBank } = builtinFont();
    expect(createHash("sha256").update(font).update(sampleBank).digest("hex")).toBe(
      "d8d90a2533e34d1e9cf1b0439f148ceb454a0dbe4c2cd7c9bf32223a508482c9",
    );
  });

  it("fits the smallest temporary font cache of the games", () => {
    expect(builtinFont().font.length).toBeLessThan(0x2880);
  });

  it("fills every instrument, drum and effect slot", () => {
    const filled = [font.instruments, font.drums, font.effects].map((list) => list.filter(Boolean).length);
    expect(filled).toEqual([126, 125, 64]);
    const drumLevels = [...font.drums, ...font.effects].map(({ sample }) => decibels(held(sample, 1500)));
    expect(Math.min(...drumLevels)).toBeGreaterThan(-26);
    expect(Math.max(...font.drums.map(({ tuning }) => tuning))).toBeLessThan(2);
  });

  it("has an instrument for each General MIDI program and a drum of its own for each drum key", () => {
    for (let program = 0; program < 128; program++) {
      expect(font.instruments[GENERAL_MIDI.instrument(program, 0, 60).instrument]).toBeDefined();
    }
    const drums = Array.from({ length: 47 }, (_, i) => font.drums[GENERAL_MIDI.drum(35 + i, 0)]);
    expect(new Set(drums.filter(Boolean)).size).toBe(47);
    expect([26, 88].map((key) => GENERAL_MIDI.drum(key, 0))).toEqual([undefined, undefined]);
    expect([0, 48, 73].map((program) => GENERAL_MIDI.instrument(program, 0, 60).instrument)).toEqual([
      INSTRUMENT.piano,
      INSTRUMENT.strings,
      INSTRUMENT.flute,
    ]);
  });

  it("has no clipped sample, and no click where a sample ends or loops", () => {
    for (const sample of sampleUses(font).keys()) {
      const pcm = decodeSample(sample);
      expect(pcm.some((value) => Math.abs(value) >= 32767)).toBe(false);
      const sound = held(sample, pcm.length + 2);
      const bend = (n) => Math.abs(sound[n + 1] - 2 * sound[n] + sound[n - 1]);
      const seam = Math.max(bend(pcm.length - 1), bend(pcm.length));
      let usual = 0;
      for (let n = (sample.loop?.start ?? 0) + 1; n < pcm.length - 1; n++) usual = Math.max(usual, bend(n));
      expect(seam).toBeLessThan(sample.loop ? 1.1 * usual : 40);
    }
  });
});

describe.each(Object.entries(INSTRUMENT))("the built-in %s", (name, slot) => {
  const instrument = font.instruments[slot];
  const regions = KEY_REGIONS.map((region) => instrument[region]).filter(Boolean);

  it("is in tune in every key region", () => {
    for (const { sample, tuning } of regions) {
      expect(Math.abs(centsOff(held(sample, 12000), MIDDLE_C_CYCLES / tuning))).toBeLessThanOrEqual(2);
    }
  });

  it("starts as loud as the others", () => {
    for (const { sample } of regions)
      expect(Math.abs(decibels(held(sample, name === "timpani" ? 2000 : 6000)) + 14)).toBeLessThan(1.5);
  });

  it("reaches the top of its range under the driver's ceiling", () => {
    const highestKey = { timpani: 84, bass: 96, tuba: 96, bassoon: 96 }[name] ?? 108;
    expect(regions.at(-1).tuning * 2 ** ((highestKey - 60) / 12)).toBeLessThan(MAX_SPEED);
  });
});

describe("the built-in font in the driver", () => {
  it.each([
    ["piano", 33],
    ["strings", 62],
    ["flute", 100],
  ])("plays the %s in tune on key %i", (name, key) => {
    const sound = playNote({ instrument: INSTRUMENT[name], pitch: key - 21 });
    expect(Math.abs(centsOff(sound, MIDDLE_C_CYCLES * 2 ** ((key - 60) / 12)))).toBeLessThanOrEqual(2);
  });

  it("plays the last drum of the kit", () => {
    expect(decibels(playNote({ instrument: 127, pitch: GENERAL_MIDI.drum(87, 0) }, 12))).toBeGreaterThan(-35);
  });
});
