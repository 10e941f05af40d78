import { describe, expect, it } from "vitest";
import { readMus } from "../../../src/formats/mus/song.js";
import { bytesOf, SONG } from "./support.js";

describe("readMus", () => {
  it("gives a song for the game that the text names, or else the one asked for", () => {
    const song = readMus("songs/Waltz.mus", Buffer.from(SONG), { game: "mm", font: 5 });
    expect(song).toMatchObject({ title: "Waltz", game: "mm", font: { source: "game", id: 5 }, warnings: [] });
    expect(song.sequence).toEqual(bytesOf(SONG));
    expect(readMus("a.mus", Buffer.from(".game mm\nend"), { game: "oot" }).game).toBe("mm");
  });

  it("translates a text for Super Mario 64, and passes on the assembler's warnings", () => {
    const { game, warnings } = readMus("a.mus", Buffer.from(".game sm64\ndelay 5"));
    expect(game).toBe("oot");
    expect(warnings.slice(0, 2)).toEqual([
      expect.stringMatching(/^line 2.*no end/),
      expect.stringContaining("own mixer"),
    ]);
  });
});
