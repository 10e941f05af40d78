import { describe, expect, it } from "vitest";
import { readWav, wavToPcm16 } from "../../common/wav/read.js";
import { encodeWav } from "../../common/wav/write.js";
import { readSongs } from "../../src/formats/containers/read.js";
import { AudioSubsystem, convertFile, demoSong, InputError, listSongs, openSong, renderWav } from "../../src/index.js";
import { ootrs, zip } from "../support/archives.js";
import { buildRom } from "../support/roms.js";
import { tune } from "../support/tunes.js";
import { play } from "./support.js";

const sound = (song) => play(new AudioSubsystem(song), 20);

describe("openSong", () => {
  it("gives a song that starts by itself, and plays what renderWav writes", async () => {
    const song = await openSong("a.ootrs", ootrs());
    expect(song).toMatchObject({ title: "A Song", game: "oot", sequence: 0 });
    expect(song.warnings.join()).toContain("built-in font");
    const audio = new AudioSubsystem(structuredClone(song));
    const played = Int16Array.from(Array.from({ length: 20 }, () => [...audio.runFrame()]).flat());
    const { samples } = wavToPcm16(readWav(renderWav(song, { seconds: 1 }).bytes));
    expect(played.some(Boolean)).toBe(true);
    expect(samples.subarray(0, played.length)).toEqual(played);
  });

  it("takes the game's own font from a ROM, and says when that is of the other game", async () => {
    const rom = buildRom("hack");
    const song = await openSong("a.ootrs", ootrs(), { rom });
    expect(song.warnings).toEqual([]);
    expect(sound(song)).not.toEqual(sound(await openSong("a.ootrs", ootrs())));
    expect((await openSong("a.seq", tune(), { game: "mm", rom })).warnings.at(-1)).toContain("of the other game");
  });

  it.each([
    ["a.ootrs", Uint8Array.of(1, 2, 3), {}, InputError],
    ["a.txt", Uint8Array.of(1), {}, InputError],
    ["pack.zip", zip({ "a.ootrs": ootrs(), "b.ootrs": ootrs() }), {}, InputError],
    ["a.ootrs", new ArrayBuffer(8), {}, TypeError],
    ["a.ootrs", ootrs(), { tv: "secam" }, RangeError],
  ])("rejects a bad file or argument (%#)", async (name, bytes, options, kind) => {
    await expect(openSong(name, bytes, options)).rejects.toThrow(kind);
  });
});

describe("listSongs", () => {
  it("keeps a pack's bad song from spoiling the others", async () => {
    const [bad, good] = await listSongs("pack.zip", zip({ "a.ootrs": "nonsense", "b.ootrs": ootrs() }));
    expect([bad.name, good.name]).toEqual(["a", "b"]);
    await expect(bad.open()).rejects.toThrow(InputError);
    expect((await good.open()).title).toBe("A Song");
  });

  it("lists a ROM's soundtrack, any of which a player can then start", async () => {
    const rom = buildRom("hack");
    const songs = await Promise.all((await listSongs("game.z64", rom)).map((entry) => entry.open()));
    expect(songs.map(({ sequence }) => sequence)).toEqual([0, 1, 2]);
    const audio = new AudioSubsystem({ ...songs[0], commands: [] });
    audio.player().play(2);
    expect(play(audio, 20)).toEqual(sound(await openSong("game.z64", rom, { sequence: 2 })));
  });
});

it.each(["oot", "mm"])("has a demo for %s", async (game) => {
  const audio = new AudioSubsystem(await demoSong(game));
  play(audio, 60);
  expect(audio.runFrame().some(Boolean)).toBe(true);
});

describe("convertFile", () => {
  it("turns a sequence into text and back", async () => {
    const text = await convertFile("a.seq", tune(), "a.mus");
    expect((await convertFile("a.mus", text.bytes, "b.seq")).bytes).toEqual(tune());
  });

  it("packs a fanfare", async () => {
    const { bytes } = await convertFile("a.seq", tune(), "a.ootrs", { fanfare: true });
    expect((await readSongs("a.ootrs", bytes))[0].kind).toBe("fanfare");
  });

  it("renders music to WAV, but converts a sound", async () => {
    const rendered = await convertFile("a.ootrs", ootrs(), "a.wav");
    expect(Buffer.from(rendered.bytes).equals(renderWav(await openSong("a.ootrs", ootrs())).bytes)).toBe(true);
    const wav = encodeWav({ sampleRate: 8000, channels: 1, samples: Int16Array.of(1, -2, 3) });
    const aiff = await convertFile("a.wav", wav, "a.aiff");
    expect([...wavToPcm16(readWav((await convertFile("a.aiff", aiff.bytes, "b.wav")).bytes)).samples]).toEqual([
      1, -2, 3,
    ]);
  });
});
