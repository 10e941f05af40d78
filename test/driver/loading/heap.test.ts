import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { play, resetToSpec, setReverb } from "../../../driver/commands/builders.js";
import { Op } from "../../../driver/commands/opcodes.js";
import { physical } from "../../../driver/cpu.js";
import { Resident } from "../../../driver/data/resident.js";
import { GAMES } from "../../../driver/games/index.js";
import { command, faultOf, instrumentOn, Rig, song, testSample } from "../rig.js";

function expectApart(blocks, start, end) {
  let free = start;
  for (const block of blocks.toSorted((a, b) => a.address - b.address)) {
    expect(block.address, JSON.stringify(block)).toBeGreaterThanOrEqual(free);
    free = block.address + block.size;
  }
  expect(free).toBeLessThanOrEqual(end);
}

function expectSoundHeap(driver, { address, size }) {
  const { regions, contents } = driver.heapMap();
  expectApart(regions, address, address + size);
  expectApart(contents, address, address + size);
  for (const item of contents) {
    const home = regions.find(
      (region) => item.address >= region.address && item.address + item.size <= region.address + region.size,
    );
    expect(home?.name).toBe(item.cache === "permanent" ? "permanent pool" : `${item.cache} ${item.kind}s`);
  }
  return contents.length;
}

describe.each(["oot", "mm"])("the heap of %s", (game) => {
  it("holds every one of the game's specs", () => {
    const rig = new Rig({ game, commands: [] });
    for (const [id, { notes }] of GAMES[game].specs.entries()) {
      rig.send(resetToSpec(id)).run(20);
      expect([rig.driver.spec, rig.driver.resetting, rig.driver.voices.length]).toEqual([id, false, notes]);
      expectSoundHeap(rig.driver, GAMES[game].heap);
    }
  });

  it("never lets blocks overlap, whatever is loaded and thrown out", () => {
    const ROWS = 4;
    const rows = (largest) =>
      fc.array(fc.record({ size: fc.integer({ min: 0x200, max: largest }), policy: fc.integer({ min: 0, max: 4 }) }), {
        minLength: ROWS,
        maxLength: ROWS,
      });
    const id = fc.nat(ROWS - 1);
    const commands = fc.oneof(
      fc.tuple(fc.nat(2), id).map(([player, sequence]) => play(player, sequence)),
      fc
        .tuple(fc.constantFrom(Op.loadFont, Op.loadSequence, Op.loadSampleBank), id)
        .map(([op, row]) => command(op, [row])),
      id.map((sequence) => command(Op.discardFonts, [0, sequence])),
      fc.nat(2).map((table) => command(Op.popPersistentCache, [], table)),
    );
    const preloaded = [3000, 5000].map((length) => instrumentOn(testSample({ length, preload: true })));
    const font = { instruments: preloaded, drums: [], effects: [] };
    const caches = {
      persistentSamples: 0x1000,
      temporarySamples: 0x1800,
      persistentSampleBanks: 0x1400,
      temporarySampleBanks: 0x2000,
    };
    let most = 0;
    fc.assert(
      fc.property(
        rows(0x3000),
        rows(0x2000),
        fc.array(commands, { maxLength: 12, size: "max" }),
        (sequences, fonts, sent) => {
          const rig = new Rig({
            game,
            sequences: sequences.map((row, index) => ({ source: song(), fonts: [index], ...row })),
            fonts: fonts.map((row) => ({ font, ...row })),
            spec: { notes: 8, caches },
          });
          for (const next of sent)
            most = Math.max(most, expectSoundHeap(rig.send(next).run(12).driver, GAMES[game].heap));
        },
      ),
      { numRuns: 40 },
    );
    expect(most).toBeGreaterThan(8);
  });
});

it("lets the heap begin where the built-in waves and tables end", () => {
  const heap = { ...GAMES.oot.heap, address: physical(Resident.End) };
  expect(new Rig({ heap }).run(1).keys).toEqual([39]);
});

describe("a set-up that cannot work", () => {
  it.each([
    [{ spec: { caches: { temporarySequences: 0x40000 } } }, "the caches of spec 0 are"],
    [{ spec: { notes: 88 } }, "the audio heap has no room for command lists"],
    [{ spec: { sampleRate: 0 } }, "sampleRate of spec 0 must be a whole number from 4000 to 48000, not 0"],
    ...["retracesPerTask", "notes", "players", "shortDmaSize", "longDmaSize"].map((name) => [
      { spec: { [name]: 0x10000 } },
      `${name} of spec 0 must be`,
    ]),
    [{ game: "mm", commands: [setReverb(0, "lowPassLeft", 99)] }, "there is no low-pass filter 99"],
    [{ heap: { ...GAMES.oot.heap, address: 0x20000 } }, "must be free for the driver's built-in waves"],
    [{ heap: { ...GAMES.oot.heap, address: 0x3f0000 } }, "the heap's size must be"],
    [{ commands: [resetToSpec(18)] }, "there is no audio spec 18"],
    [{ sequences: [{ source: song(), policy: 7 }] }, "sequence 0 has cache policy 7"],
    [{ sequences: [{ source: song(), medium: 3 }] }, "data from medium 3"],
  ])("%j is refused with the cause", (options, text) => {
    expect(faultOf(() => new Rig(options).run(1)).message).toContain(text);
  });
});
