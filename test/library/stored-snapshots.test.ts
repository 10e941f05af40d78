import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { STORED_CLASSES } from "../../driver/snapshot/keys.js";
import { readSnapshot } from "../../harness/snapshot/container.js";
import { AudioSubsystem, demoSong, listSongs, openSong } from "../../src/index.js";
import { ootrs, zip } from "../support/archives.js";
import { buildRom } from "../support/roms.js";
import { fixturePath } from "../support/shared.js";
import { tune } from "../support/tunes.js";
import { forged, play, setupOf, wired } from "./support.js";

const fixture = (...path) => new Uint8Array(readFileSync(fixturePath("snapshots", ...path)));

// Release 0.1.0 wrote these snapshots, and `sha1` is of what it played in the next `frames`. Never write them again.
const STORED = JSON.parse(Buffer.from(fixture("version-1.json"))).map((entry) => ({
  ...entry,
  snapshot: fixture(`${entry.name}.v1.bin`),
}));

/** Opens the same input again, as a host would after an upgrade. */
function reopen({ capture, commands = [], demo, file, soundFont, rom, sequence }) {
  if (rom) return openSong("rom.z64", buildRom(rom), { sequence });
  if (demo) return demoSong(demo);
  if (file) return openSong(file, fixture("songs", file), { font: soundFont && fixture("songs", soundFont) });
  const setup = setupOf(capture);
  return { ...setup, commands: [...setup.commands, ...commands] };
}

function hashOf(audio, frames) {
  const hash = createHash("sha1");
  for (let frame = 0; frame < frames; frame++) hash.update(audio.runFrame());
  return hash.digest("hex");
}

describe("a version 1 snapshot", () => {
  it.each(STORED)("of $name plays on as it did", async ({ snapshot, frame, frames, sha1, ...input }) => {
    const audio = new AudioSubsystem(await reopen(input));
    audio.restore(snapshot);
    expect(audio.frame).toBe(frame);
    expect(hashOf(audio, frames)).toBe(sha1);
  });

  it("is refused by every other song", async () => {
    const songs = STORED.filter(({ file }) => file);
    for (const [index, input] of songs.entries()) {
      const audio = new AudioSubsystem(await reopen(input));
      expect(() => audio.restore(songs.at(index - 1).snapshot)).toThrow("another song or set-up");
    }
  });

  it("can be saved again, and leaves the instance able to return to today's sound", async () => {
    const { snapshot, frames, sha1, ...input } = STORED.find(({ name }) => name === "game-font");
    const [audio, copy] = [new AudioSubsystem(await reopen(input)), new AudioSubsystem(await reopen(input))];
    const [start, today] = [audio.snapshot(), hashOf(audio, 20)];
    audio.restore(snapshot);
    copy.restore(audio.snapshot());
    expect(hashOf(copy, frames)).toBe(sha1);
    audio.restore(start);
    expect(hashOf(audio, 20)).toBe(today);
  });

  it("has all of its 48 classes, and each of their fields, among today's keys", () => {
    const { fields } = readSnapshot("the whole subsystem", fixture("oot-preloading.v1.bin")).state.driver;
    expect(Object.keys(fields)).toHaveLength(48);
    for (const [name, keys] of Object.entries(fields)) {
      expect(Object.values(STORED_CLASSES[name].keys)).toEqual(expect.arrayContaining(keys));
    }
  });
});

describe("a snapshot of a song that a later release stages otherwise", () => {
  const file = ootrs({ "a.seq": tune({ ending: "loop", ticks: 30 }) });
  const rom = buildRom("hack");

  /** The song as that release would open it: with other bytes in all that is not the user's, and a later start. */
  function restaged({ origin, ...song }) {
    const cart = song.cart.map(({ address, bytes }) => ({
      address,
      bytes: origin.romData.includes(bytes) ? bytes : bytes.map(() => 0),
    }));
    const staged = { ...song, cart, commands: song.commands.map((command) => ({ ...command, frame: 9 })) };
    return { ...staged, origin: { ...origin, staged, firstRelease: undefined } };
  }

  function saved(song, frames = 0, options = {}) {
    const audio = new AudioSubsystem(song);
    play(audio, frames);
    return { snapshot: audio.snapshot(options), next: play(audio, 25) };
  }

  it.each([
    ["stand-ins, before its start", {}, 0],
    ["stand-ins", {}, 5],
    ["a ROM's font", { rom }, 5],
  ])("plays on as it did with %s, and can be saved again", async (_, options, frames) => {
    const song = await openSong("a.ootrs", file, options);
    const { snapshot, next } = saved(song, frames);
    const [audio, copy] = [0, 1].map(() => new AudioSubsystem(structuredClone(restaged(song))));
    audio.restore(snapshot);
    snapshot.fill(0);
    copy.restore(audio.snapshot());
    expect([play(audio, 25), play(copy, 25)]).toEqual([next, next]);
    expect(new Set(next).size).toBeGreaterThan(15);
  });

  it("plays on in the driver alone", async () => {
    const song = await openSong("a.ootrs", file);
    const [host, later] = [song, restaged(song)].map((setup) => wired(setup));
    later.driver.restore(host.driver.snapshot());
    expect(play(later, 15)).toEqual(play(host, 15));
  });

  it("holds none of the ROM's samples, and needs the same ones again", async () => {
    const song = await openSong("a.ootrs", file, { rom });
    const { snapshot } = saved(song);
    expect(readSnapshot("the whole subsystem", snapshot).cartridge.length).toBeLessThan(1000);
    const later = restaged(song);
    later.origin.romData[0][0] ^= 1;
    expect(() => new AudioSubsystem(later).restore(snapshot)).toThrow("another ROM or audiobin");
  });

  it("is small without the song, and then serves only this release", async () => {
    const song = await openSong("a.ootrs", file);
    const { snapshot } = saved(song, 0, { song: false });
    expect(snapshot.length).toBeLessThan(30_000);
    new AudioSubsystem(song).restore(snapshot);
    expect(() => new AudioSubsystem(restaged(song)).restore(snapshot)).toThrow("saved without the song");
  });

  it("is still refused by another file, member, option or change of the host's", async () => {
    const pack = await listSongs("p.zip", zip({ "1.ootrs": file, "2.ootrs": ootrs() }));
    const song = await openSong("a.ootrs", file);
    for (const [own, other] of [
      [song, await openSong("a.ootrs", ootrs())],
      [song, await openSong("a.ootrs", file, { mode: "mono" })],
      [song, { ...song, commands: [] }],
      [await pack[0].open(), await pack[1].open()],
    ]) {
      const snapshot = new AudioSubsystem(own).snapshot();
      expect(() => new AudioSubsystem(other).restore(snapshot)).toThrow("another song or set-up");
    }
  });

  it.each([
    ["regions", [{ address: -1, size: 1 }], "a bad region"],
    ["regions", [{ address: 0, size: 1 << 24 }], "cut short"],
    ["commands", [[0, "play"]], "a bad command"],
    ["specs", null, "not whole"],
  ])("is refused if its %s are damaged", async (key, value, message) => {
    const song = await openSong("a.ootrs", file, { rom });
    const snapshot = forged("the whole subsystem", new AudioSubsystem(song).snapshot(), ({ state }) => {
      state.staging[key] = value;
    });
    expect(() => new AudioSubsystem(restaged(song)).restore(snapshot)).toThrow(message);
  });
});
