import { describe, expect, it } from "vitest";
import { AudioSubsystem, demoSong, openSong } from "../../src/index.js";
import { tune } from "../support/tunes.js";
import { play, setupOf } from "./support.js";

/** A note of half a second on channels 0 and 1, again each second. */
const looping = (game, tv = "ntsc") => openSong("tune.seq", tune({ channels: [0, 1], ending: "loop" }), { game, tv });

async function started(game, tv) {
  const audio = new AudioSubsystem(await looping(game, tv));
  play(audio, 2);
  return audio;
}

function secondsUntil(audio, isDone) {
  const start = audio.seconds;
  while (!isDone() && audio.seconds < start + 10) audio.runFrame();
  return audio.seconds - start;
}

/** The left and right samples of the second note, away from its start. */
function secondNote(audio) {
  play(audio, 70 - audio.frame);
  const samples = Array.from({ length: 12 }, () => [...audio.runFrame()]).flat();
  return [0, 1].map((side) => samples.filter((_, index) => index % 2 === side));
}

const level = (samples) => Math.hypot(...samples) / Math.sqrt(samples.length);

describe.each(["oot", "mm"])("the controls of %s", (game) => {
  const heard = async (act) => {
    const audio = await started(game);
    play(audio, 3);
    act(audio);
    return secondNote(audio);
  };

  it("stop a sequence and play it again", async () => {
    const audio = await started(game);
    const player = audio.player();
    expect(player).toMatchObject({ playing: true, sequence: 0, tempo: 120, loops: 0 });
    expect([0, 1, 2].map((index) => player.channel(index).playing)).toEqual([true, true, false]);
    player.stop();
    audio.runFrame();
    expect([audio.playing, player.sequence]).toEqual([false, undefined]);
    player.play(0);
    expect(secondsUntil(audio, () => player.loops === 1)).toBeCloseTo(1, 1);
    audio.stopAll();
    expect(secondsUntil(audio, () => audio.activeVoices === 0)).toBeLessThan(0.1);
  });

  it("come after the song's own commands of the same frame", async () => {
    const audio = new AudioSubsystem(await looping(game));
    audio.player().stop();
    audio.runFrame();
    expect(audio.playing).toBe(false);
  });

  it.each(["ntsc", "pal"])("fade in seconds on %s", async (tv) => {
    const audio = await started(game, tv);
    const player = audio.player();
    player.fadeTo(0.25, 0.5);
    expect(secondsUntil(audio, () => player.volume < 0.253)).toBeCloseTo(0.5, 1);
    player.stop(2);
    expect(secondsUntil(audio, () => !player.playing)).toBeCloseTo(2, 1);
  });

  it("start part of the way in", async () => {
    const audio = await started(game);
    audio.player().playFrom(0, 2.75);
    audio.runFrame();
    expect(audio.player().loops).toBe(2);
    expect(secondsUntil(audio, () => audio.player().loops === 3)).toBeCloseTo(0.25, 1);
  });

  it.each([
    ["setTempo", 60],
    ["setTempoOffset", -60],
  ])("halve the speed with %s", async (method, bpm) => {
    const audio = await started(game);
    audio.player()[method](bpm);
    expect(secondsUntil(audio, () => audio.player().loops === 1)).toBeGreaterThan(1.9);
    expect(audio.player().tempo).toBe(60);
  });

  it("write and read IO ports as signed bytes", async () => {
    const audio = await started(game);
    const owners = [audio.player(), audio.player().channel(1)];
    for (const [index, owner] of owners.entries()) owner.setPort(5, 200 + index);
    expect(owners.map((owner) => owner.readPort(5))).toEqual([-1, -1]);
    audio.runFrame();
    expect(owners.map((owner) => owner.readPort(5))).toEqual([-56, -55]);
  });

  it("scale, mute and pan", async () => {
    const [plain] = await heard(() => {});
    const [halved] = await heard((audio) => audio.player().setVolumeScale(0.5));
    expect(level(halved) / level(plain)).toBeCloseTo(0.25, 1);
    const [silenced] = await heard((audio) => {
      audio.player().channel(0).setMuted(true);
      audio.player().channel(1).setVolumeScale(0);
    });
    expect(level(silenced)).toBeLessThan(level(plain) / 10);
    const [paused] = await heard((audio) => audio.setMuted(true));
    expect(level(paused)).toBeLessThan(level(plain) / 2);
    const panLeft = (audio) => [0, 1].map((channel) => audio.player().channel(channel).setPan(-1));
    const [left, right] = await heard(panLeft);
    expect(level(right)).toBeLessThan(level(left) / 4);
    const mono = await heard((audio) => [panLeft(audio), audio.setOutputMode("mono")]);
    expect(level(mono[1]) / level(mono[0])).toBeCloseTo(1, 1);
  });

  it("transpose and bend by semitones", async () => {
    const step = async (act) => {
      const audio = await started(game);
      act(audio.player());
      play(audio, 70);
      const steps = [];
      audio.trace(({ text, words }) => text.startsWith("RESAMPLE") && steps.push(words[0] & 0xffff), ["rsp.command"]);
      audio.runFrame();
      return Math.min(...steps);
    };
    const plain = await step(() => {});
    expect((await step((player) => player.setTransposition(-2))) / plain).toBeCloseTo(2 ** (-2 / 12), 2);
    expect((await step((player) => player.setBend(-1.5))) / plain).toBeCloseTo(2 ** (-1.5 / 12), 2);
  });

  it("reset to another spec, and hold commands back until that is done", () => {
    const audio = new AudioSubsystem(setupOf(`${game}/melody`));
    audio.resetToSpec(1);
    audio.runFrame();
    expect(audio).toMatchObject({ resetting: true, spec: 1 });
    audio.player().play(0);
    expect(secondsUntil(audio, () => !audio.resetting)).toBeCloseTo(0.28, 1);
    play(audio, 2);
    expect(audio.playing).toBe(true);
  });

  it("load a sequence without playing it", () => {
    const audio = new AudioSubsystem({ ...setupOf(`${game}/melody`), commands: [] });
    const loaded = [];
    audio.trace(({ resource }) => loaded.push(resource.kind), ["load.start"]);
    audio.preload(0);
    audio.runFrame();
    expect([loaded, audio.playing]).toEqual([["font", "sequence"], false]);
  });
});

