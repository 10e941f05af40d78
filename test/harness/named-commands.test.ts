import { describe, expect, it } from "vitest";
import { commands, OP_NAMES } from "../../driver/index.js";
import { decodeCommand, describeValues, encodeCommand, parseCommand } from "../../harness/named-commands.js";
import { fixtureCapture } from "../support/captures.js";

const encode = (text, game = "oot") => encodeCommand(game, parseCommand(text));

describe("decoding a command", () => {
  it.each([
    ["oot", 0x01, [0, 255, 0], 0x3f80a8e3, "player 0, all channels, scale 1.005"],
    ["oot", 0x06, [2, 3, 4], 0xfe000000, "player 2, channel 3, port 4, value -2"],
    ["oot", 0x82, [1, 35, 0], 20, "player 1, sequence 35, fade ticks 20"],
    ["oot", 0x90, [0, 0, 0], 0x00ff0000, "player 0, mask 0x00FF"],
    ["oot", 0xe2, [3, 4, 0], 0x80100000, "font 3, instrument 4, address 0x80100000"],
    ["mm", 0xe2, [0, 3, 4], 0x80100000, "font 3, instrument 4, address 0x80100000"],
    ["mm", 0xf1, [255, 0, 0], 0, "all players"],
    ["mm", 0xe6, [0, 1, 0], 8, "reverb 1, setting all, value 8"],
    ["oot", 0xf0, [0, 0, 0], 3, "mode mono"],
    ["oot", 0x41, [0, 0, 0], 0x7fc00000, "player 0, scale NaN"],
  ])("of %s with opcode %i", (game, op, args, data, text) => {
    expect(describeValues(decodeCommand(game, { op, args, data }))).toBe(text);
  });

  it("gives nothing for an opcode that no game has", () => {
    expect(decodeCommand("oot", { op: 0x7f, args: [0, 0, 0], data: 0 })).toBeUndefined();
  });

  it.each(["oot/cache-sync", "oot/no-reverb", "mm/pal"])("gives values that encode to the commands of %s", (name) => {
    const { game, commands: sent } = fixtureCapture(name).scenario;
    const named = sent.map((each) => ({
      name: OP_NAMES.get(each.op),
      values: decodeCommand(game, each),
      frame: each.frame,
    }));
    expect(named.map((each) => encodeCommand(game, each))).toEqual(sent);
  });
});

describe("a command by name", () => {
  it.each([
    ["tempo bpm=140", commands.setTempo(0, 140)],
    ["tempo 140", commands.setTempo(0, 140)],
    ["TEMPO 3 140", commands.setTempo(3, 140)],
    ["play:1,0x23", commands.play(1, 0x23)],
    ["channel-volume-scale channel = all, 0.5", commands.setChannelVolumeScale(0, 255, 0.5)],
    ["channel_port player=2 3 4 -1", commands.setChannelPort(2, 3, 4, -1)],
    ["channelMute 9", commands.setChannelMuted(0, 9, true)],
    ["transposition -12", commands.setTransposition(0, -12)],
    ["preload 5", commands.preload(5)],
    ["stopAll", commands.stopAll()],
  ])("is read from %j", (text, command) => {
    expect(encode(text)).toEqual({ frame: 0, ...command });
    expect(encode(`${text} @60`).frame).toBe(60);
  });

  it.each([
    ["louder", /no command "louder": expected one of channelVolumeScale/],
    ["tempo", /its bpm is missing. The command is written: tempo \[player\] bpm/],
    ["tempo speed=3", /no field "speed"/],
    ["tempo 0 1 2", /more values than fields/],
    ["tempo 1.5", /whole number/],
    ["tempo bpm=", /whole number/],
    ["tempo player=7 100", /its player is a whole number from 0 to 3/],
    ["channelPan 16 0", /its channel is all or a whole number from 0 to 15/],
    ["reverb 0 volume 1", /has no command reverb/],
    ["stop @soon", /expected one frame/],
  ])("is refused as %j", (text, message) => {
    expect(() => encode(text)).toThrow(message);
  });
});
