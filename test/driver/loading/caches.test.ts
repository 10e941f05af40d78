import { describe, expect, it } from "vitest";
import { play, preload } from "../../../driver/commands/builders.js";
import { Op } from "../../../driver/commands/opcodes.js";
import { CachePolicy } from "../../../driver/loading/catalog.js";
import { Medium } from "../../../driver/loading/sample.js";
import { command, Rig, scenario, song } from "../rig.js";

function musicThenFanfare(fanfareFont) {
  const sequences = [song(), { source: song(), fonts: [1] }];
  return new Rig({ sequences, fonts: [{ size: 0x2000 }, { size: 0xc00, ...fanfareFont }] })
    .run(3)
    .send(play(1, 1))
    .run(3);
}

describe("the caches", () => {
  it("stop the music when a fanfare's temporary font does not fit beside its own", () => {
    const { log, driver } = musicThenFanfare({ policy: CachePolicy.Temporary });
    expect(log.evicted).toEqual([{ kind: "font", id: 0, by: { kind: "font", id: 1 }, inUse: true }]);
    expect(driver.enabledPlayers()).toBe(0b10);
  });

  it("stop a player whose sequence is overwritten, at once", () => {
    const sequences = [song(), song()].map((source) => ({ source, size: 0x2800 }));
    // The first is loaded again before the player's next tick, so only the eviction itself can have stopped it.
    const rig = new Rig({ sequences }).run(2).send(preload(1), preload(0));
    expect(rig.run(1).log.evicted[0]).toMatchObject({ kind: "sequence", id: 0, inUse: true });
    expect(rig.driver.players[0].enabled).toBe(false);
  });

  it("report a sequence just past the table", () => {
    expect(new Rig({ commands: [play(0, 1)] }).run(1).problemCodes).toEqual(["missing-sequence"]);
  });

  it("keep both when the fanfare's font is persistent", () => {
    const { log, driver } = musicThenFanfare({ policy: CachePolicy.Persistent });
    expect([log.evicted, driver.enabledPlayers()]).toEqual([[], 0b11]);
  });

  it("leave the player stopped when its sequence is too large", () => {
    const { log, driver } = new Rig({ sequences: [{ source: song(), size: 0x4001 }] }).run(1);
    expect(log.refused).toEqual([{ kind: "sequence", id: 0, size: 0x4010, cache: "temporary", room: 0x4000 }]);
    expect(driver.enabledPlayers()).toBe(0);
  });

  it("report a seventeenth persistent item", () => {
    const sequences = Array.from({ length: 17 }, () => ({ source: "end", policy: CachePolicy.Persistent }));
    const rig = new Rig({ sequences, commands: sequences.slice(0, 16).map((_, id) => play(0, id)) }).run(1);
    expect(rig.problemCodes).toEqual([]);
    expect(rig.send(play(0, 16)).run(1).problemCodes).toEqual(["table-overflow"]);
  });

  it("report a font id past the status table, unless the table has been enlarged", () => {
    const options = { sequences: [{ source: song(), fonts: [0x30] }], fonts: Array.from({ length: 0x31 }, () => ({})) };
    expect(new Rig(options).run(1).problemCodes).toEqual(["table-overflow"]);
    expect(new Rig({ ...options, fontSlots: 0xa0 }).run(1).problemCodes).toEqual([]);
  });
});

describe("loads", () => {
  it("in the background wait three frames and then move 4 KiB a frame", () => {
    const { log } = new Rig({
      sequences: [{ source: song(), size: 0x1800 }],
      commands: [command(Op.loadSequence)],
    }).run(8);
    expect(log.transfers.map(({ frame, size }) => [frame, size])).toEqual([
      [3, 0x1000],
      [4, 0x800],
    ]);
    expect(log.loaded).toEqual([{ frame: 5, kind: "sequence", id: 0 }]);
  });

  it("from an odd cartridge address are reported, since a console cannot make them", () => {
    const { cart } = scenario();
    cart[0].address++;
    const rig = new Rig({ sequences: [{ source: song(), address: 1 }], cart }).run(1);
    expect([rig.problemCodes, rig.keys]).toEqual([["misaligned"], [39]]);
  });

  it("of a row at RAM wait for its address in Majora's Mask, and hang Ocarina of Time", () => {
    const sequences = [{ source: song(), medium: Medium.RamUnloaded, address: 0 }];
    expect(new Rig({ game: "mm", sequences }).run(1).driver.enabledPlayers()).toBe(0);
    expect(() => new Rig({ sequences }).run(1)).toThrow("medium 5");
  });

  it("copy a row that Majora's Mask has pointed at RAM", () => {
    const sequences = [{ source: song(), medium: Medium.RamUnloaded, address: 0 }];
    const pointAt = command(Op.pointRowAtRam, [0, 0, 0], 0x80100000);
    const rig = new Rig({ game: "mm", sequences, commands: [pointAt, play(0, 0)] });
    rig.bytes.set(scenario({ game: "mm", sequences: [song({ layer: "notedv 7, 9, 99" })] }).cart[0].bytes, 0x100000);
    expect(rig.run(1).keys).toEqual([7]);
  });
});
