import { describe, expect, it } from "vitest";
import { play, playFrom, resetToSpec, stop } from "../../driver/commands/builders.js";
import { Op } from "../../driver/commands/opcodes.js";
import { Memory, pointerTo } from "../../driver/cpu.js";
import { Medium } from "../../driver/loading/sample.js";
import { dmaSampleData } from "../../driver/loading/sample-dma.js";
import { readChannelPort, writeChannelPort } from "../../driver/script/channel-record.js";
import { CommandList } from "../../driver/synthesis/command-list.js";
import { Adsr, AdsrState } from "../../driver/voices/adsr.js";
import { command, instrumentOn, Rig, SEGMENTS, song, testSample } from "./rig.js";

describe("a frame's sample DMAs", () => {
  it("overflow the driver's list at the 65th", () => {
    const rig = new Rig({ commands: [] });
    const fetch = (n) =>
      dmaSampleData(rig.driver.core, { sampleDmaIndex: 0 }, Medium.Cart, SEGMENTS.Audiotable + 0x400 * n, 32, false);
    for (let n = 0; n < 64; n++) fetch(n);
    expect([rig.log.transfers.length, rig.problemCodes]).toEqual([64, []]);
    fetch(64);
    expect(rig.problemCodes).toEqual(["table-overflow"]);
  });
});

describe("a command list", () => {
  it.each([
    ["big-endian", [2, 0, 3, 4, 5, 6, 7, 8]],
    ["host-words", [4, 3, 0, 2, 8, 7, 6, 5]],
  ])("may fill the last bytes of %s memory, and no more", (layout, expected) => {
    const bytes = new Uint8Array(64);
    const list = new CommandList(new Memory({ bytes, layout }, () => {}));
    list.begin(pointerTo(56));
    list.emit(2, 0, 0x0304, 0x05060708);
    expect([...bytes.subarray(56)]).toEqual(expected);
    expect(() => list.emit(2, 0, 0, 0)).toThrow("commands without end");
  });
});

describe("an ADSR", () => {
  it("takes a time below -3 for a point, and not for a command", () => {
    const envelope = [-4, 1, -1].map((delay) => ({ delay, value: 32767 }));
    const font = { instruments: [instrumentOn(testSample(), envelope)], drums: [], effects: [] };
    const { adsr } = new Rig({ fonts: [{ font }] }).run(3).channel.layers[0].voice;
    expect(adsr).toMatchObject({ state: AdsrState.Hang, pointIndex: 2, level: 1 });
  });

  it("sustains only once it has fallen below the sustain level", () => {
    const adsr = Object.assign(new Adsr(), { state: AdsrState.Decay, level: 1, fadeOutStep: 0.5, sustainLevel: 0.5 });
    adsr.tick();
    expect(adsr).toMatchObject({ state: AdsrState.Decay, level: 0.5 });
    adsr.tick();
    expect(adsr).toMatchObject({ state: AdsrState.Sustain, level: 0.5 });
  });
});

describe("a voice", () => {
  it("is released when its layer no longer names it", () => {
    const rig = new Rig().run(5);
    const [layer] = rig.channel.layers;
    const { voice } = layer;
    layer.voice = null;
    rig.run(1);
    expect(voice).toMatchObject({ released: true, priority: 1, adsr: { state: AdsrState.Release } });
    expect(rig.run(2).driver.activeVoices()).toBe(0);
  });
});

describe("a heap reset", () => {
  it("leaves no layer with a voice of the old spec", () => {
    const rig = new Rig().run(5);
    const [layer] = rig.channel.layers;
    rig.send(resetToSpec(0)).run(20);
    expect(layer.voice).toBeNull();
  });

  it("abandons an async load that has begun", () => {
    const sequences = [{ source: new Uint8Array(0x3000) }];
    const rig = new Rig({ sequences, commands: [command(Op.loadSequence, [0])] }).run(3);
    rig.send(resetToSpec(0)).run(20);
    expect([rig.log.transfers.length, rig.log.loaded]).toEqual([1, []]);
  });
});

describe("commands", () => {
  it.each([
    ["the next frame, if it brings a batch", [stop(1)], 1],
    ["two frames later, if no batch comes", [], 2],
  ])("after a wait are run in %s", (_, batch, frames) => {
    const rig = new Rig({ commands: [command(0xf8), play(0, 0)] }).run(1).send(...batch);
    expect(rig.run(frames - 1).driver.enabledPlayers()).toBe(0);
    expect(rig.run(1).driver.enabledPlayers()).toBe(1);
  });

  it("that follow a skip are not put down to the script that was skipped", () => {
    const { log } = new Rig({ commands: [playFrom(0, 0, 10), play(1, 9)] }).run(1);
    expect(log.problems).toMatchObject([{ code: "missing-sequence", place: null }]);
  });
});

describe("a player that is fading out", () => {
  it("may start another sequence on itself in Ocarina of Time", () => {
    const rig = new Rig({ sequences: ["delay 10 | runseq 0xFF, 1 | end", song()] }).run(1);
    expect(rig.send(stop(0, 600)).run(20).driver.players[0]).toMatchObject({ enabled: true, sequence: 1 });
  });
});

describe("the heap", () => {
  it("has a block's first byte in that block, and not in the one before", () => {
    const { heap } = new Rig().driver.core;
    const [first, second] = heap.blocks();
    expect([heap.blockAt(second.pointer - 1), heap.blockAt(second.pointer)]).toEqual([first, second]);
  });

  it("holds the ports that lie beyond the last channel's record", () => {
    const { core } = new Rig().driver;
    const channel = core.players[3].channels[15];
    writeChannelPort(core, channel, 0x1c, 77);
    expect(core.memory.u8(core.channelRecords + 64 * 0xe0)).toBe(77);
    expect(readChannelPort(core, channel, 0x1c)).toBe(77);
  });
});