it.each([
  [(audio) => audio.player(4), "player is from 0 to 3, not 4"],
  [(audio) => audio.player().play(1), "sequence is from 0 to 0, not 1"],
  [(audio) => audio.player().stop(-1), "fadeSeconds is from 0 to 365, not -1"],
  [(audio) => audio.player().fadeTo(127, 1), "volume is from 0 to 1, not 127"],
  [(audio) => audio.player().setTempo(Number.NaN), "bpm is from 1 to 1365, not NaN"],
  [(audio) => audio.player().setTempo("120"), "bpm is a number, not string"],
  [(audio) => audio.player().setPort(8, 0), "port is from 0 to 7, not 8"],
  [(audio) => audio.player().channel(1.5), "channel is a whole number, not 1.5"],
  [(audio) => audio.setOutputMode("quad"), "mode is one of stereo, headset, surround, mono"],
  [(audio) => audio.setReverb(0, "volume", 1), "Only Majora's Mask"],
  [(audio) => audio.resetToSpec(18), "There is no spec 18"],
  [(audio) => Array.from({ length: 256 }, () => audio.stopAll()), "at most 255 commands"],
])("refuses a wrong command and goes on: %#", (act, message) => {
  const audio = new AudioSubsystem(setupOf("oot/melody"));
  expect(() => act(audio)).toThrow(message);
  expect(() => play(audio, 2)).not.toThrow();
});

it.each(["volume", "decay"])("lets Majora's Mask's echoes ring longer with more reverb %s", async (setting) => {
  const tail = async (value) => {
    const audio = new AudioSubsystem(await demoSong("mm"));
    audio.setReverb(0, setting, value);
    play(audio, 60);
    audio.stopAll();
    play(audio, setting === "decay" ? 30 : 8);
    return audio.runFrame().reduce((total, sample) => total + Math.abs(sample), 0);
  };
  expect(await tail(0.9)).toBeGreaterThan(10 * (await tail(0)));
});
