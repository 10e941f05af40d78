import { describe, expect, it } from "vitest";
import { readRom } from "../../src/formats/rom/rom.js";
import { buildRom } from "../support/roms.js";
import { borrowing, check, complaints, song, withCode } from "./support.js";

const GAME_FONT = { source: "game", id: 3 };
const LOUD = { channels: 4, layer: "notedvg C4, 96, 127, 0" };
const LEVELS = ["loudness", "clipping", "too-loud"];
const levels = (findings) => LEVELS.filter((code) => withCode(findings, code));

describe("stand-ins", () => {
  it("leave levels out when the built-in font replaces the game's, but not when it was chosen", () => {
    const findings = check(song({ ...LOUD, font: GAME_FONT }));
    expect(findings.map(({ code }) => code)).toEqual(["stand-in", "rsp-load", "length"]);
    expect(levels(check(song({ ...LOUD, font: { source: "builtin" } })))).toContain("loudness");
  });

  it("leave levels out only if a borrowed sample is played", () => {
    const played = check(song({ ...LOUD, font: borrowing([0, 2]) }));
    expect(levels(played)).toEqual([]);
    expect(withCode(played, "stand-in").message).toMatch(/samples of instrument 0, so/);
    // The same instrument's high notes, and the drums.
    const listed = check(song({ ...LOUD, font: borrowing([1, 2]) }));
    expect(levels(listed)).toEqual(LEVELS);
    expect(withCode(listed, "stand-in")).toBeUndefined();
  });

  it.each([
    ["pitch-ceiling", { start: "transpose 77", channel: "instr 0 | bend 127" }],
    ["note-dropped", { channels: 7, layers: 4 }],
  ])("do not blame %s on the song", (code, parts) => {
    const findings = check(song({ ...parts, font: GAME_FONT }));
    expect(complaints(findings)).toEqual([]);
    expect(withCode(findings, code)).toMatchObject({ severity: "info", details: { standIn: true } });
  });

  it.each([
    [3, "instr 9", "missing-instrument", "the font has no instrument 9"],
    [6, "instr 16", "missing-instrument", "the font has no instrument 16"],
    [6, "instr 0x7f", "missing-drum", "the font has no drum 39"],
    [3, "instr 0x7f | transpose 30", "missing-drum", "the font has no drum 69"],
    [3, "instr 0x7e", "missing-effect", "the font has no effect 39"],
  ])("know that the game's font %i is silent after %s", (id, channel, code, message) => {
    const findings = check(song({ channel, font: { source: "game", id } }));
    expect(withCode(findings, code)).toMatchObject({ severity: "warning", message });
  });

  it("do not judge the slots of a font that the game does not have", () => {
    const findings = check(song({ channel: "instr 0x7f | transpose 100", font: { source: "game", id: 0x30 } }));
    expect(withCode(findings, "missing-drum")).toMatchObject({ severity: "info", details: { standIn: true } });
  });

  it("do not blame the size of the built-in font on the song, which is checked all the same", () => {
    const findings = check(song({ font: GAME_FONT, start: "tempo 255" }), { profile: "vanilla", spec: 17 });
    expect(complaints(findings)).toEqual(["tempo-ceiling"]);
  });

  it("make an eviction that depends on the built-in font's size a warning", () => {
    const second = song({ font: { source: "game", id: 0x31 } });
    const found = withCode(
      check(song({ font: { source: "game", id: 0x30 } }), { profile: "vanilla", with: { song: second } }),
      "evicted",
    );
    expect(found).toMatchObject({ severity: "warning", details: { standIn: true } });
  });

  it("still blame the song for what any font would show", () => {
    expect(complaints(check(song({ font: GAME_FONT, channel: "" })))).toContain("missing-instrument");
    expect(complaints(check(song({ font: borrowing([0]), layer: "instr 9 | notedvg C4, 9, 9, 0" })))).toEqual([
      "missing-instrument",
    ]);
  });

  it("are not needed with a ROM, whose font is then judged", () => {
    const gameAudio = readRom(buildRom("hack"));
    const findings = check(song({ font: GAME_FONT, start: "transpose 25" }), { gameAudio });
    expect(complaints(findings)).toEqual(["pitch-ceiling"]);
    expect(levels(findings)).toEqual(["loudness"]);
  });
});

describe("a sample that nobody has", () => {
  it("is an error once a note needs it", () => {
    const lacking = (indices) => withCode(check(song({ font: borrowing(indices, 0x61616161) })), "missing-sample");
    expect(lacking([0])).toMatchObject({ severity: "error", place: { channel: 0, layer: 0 } });
    expect(lacking([2])).toMatchObject({ severity: "info", message: expect.stringContaining("drums 0-1") });
    expect(lacking([])).toBeUndefined();
  });
});
