import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Memory, pointerTo } from "../../../driver/cpu.js";
import { TableEntry } from "../../../driver/loading/catalog.js";
import { relocateFont } from "../../../driver/loading/relocate.js";
import { addressOf, Medium, mediumOf } from "../../../driver/loading/sample.js";
import { writeFont } from "../../../src/formats/font/write.js";
import { faultOf, instrumentOn, Rig, scenario, testSample } from "../rig.js";

const SAMPLES = [100, 200, 300, 400].map((length) => testSample({ length }));
const tuned = fc.constantFrom(...SAMPLES).map((sample) => ({ sample, tuning: 1 }));
const slots = (item) => fc.array(fc.option(item, { nil: undefined }), { maxLength: 6 });
const { envelope } = instrumentOn(SAMPLES[0]);

const fonts = fc.record({
  instruments: slots(
    fc.tuple(tuned, tuned, tuned, fc.boolean()).map(([low, normal, high, split]) => ({
      ...instrumentOn(normal.sample),
      ...(split && { low, high, lowestNormalNote: 20, highestNormalNote: 60 }),
    })),
  ),
  drums: slots(tuned.map((drum) => ({ ...drum, envelope, decayIndex: 1, pan: 64 }))),
  effects: slots(tuned),
});

describe("relocating a font", () => {
  it("moves each sample into its bank once, and changes nothing the second time", () => {
    fc.assert(
      fc.property(fonts, fc.nat(255), (model, line) => {
        const { font, counts, samples } = writeFont(model);
        const bytes = new Uint8Array(0x4000);
        const memory = new Memory({ bytes, layout: "big-endian" }, () => expect.unreachable("misaligned"));
        const base = pointerTo(16 * line);
        bytes.set(font, 16 * line);
        const entry = Object.assign(new TableEntry(), {
          instrumentCount: counts.instruments,
          drumCount: counts.drums,
          effectCount: counts.effects,
        });
        const banks = [{ id: 0, address: 0x50000, medium: Medium.Cart }];

        expect(relocateFont(memory, base, entry, banks)).toHaveLength(samples.length);
        for (const { offset, address } of samples) {
          expect([addressOf(memory, base + offset), mediumOf(memory, base + offset)]).toEqual([
            0x50000 + address,
            Medium.Cart,
          ]);
        }
        const once = [Buffer.from(bytes).toString("hex"), { ...entry }];
        expect(relocateFont(memory, base, entry, banks)).toEqual([]);
        expect([Buffer.from(bytes).toString("hex"), { ...entry }]).toEqual(once);
      }),
    );
  });

  it("names a font whose offsets lead outside memory", () => {
    const { cart } = scenario();
    cart[1].bytes[8] = 0x40;
    expect(faultOf(() => new Rig({ cart }).run(1)).message).toMatch(/^font 0 is damaged: .* outside memory$/);
  });
});
