import { describe, expect, it } from "vitest";
import { hasPlayableName } from "../../src/formats/extensions.js";
import { formatOf } from "../../src/input/formats.js";
import { SM64_SONG } from "../formats/m64/support.js";
import { bytesOf, SONG } from "../formats/mus/support.js";
import { CSNG, EAU, entryOf, MIDI, SNG, songIn, soundFont, soundOf } from "../support/inputs.js";
import { soundFixture } from "../support/samples.js";
import { isSilent } from "../support/staged.js";
import { tune } from "../support/tunes.js";

describe("music that has to be compiled", () => {
  it.each([
    ["midi", MIDI],
    ["csng", CSNG],
    ["csng", SNG],
    ["eau", EAU],
    ["sound", soundFixture("bell.aifc")],
    ["sound", soundFixture("organ.wav")],
  ])("is known as %s whatever its name, and plays", async (format, bytes) => {
    expect(formatOf({ name: "a.seq", bytes }).name).toBe(format);
    expect(isSilent(await soundOf("download", bytes))).toBe(false);
  });

  it("is compiled for the game and font that are chosen", async () => {
    for (const bytes of [MIDI, SNG, EAU]) {
      expect(await songIn("a", bytes, { game: "mm", font: 5 })).toMatchObject({ game: "mm", font: { id: 5 } });
    }
    await expect(songIn("a", MIDI, { game: "sm64" })).rejects.toThrow("only a bare sequence or a .mus file");
  });

  it("plays a SoundFont's instruments", async () => {
    const sound = await soundOf("a.mid", MIDI, { soundFont: await soundFont() });
    expect(isSilent(sound)).toBe(false);
    expect(sound).not.toEqual(await soundOf("a.mid", MIDI));
  });

  it("is taken from a folder, but a sound is not", () => {
    expect(["a.KAR", "a.sng", "a.m64", "a.wav"].map(hasPlayableName)).toEqual([true, true, true, false]);
  });
});

describe("a .mus file", () => {
  it("is for the game that the text names, or else the one asked for", async () => {
    const song = await songIn("songs/Waltz.mus", Buffer.from(SONG), { game: "mm", font: 5 });
    expect(song).toMatchObject({ title: "Waltz", game: "mm", font: { source: "game", id: 5 }, warnings: [] });
    expect(song.sequence).toEqual(bytesOf(SONG));
    const named = await songIn("a.txt", Buffer.from(".game mm\nend"), { game: "oot", font: 3 });
    expect(named).toMatchObject({ game: "mm", warnings: [expect.stringContaining("choice of game is ignored")] });
  });

  it("is translated if it is for Super Mario 64, and passes on the assembler's warnings", async () => {
    const { game, warnings } = await songIn("a.mus", Buffer.from(".game sm64\ndelay 5"));
    expect(game).toBe("oot");
    expect(warnings.join("\n")).toMatch(/^line 2.*no end.*\n.*own mixer/);
  });
});

describe("a bare sequence", () => {
  it("of Super Mario 64 is translated, with a warning that this is not that game's mixer", async () => {
    const song = await songIn("slide.m64", SM64_SONG);
    expect(song).toMatchObject({ title: "slide", game: "oot", font: { source: "builtin" } });
    expect(song.warnings).toEqual([expect.stringContaining("not the game's own mixer")]);
    expect((await songIn("slide.m64", SM64_SONG, { font: 3 })).font).toEqual({ source: "game", id: 3 });
  });

  it("of Zelda is left as it is in an .m64 file", async () => {
    expect(await songIn("a.m64", tune(), { font: 3 })).toMatchObject({ game: "oot", sequence: tune(), warnings: [] });
  });

  it("is read in the dialect that is forced", async () => {
    expect((await entryOf("a.seq", SM64_SONG, { game: "sm64" })).parse().dialect).toBe("sm64");
    expect((await entryOf("a.m64", SM64_SONG, { game: "oot" })).parse().dialect).toBe("oot");
  });

  it("warns that it has no use for a SoundFont", async () => {
    const { warnings } = await songIn("a.seq", tune(), { soundFont: new Uint8Array(1) });
    expect(warnings.at(-1)).toContain("the SoundFont is ignored");
  });
});
