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

  it("replaces a font's instrument by the game's own pointer", () => {
    const sequences = [song({ channel: "cdelay 5 | instr 0" })];
    const rig = rigAfter(command(Op.replaceInstrument, [0, 0], 0), { sequences }).run(2);
    expect([rig.keys, rig.problemCodes]).toEqual([[], ["missing-instrument"]]);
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
