import { describe, expect, it } from "vitest";
import * as send from "../../../driver/commands/builders.js";
import { Op } from "../../../driver/commands/opcodes.js";
import { command, Rig, song } from "../rig.js";

const rigAfter = (sent, options = {}) => new Rig(options).run(1).send(sent).run(1);

describe("commands from the game", () => {
  it.each([
    [send.setTempo(0, 100), { tempo: 4800 }],
    [send.setTempoOffset(0, -10), { tempoOffset: -480 }],
    [send.setTransposition(0, -5), { transposition: -5 }],
    [send.setBend(0, 0.5), { bend: 0.5 }],
    [send.setVolumeScale(0, 0.25), { volumeScale: 0.25 }],
    [send.fadeTo(0, 0, 6), { volume: expect.closeTo(0.5) }],
    [send.stop(0, 6), { enabled: true, volume: expect.closeTo(0.5) }],
    [send.stopAll(), { enabled: false }],
    [send.setMuted(true), { muted: true }],
  ])("%j changes the player", (sent, expected) => {
    expect(rigAfter(sent).driver.players[0]).toMatchObject(expected);
  });

  it.each([
    [send.setChannelPan(0, 0, 5), { pan: 5 }],
    [send.setChannelMuted(0, 0, true), { muted: true }],
    [send.setChannelVolumeScale(0, 0, 0.5), { volumeScale: 0.5, appliedVolume: 0.25 }],
    [send.setChannelPort(0, 0, 2, 9), { ports: Int8Array.of(-1, -1, 9, -1, -1, -1, -1, -1) }],
  ])("%j changes the channel", (sent, expected) => {
    expect(rigAfter(sent).channel).toMatchObject(expected);
  });

  it.each([
    [0x02, 0x3f000000, { volume: 0.5 }],
    [0x04, 0x3f000000, { bend: 0.5 }],
    [0x05, 9 << 24, { reverbSend: 9 }],
    [0x07, 9 << 24, { panWeight: 9 }],
    [0x09, 9 << 24, { muteBehavior: 9 }],
    [0x0c, 16 << 24, { combFilterSize: 16 }],
    [0x0d, 9 << 16, { combFilterGain: 9 }],
    [0x0e, 9 << 24, { stereo: 9 }],
    [0x0f, 99, { sampleStart: 99 }],
    [0x11, 1 << 24, { reverbIndex: 1 }],
    [0x12, 9 << 24, { surround: 9 }],
    [0x13, 0x80100000, { filter: 0x80100000 | 0 }],
    [0x14, 9 << 24, { gain: 9 }],
  ])("op %i changes the channel in Majora's Mask", (op, data, expected) => {
    expect(rigAfter(command(op, [], data), { game: "mm" }).channel).toMatchObject(expected);
  });

  it.each([
    [Op.replaceDrum, 1],
    [Op.replaceEffect, 1],
    [Op.replaceInstrument, 2],
  ])("op %i replaces a font's last slot, and none past it", (op, count) => {
    const heapAfter = (...sent) => {
      const rig = new Rig({ commands: [send.preload(0)] }).run(1);
      const { address, size } = rig.driver.heapMap().contents.find(({ kind }) => kind === "font");
      rig.bytes.fill(7, 0x100000, 0x100008);
      return rig
        .send(...sent)
        .run(1)
        .bytes.subarray(address, address + size + 16)
        .join();
    };
    const changes = (slot) => heapAfter(command(op, [0, slot], 0x80100000)) !== heapAfter();
    expect([changes(count - 1), changes(count)]).toEqual([true, false]);
  });

  it("halts a muted channel's script if the channel asks for that", () => {
    const sequences = [song({ channel: "mutebhv 0x80 | delay 9 | pan 5" })];
    const rig = rigAfter(send.setMuted(true), { sequences }).run(5);
    expect([rig.channel.pan, rig.send(send.setMuted(false)).run(5).channel.pan]).toEqual([64, 5]);
  });

  it("starts a sequence that sets no volume at full volume, or from silence if it is faded in", () => {
    const volume = (ticks) =>
      new Rig({ sequences: ["delay 99 | end"], commands: [send.play(0, 0, ticks)] }).run(1).driver.players[0].volume;
    expect([volume(0), volume(30)]).toEqual([1, 0]);
  });

  it("softens a muted player and stops its notes, unless its script says otherwise", () => {
    const rig = new Rig({ sequences: [song({ layer: "top: notedv C4, 3, 99 | jump top" })] }).run(1);
    const notes = rig.keys.length;
    expect([rig.send(send.setMuted(true)).run(3).keys.length, rig.channel.appliedVolume]).toEqual([notes, 0.25]);
  });

  it("skips ahead without playing the notes on the way", () => {
    const sequences = [song({ layer: "notedv 1, 50, 99 | notedv 2, 50, 99" })];
    expect(new Rig({ sequences, commands: [send.playFrom(0, 0, 48)] }).run(3).keys).toEqual([2]);
  });

  it("changes a reverb while it runs only in Majora's Mask", () => {
    const mixes = (game) =>
      rigAfter(send.setReverb(0, "volume", 0x1234), { game })
        .commands("MIXER")
        .join();
    expect(mixes("mm")).toContain("0x1234");
    expect(mixes("oot")).not.toContain("0x1234");
  });

  it("shortens a reverb's window while it runs, but cannot lengthen it past its rings", () => {
    const saves = (window) => {
      const rig = rigAfter(send.setReverb(0, "windowSize", window), { game: "mm", commands: [] });
      return Array.from({ length: 8 }, () => rig.run(1).commands("SAVEBUFF")).join();
    };
    expect([saves(0x2f) === saves(0x30), saves(0x31) === saves(0x30)]).toEqual([false, true]);
  });

  it("replaces a font's instrument by the game's own pointer", () => {
    const sequences = [song({ channel: "cdelay 5 | instr 0" })];
    const rig = rigAfter(command(Op.replaceInstrument, [0, 0], 0), { sequences }).run(2);
    expect([rig.keys, rig.problemCodes]).toEqual([[], ["missing-instrument"]]);
  });

  it("holds the rest of a batch back for two frames after a wait, or one if another batch comes", () => {
    const wait = command(0xf8);
    const tempos = (rig) => [0, 1, 2].map(() => rig.run(1).driver.players[0].tempo / 48);
    const waiting = () => new Rig().run(1).send(wait, send.setTempo(0, 100));
    expect(tempos(waiting())).toEqual([224, 224, 100]);
    expect(tempos(waiting().run(1).send(send.setBend(0, 1)))).toEqual([100, 100, 100]);
  });

  it("holds commands back during a heap reset", () => {
    const rig = rigAfter(send.resetToSpec(1)).send(send.play(1, 0)).run(16);
    expect([rig.driver.resetting, rig.driver.enabledPlayers()]).toEqual([true, 0]);
    expect(rig.run(2).driver.enabledPlayers()).toBe(0b10);
  });

  it("reports the command that does not fit in the queue", () => {
    const rig = new Rig({ commands: [] });
    for (let i = 0; i < 255; i++) rig.driver.queue(send.setTempo(0, 1));
    expect(rig.problemCodes).toEqual([]);
    rig.driver.queue(send.setTempo(0, 1));
    expect(rig.problemCodes).toEqual(["table-overflow"]);
  });
});
