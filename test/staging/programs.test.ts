import { describe, expect, it } from "vitest";
import { concatBytes } from "../../common/bytes.js";
import { align16 } from "../../driver/index.js";
import { assemble } from "../../src/formats/mus/assemble/index.js";
import { AudioSubsystem, convertFile, listSongs, openSong, renderWav, verifyCapture } from "../../src/index.js";
import { buildRom } from "../support/roms.js";

/** Like the games' sequence 0: each bank's channel waits for port 0, plays the index as a length, and reports its end. */
const sfxSequence = (eachTick) => `initchan 0xFFFF | vol 127 | tempo 120
  ${[0, 3, 5, 8, 11, 13, 14].map((channel) => `ldchan ${channel}, bank`).join(" | ")}
  idle: delay 0x7FFF | jump idle
  .channel bank | noshort | instr 0x80 | releaserate 250
  wait: delay1 | ldio 0 | sub 1 | beqz start | jump wait
  start: ldi 20 | stio 1 | ldio 4 | stseq 0, note + 1 | ldlayer 0, note
  playing: ${eachTick} delay1 | testlayer 0 | beqz playing
  ldi 255 | stio 1 | jump wait
  .layer note | notedv C4, 1, 100 | end`;

/** Reads the record that Majora's Mask shares with it, and calls the game's function 0. */
const SHARED = "bend 64 | unk_A0 8 | stseq 0, send + 1 | send: reverb 0 | unk_A0 11 | stio 6 | ldi 0 | unk_BE 0 |";

function romOf(game, layout) {
  const sources = [sfxSequence(game === "mm" ? SHARED : ""), ...Array(2).fill("idle: delay1 | jump idle")];
  return buildRom("hack", {
    ...layout,
    compressed: false,
    editAudio({ files, sequences }) {
      for (const [id, source] of sources.entries()) {
        const { bytes } = assemble(source.replaceAll("|", "\n"), game);
        const padded = concatBytes([bytes, new Uint8Array(align16(bytes.length) - bytes.length)]);
        sequences[id] = [files[1].bytes.length, padded.length, 2];
        files[1].bytes = concatBytes([files[1].bytes, padded]);
      }
    },
  });
}

const ROMS = { oot: romOf("oot"), mm: romOf("mm", { gameCode: "NZSE", title: "ZELDA MAJORA'S MASK" }) };
const open = (game, options) => openSong("game.z64", ROMS[game], options);

async function played(game, options, frames, machineOptions = {}) {
  const audio = new AudioSubsystem(await open(game, options), machineOptions);
  while (audio.frame < frames) audio.runFrame();
  return audio;
}

const portsOf = (channel, ports) => ports.map((port) => channel.readPort(port));
const channelOf = (audio, channel) =>
  audio
    .state()
    .players.find(({ index }) => index === 2)
    .channels.find(({ index }) => index === channel);

describe("a sound effect", () => {
  it.each([
    ["oot", 0x0842, 0, [0x42, -1]],
    ["oot", 0x4042, 11, [0x42, -1]],
    ["oot", 0x3942, 8, [0x42, 1]],
    ["mm", 0x3a42, 8, [0x42, 4]],
    ["mm", 0x6942, 14, [0x42, 2]],
    ["mm", 0x1842, 3, [0x42, 0]],
    ["mm", 0x580f, 13, [0x0f, -1]],
  ])("of %s with id %i starts on channel %i", async (game, sfx, channel, index) => {
    const audio = await played(game, { sfx }, 5);
    expect(portsOf(audio.player(2).channel(channel), [1, 4, 5])).toEqual([20, ...index]);
    expect(audio.activeVoices).toBe(1);
  });

  it("ends when its script says so, and a render ends with it", async () => {
    // 96 ticks are a second.
    const audio = await played("oot", { sfx: 0x0860 }, 60);
    expect(audio.playing).toBe(true);
    while (audio.frame < 72) audio.runFrame();
    expect(audio.playing).toBe(false);
    const { bytes, warnings } = renderWav(await open("oot", { sfx: 0x0860 }));
    expect([Math.round(bytes.length / 4 / 32000), warnings]).toEqual([2, []]);
  });

  it("is faded out if it goes on", async () => {
    const { bytes, warnings } = renderWav({ ...(await open("oot", { sfx: 0x087f })), fadeAfter: 0.5 });
    expect(bytes.length / 4 / 32000).toBeCloseTo(2.5, 1);
    expect(warnings).toEqual(["faded out after 0.5 s, with the effect still playing"]);
  });

  it.each([
    ["oot", 0x0842, 0, 20],
    ["mm", 0x0842, 0, 20],
    ["oot", 0x4842, 11, 0],
  ])(
    "of %s with id %i gets the reverb that it asks for, unless it is a system sound",
    async (game, sfx, channel, level) => {
      const audio = await played(game, { sfx }, 8);
      expect(channelOf(audio, channel).reverb).toBe(level);
    },
  );

  it("of Majora's Mask takes its filter and its pitch from the game's record", async () => {
    const [plain, muffled] = [await played("mm", { sfx: 0x2972 }, 5), await played("mm", { sfx: 0x2973 }, 5)];
    expect([plain, muffled].map((audio) => audio.player(2).channel(5).readPort(6))).toEqual([0, 0x40]);
    expect(channelOf(plain, 5).bend).toBe(1);
  });

  it("is recorded with what the game sent it, and goes on from a snapshot", async () => {
    const audio = await played("mm", { sfx: 0x0810 }, 3, { record: true });
    const copy = await played("mm", { sfx: 0x0810 }, 0);
    copy.restore(audio.snapshot());
    while (audio.frame < 24) expect(copy.runFrame().join()).toBe(audio.runFrame().join());
    expect([audio.playing, copy.playing]).toEqual([false, false]);
    const files = audio.stopRecording();
    expect(await verifyCapture((path) => files.get(path))).toBeUndefined();
  });

  it("can be listed with all the others", async () => {
    const [oot, mm] = await Promise.all(["oot", "mm"].map((game) => listSongs("game.z64", ROMS[game], { sfx: "all" })));
    expect([oot.length, mm.length, mm.at(-1).name]).toEqual([1259, 2277, "sfx-6987"]);
    expect(await listSongs("game.z64", ROMS.oot, { sfx: 0x800 })).toHaveLength(1);
    expect(await oot[224].open()).toMatchObject({ title: "sfx-1800", player: 2, sequence: 0 });
  });

  it("that the retail game lacks is tried only in a ROM of unknown version", async () => {
    expect((await open("oot", { sfx: 0x4850 })).warnings.join()).toContain("only if the ROM has added it");
    const retail = openSong("game.z64", buildRom("ntsc-1.0", { compressed: false }), { sfx: 0x4850 });
    await expect(retail).rejects.toThrow("the system bank has 0x4800 to 0x4847");
  });
});

