import { describe, expect, it } from "vitest";
import { GAMES } from "../../driver/games/index.js";
import { readAudiobin } from "../../src/formats/containers/audiobin.js";
import { readSongs } from "../../src/formats/containers/read.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { audiobin, mmrs, mmrsWithFont, ootrs, ootrsWithFont } from "../support/archives.js";
import { buildRom } from "../support/roms.js";
import { heard, isSilent } from "../support/staged.js";
import { tune } from "../support/tunes.js";

const read = async (name, bytes) => (await readSongs(name, bytes))[0];
const own = await read("x.ootrs", ootrsWithFont());
const onFont3 = await read("x.ootrs", ootrs());
const gameAudio = readRom(buildRom("hack"));
const sequenceOf = ({ scenario }) => scenario.cart.find(({ address }) => address === scenario.segments.Audioseq).bytes;

/** `own` with instrument 0's sample taken from this address of the game's sample bank. */
const borrowing = (address, members = {}) =>
  read("x.ootrs", ootrsWithFont({ "n.zsound": undefined, ...members }, [address, 0x62626262, 0x63636363]));

describe("fonts", () => {
  const ownSound = heard(stageSong(own));

  it("plays a song's own font without a warning", () => {
    expect([isSilent(ownSound), stageSong(own).warnings, stageSong(own).songs[0].standIn]).toEqual([false, [], false]);
  });

  it("plays the game's font from a ROM or an audiobin", () => {
    for (const source of [gameAudio, readAudiobin("OOT.audiobin", audiobin(gameAudio))]) {
      const staged = stageSong(onFont3, { gameAudio: source });
      expect([heard(staged), staged.warnings, staged.songs[0].standIn]).toEqual([ownSound, [], false]);
    }
  });

  it("puts a built-in font in place of the game's, and says so unless it was chosen", () => {
    const [standIn, chosen] = [onFont3, { ...onFont3, font: { source: "builtin" } }].map((song) => stageSong(song));
    expect([standIn.warnings, standIn.songs[0].standIn]).toEqual([[expect.stringMatching(/built-in.*0x03/)], true]);
    expect([chosen.warnings, chosen.songs[0].standIn]).toEqual([[], false]);
    expect([isSilent(heard(standIn)), isSilent(heard(chosen))]).toEqual([false, false]);
  });

  it("says when the ROM is of the other game", async () => {
    const { warnings } = stageSong(await read("x.mmrs", mmrs()), { gameAudio });
    expect(warnings).toEqual([expect.stringMatching(/is of Ocarina of Time, but this song is for Majora's Mask/)]);
  });

  it("mixes borrowed samples with a song's own", async () => {
    expect(heard(stageSong(await borrowing(0), { gameAudio }))).toEqual(ownSound);
  });

  it("finds own samples, and borrows backwards, from a later sample bank", async () => {
    const inBank2 = { "a.bankmeta": Uint8Array.of(2, 2, 2, 0xff, 1, 2, 0, 0) };
    const borrowsDrum = await read("x.ootrs", ootrsWithFont({ ...inBank2 }, [0x61616161, 0x62626262, 0]));
    for (const song of [await borrowing(-1728 >>> 0, inBank2), borrowsDrum]) {
      const staged = stageSong(song, { gameAudio });
      expect([heard(staged), staged.songs[0].missing]).toEqual([ownSound, []]);
    }
  });

  it("gives borrowed samples a stand-in, without changing what fits", async () => {
    const staged = stageSong(await borrowing(0x1000));
    expect([isSilent(heard(staged)), staged.songs[0].standIn]).toEqual([false, true]);
    expect(staged.warnings).toContainEqual(expect.stringMatching(/borrows the game's samples for instrument 0\./));
    const grown = staged.scenario.cart.find(({ address }) => address === 0x10000).bytes.length;
    expect(staged.scenario.specs[0].caches.temporaryFonts - grown).toBe(0x4800 - own.font.bytes.length);
  });

  it("names the instrument whose sample is nowhere", async () => {
    const staged = stageSong(await borrowing(0x51525307), { gameAudio });
    expect(staged.warnings).toContainEqual(expect.stringMatching(/missing for instrument 0.*0x51525307/));
    expect(staged.songs[0]).toMatchObject({
      missing: [{ kind: "instrument", index: 0 }],
      borrowed: [],
      standIn: false,
    });
  });

  it("refuses a font that the ROM lacks", () => {
    expect(() => stageSong({ ...onFont3, font: { source: "game", id: 9 } }, { gameAudio })).toThrow(/no font 0x09/);
  });
});

describe("profiles", () => {
  const sequence = Uint8Array.of(0xce, 2, 0xff);

  it.each([
    ["x.ootrs", ootrs({ "a.seq": sequence }), undefined, 0x20],
    ["x.ootrs", ootrs({ "a.seq": sequence }), "vanilla", 2],
    ["x_3_0.zseq", sequence, undefined, 0x20],
    ["x.mmrs", mmrs({ "3.zseq": sequence }), undefined, 2],
    ["x.seq", sequence, undefined, 2],
  ])("overwrites byte 1 of %s only where its randomizer does: %#", async (name, bytes, profile, second) => {
    const staged = stageSong(await read(name, bytes), { profile });
    expect([...sequenceOf(staged)]).toEqual([0xce, second, 0xff, ...Array(13).fill(0)]);
    expect(staged.warnings.some((warning) => /overwrites/.test(warning))).toBe(second === 0x20);
  });

  it("leaves the game's heap and spec alone under vanilla", () => {
    const { scenario } = stageSong(own, { profile: "vanilla", spec: 16 });
    expect([scenario.heap, scenario.specs, scenario.firstSpec]).toEqual([GAMES.oot.heap, { ...GAMES.oot.specs }, 16]);
  });

  it("enlarges only spec 1 under mmr", async () => {
    const song = await read("x.mmrs", mmrsWithFont());
    const room = (spec) => stageSong(song, { spec }).scenario.specs[spec ?? 1].caches.temporarySequences;
    expect([room(undefined), room(0)]).toEqual([0x6000, 0x4100]);
  });

  it("plays in every spec of both randomizers", () => {
    for (const [profile, { specs }] of [
      ["ootr", GAMES.oot],
      ["mmr", GAMES.mm],
    ]) {
      expect(specs.map((_, spec) => isSilent(heard(stageSong(own, { profile, spec }), 8)))).not.toContain(true);
    }
  });

  it("warns exactly when a sequence is too large to be heard", () => {
    const outcome = (size) => {
      const sequence = new Uint8Array(size);
      sequence.set(tune());
      const staged = stageSong({ ...own, sequence }, { profile: "vanilla" });
      return [isSilent(heard(staged)), staged.warnings];
    };
    expect(outcome(0x4000)).toEqual([false, []]);
    expect(outcome(0x4001)).toEqual([true, [expect.stringMatching(/16400 bytes, more than the 16384/)]]);
  });
});

describe("options", () => {
  it("passes on the TV, microcode and heap address", () => {
    const { scenario } = stageSong(own, { tv: "pal", microcode: "mm-us", heapAddress: 0x80500000 });
    expect(scenario).toMatchObject({ tv: "pal", microcode: "mm-us", heap: { address: 0x500000 } });
  });

  it("sets the output mode", () => {
    const sequence = tune();
    sequence.set([0xdd, 0], sequence.lastIndexOf(0xd4));
    const isCentred = (mode) => heard(stageSong({ ...own, sequence }, { mode })).every((x, i, all) => x === all[i ^ 1]);
    expect([isCentred("stereo"), isCentred("mono")]).toEqual([false, true]);
  });

  it("mutes the channels that the form mask leaves out", async () => {
    const song = await read("x.mmrs", mmrsWithFont({ "28.formmask": '["Goron"]' }));
    const forms = [undefined, ["Goron"], ["Deku"], "all"];
    expect(forms.map((form) => isSilent(heard(stageSong(song, { form }))))).toEqual([true, false, true, false]);
  });

  it.each([
    [{ spec: 18 }, /specs 0 to 17, not 18/],
    [{ heapAddress: 0x7ff000 }, /multiple of 16 from 0x50000/],
    [{ ports: [{ port: 8, value: 0 }] }, /IO port must be .* 0 to 7/],
    [{ second: { song: own, frame: 1, player: 4 } }, /player must be .* 0 to 3/],
  ])("refuses a bad one: %#", (options, message) => {
    expect(() => stageSong(own, options)).toThrow(message);
  });
});

describe("a second song", () => {
  const second = (song, options, policies) => stageSong(onFont3, { ...options, second: { song, frame: 5, policies } });
  const fanfare = { ...own, kind: "fanfare" };

  it("starts later, on the player and with the policies of its kind", () => {
    const persistent = { sequence: "persistent", font: "persistent" };
    expect(second(fanfare).songs[1]).toMatchObject({ player: 1, sequenceId: 1, fontIds: [1], policies: persistent });
    expect(second(own).songs[1]).toMatchObject({ player: 3, policies: { sequence: "temporary", font: "temporary" } });
    const [alone, both] = [heard(stageSong(onFont3)), heard(second(fanfare))];
    expect(Math.floor(both.findIndex((x, i) => x !== alone[i]) / 2 / 535)).toBe(5 + 2);
  });

  it("keeps its own font's policy under vanilla, and takes overrides", () => {
    expect(second(fanfare, { profile: "vanilla" }).songs[1].policies.font).toBe("temporary");
    expect(second(fanfare, {}, { sequence: "either" }).scenario.tables.sequences[32 + 9]).toBe(3);
  });

  it("shares one of the game's fonts with music, but has a copy as a fanfare", () => {
    const fontOf = (kind) => second({ ...onFont3, kind }, { gameAudio }).songs[1].fontIds;
    expect([fontOf("bgm"), fontOf("fanfare")]).toEqual([[0], [1]]);
  });
});
