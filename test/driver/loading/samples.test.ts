import { describe, expect, it } from "vitest";
import { play, preload, resetToSpec, stop } from "../../../driver/commands/builders.js";
import { Op } from "../../../driver/commands/opcodes.js";
import { CachePolicy } from "../../../driver/loading/catalog.js";
import { writeFont } from "../../../src/formats/font/write.js";
import { command, fontOf, Rig, SEGMENTS, scenario, song, testSample } from "../rig.js";

/** Bytes of each sample. */
const SIZE = 576;
const samples = (count, options) =>
  Array.from({ length: count }, (_, index) =>
    testSample({ length: 1024, data: new Uint8Array(SIZE).fill(index), ...options }),
  );

const rigWith = (caches, options) =>
  new Rig({ spec: { notes: 8, caches: { persistentSamples: 0, temporarySamples: 0, ...caches } }, ...options });

/** Whether the note that sequence `id` plays has to fetch its sample from the cartridge. */
function streams(rig, id) {
  const before = rig.log.transfers.length;
  expect(rig.send(play(0, id)).run(2).driver.activeVoices()).toBe(1);
  rig.send(stop(0)).run(2);
  return rig.log.transfers.slice(before).some(({ from }) => from >= SEGMENTS.Audiotable);
}

const noteOn = (instrument) => song({ channel: `instr ${instrument}`, layer: "notedv 0, 999, 99" });

describe.each(["oot", "mm"])("in %s", (game) => {
  it("a script's sample plays from RAM, and from the cartridge again once it is evicted", () => {
    const load = (instrument) => song({ channel: `ldi ${instrument} | ldsample 2`, layer: "ldelay 999" });
    const sequences = [load(0), load(1), noteOn(0), noteOn(1)];
    const rig = rigWith({ temporarySamples: SIZE + 32 }, { game, sequences, fonts: [{ font: fontOf(...samples(2)) }] });
    expect([rig.run(4).channel.ports[2], streams(rig, 2)]).toEqual([1, false]);
    expect(rig.send(play(0, 0)).run(1).channel.ports[2]).toBe(2);
    rig.send(play(0, 1)).run(4);
    expect(rig.log.evicted.filter(({ kind }) => kind === "sample")).toHaveLength(1);
    expect([streams(rig, 3), streams(rig, 2)]).toEqual([false, true]);
  });

  it.each([
    ["an instrument that is missing", 5, {}, 0],
    ["a sample with no room", 0, {}, 3],
    ["a sample that can play only from RAM, with no room", 0, { codec: "pcm16-in-memory" }, 0],
  ])("a script that loads %s is told so", (_, instrument, options, reply) => {
    const sequences = [song({ channel: `ldi ${instrument} | ldsample 2`, layer: "ldelay 999" })];
    const rig = rigWith({}, { game, sequences, fonts: [{ font: fontOf(...samples(1, options)) }] });
    expect(rig.run(1).channel.ports[2]).toBe(reply);
  });

  it("a font that is loaded in the background fetches its preloaded samples, one after another", () => {
    const fonts = [{ font: fontOf(...samples(2, { preload: true })) }];
    const options = { game, fonts, sequences: [noteOn(0), noteOn(1)], commands: [command(Op.loadFont)] };
    const rig = rigWith({ temporarySamples: 0x1000 }, options).run(30);
    expect([streams(rig, 0), streams(rig, 1)]).toEqual([false, false]);
  });

  it("an empty sample is not preloaded", () => {
    const font = fontOf(...samples(1, { preload: true }));
    const { cart } = scenario({ game, fonts: [{ font }] });
    const refusals = () =>
      rigWith({}, { game, fonts: [{ font }], cart, commands: [preload(0)] }).run(1).log.refused.length;
    expect(refusals()).toBe(1);
    const { offset } = writeFont(font).samples[0];
    cart[1].bytes.fill(0, offset + 1, offset + 4);
    expect(refusals()).toBe(0);
  });

  it.each([
    ["drum", 0x7f, (sample) => ({ drums: [{ sample, tuning: 1, envelope: [], decayIndex: 200, pan: 64 }] })],
    ["effect", 0x7e, (sample) => ({ effects: [{ sample, tuning: 1 }] })],
  ])("a permanent font's %s is fetched again after a heap reset", (_, instrument, slots) => {
    const font = { ...fontOf(), ...slots(samples(1, { preload: true })[0]) };
    const options = { game, fonts: [{ font, policy: CachePolicy.Permanent }], sequences: [noteOn(instrument)] };
    const rig = rigWith({ persistentSamples: 0x1000 }, options).run(1).send(resetToSpec(0)).run(20);
    expect(rig.log.transfers.filter(({ from }) => from === SEGMENTS.Audiotable)).toHaveLength(2);
    expect(streams(rig, 0)).toBe(false);
  });
});