describe("an ambience", () => {
  it.each([
    ["oot", 0, [14, 127]],
    ["mm", 4, [3, 127]],
  ])("of %s is set up on player %i as the game does it", async (game, index, fourth) => {
    const player = (await played(game, { ambience: 0, mode: "mono" }, 1)).player(index);
    expect([player.sequence, ...portsOf(player, [0, 4, 5])]).toEqual([1, 1, -0x40, -1]);
    expect(portsOf(player.channel(0), [1, 2])).toEqual([1, 0]);
    expect(portsOf(player.channel(4), [1, 2, 3])).toEqual([-1, ...fourth]);
    expect(player.channel(13).readPort(7)).toBe(3);
  });

  it("changes its animals with its mood", async () => {
    const audio = await played("mm", { ambience: 0, mood: "night,storm,dawn@2" }, 2);
    const switches = () => [2, 5, 14].map((channel) => audio.player(4).channel(channel).readPort(1));
    expect(switches()).toEqual([1, 0, 1]);
    audio.player(4).setMood("clear");
    audio.runFrame();
    expect(switches()).toEqual([0, 1, 0]);
  });
});

describe("Hyrule Field", () => {
  it("is steered by a list of moods, and while it plays", async () => {
    const audio = await played("oot", { sequence: 2, mood: "morning,enemy@2,still@0.1s" }, 0);
    const field = audio.player(0);
    const modes = Array.from({ length: 7 }, () => audio.runFrame() && field.readPort(2));
    expect([field.readPort(0), ...modes]).toEqual([1, -1, -1, 1, 1, 1, 1, 2]);
    field.setMood("default");
    audio.runFrame();
    expect(field.readPort(2)).toBe(0);
    expect(() => field.setMood("angry")).toThrow("enemy");
    expect(() => audio.player(1).setMood("enemy")).toThrow("not playing a sequence that has moods");
  });
});

describe("a choice that cannot be played", () => {
  it.each([
    ["oot", { sfx: 0x7800 }, "first digit is its bank, from 0 to 6"],
    ["oot", { sfx: 0x4900 }, "There is no sound effect 0x4900"],
    ["oot", { sfx: 4802 }, "(4802 in decimal; did you mean 0x4802?)"],
    ["oot", { ambience: 20 }, "from 0 to 19, not 20"],
    ["oot", { sfx: 0x800, sequence: 2 }, "give only one"],
    ["oot", { sequence: 2, mood: "night" }, "one of default, enemy, still, morning"],
    ["oot", { sequence: 2, mood: "constructor" }, "one of default"],
    ["mm", { sequence: 2, mood: "enemy" }, "Sequence 2 of Majora's Mask has no moods"],
    ["mm", { ambience: 0, spec: 10 }, "needs player 4, which spec 10 lacks"],
  ])("in %s, %j, is refused", async (game, options, text) => {
    await expect(open(game, options)).rejects.toThrow(text);
  });

  it.each([{ sfx: 0x4802 }, { ambience: 0 }])("such as %j cannot become a song archive", async (options) => {
    await expect(convertFile("game.z64", ROMS.oot, "a.ootrs", options)).rejects.toThrow("cannot hold those writes");
  });

  it("is refused by a file that is no ROM", async () => {
    await expect(openSong("a.seq", Uint8Array.of(0xff), { sfx: 0x800 })).rejects.toThrow("it is not a ROM");
  });
});
