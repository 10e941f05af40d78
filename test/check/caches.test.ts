import { describe, expect, it } from "vitest";
import { borrowing, check, complaints, fontOfSize, padded, song, withCode } from "./support.js";

const VANILLA = { profile: "vanilla" };
const ofSize = (size, changes = {}) => ({ ...song(changes), sequence: padded(song(changes).sequence, size) });
const FANFARE = { title: "Fanfare", kind: "fanfare", ending: "end" };

describe("what does not fit", () => {
  it("gives a sequence's bytes over, and the specs that would hold it", () => {
    expect(withCode(check(ofSize(0x3900), { ...VANILLA, spec: 1 }), "sequence-too-large")).toMatchObject({
      severity: "error",
      details: { size: 0x3900, room: 0x3800, bytesOver: 0x100, fitsSpecs: [0, 11, 12] },
      advice: expect.stringContaining("It would fit in specs 0, 11-12."),
    });
    expect(complaints(check(ofSize(0x3800), { ...VANILLA, spec: 1 }))).toEqual([]);
  });

  it("points to the randomizer when no spec of the game is large enough", () => {
    expect(withCode(check(ofSize(0x5000), VANILLA), "sequence-too-large").advice).toMatch(/but does under ootr/);
    expect(complaints(check(ofSize(0x5000)))).toEqual([]);
  });

  it("gives a font's bytes over", () => {
    expect(withCode(check(song({ font: fontOfSize(0x2890) }), VANILLA), "font-too-large")).toMatchObject({
      severity: "error",
      details: { bytesOver: 16, fitsSpecs: [12] },
    });
    expect(complaints(check(song({ font: fontOfSize(0x2880) }), VANILLA))).toEqual([]);
  });

  it("does not count the headers of stand-in samples", () => {
    const font = (size) => fontOfSize(size, borrowing([0]));
    const found = withCode(check(song({ font: font(0x2890) }), VANILLA), "font-too-large");
    expect(found).toMatchObject({ severity: "error", details: { size: 0x2890, room: 0x2880 } });
    expect(complaints(check(song({ font: font(0x2880) }), VANILLA))).toEqual([]);
  });

  it("holds a fanfare to the persistent cache, unless it is given another policy", () => {
    const fanfare = ofSize(0x1010, FANFARE);
    expect(withCode(check(fanfare), "sequence-too-large").details).toMatchObject({
      cache: "persistent",
      bytesOver: 16,
    });
    expect(complaints(check(fanfare, { policies: { sequence: "temporary" } }))).toEqual([]);
  });

  it("still finds the other faults of a song that is too large in both ways", () => {
    const findings = check(ofSize(0x5000, { font: fontOfSize(0x3000), start: "tempo 255" }), VANILLA);
    expect(complaints(findings)).toEqual(["font-too-large", "sequence-too-large", "tempo-ceiling"]);
  });
});

describe("music, and then a second song", () => {
  const music = song({ title: "Music", font: fontOfSize(0x2000) });
  const fanfare = song({ ...FANFARE, font: fontOfSize(0xa00) });

  it("names the font that a fanfare throws out, and the policy that cures it", () => {
    const findings = check(music, { ...VANILLA, with: { song: fanfare, seconds: 2 } });
    expect(complaints(findings)).toEqual(["evicted"]);
    expect(findings[0]).toMatchObject({
      severity: "error",
      seconds: expect.closeTo(2, 1),
      place: { player: 0 },
      message: expect.stringMatching(/font of "Fanfare" .* throws the font of "Music" .* that music stops/),
      details: {
        thrownOut: { kind: "font", title: "Music", size: 0x2000 },
        by: { kind: "font", title: "Fanfare", size: 0xa00 },
        cure: { title: "Fanfare", kinds: ["font"], policy: "persistent", profile: "vanilla" },
      },
    });
    expect(complaints(check(music, { ...VANILLA, with: { song: fanfare, policies: { font: "persistent" } } }))).toEqual(
      [],
    );
  });

  it("finds nothing where both fit side by side", () => {
    expect(
      complaints(check(music, { ...VANILLA, with: { song: song({ ...FANFARE, font: fontOfSize(0x880) }) } })),
    ).toEqual([]);
  });

  it("plays the music first when it is the fanfare that is checked", () => {
    expect(withCode(check(fanfare, { ...VANILLA, with: { song: music } }), "evicted").details.thrownOut.title).toBe(
      "Music",
    );
  });

  it("does not offer a persistent cache that is too small", () => {
    const large = song({ ...FANFARE, font: fontOfSize(0x2000) });
    const { cure } = withCode(check(music, { ...VANILLA, with: { song: large } }), "evicted").details;
    expect(cure).toMatchObject({ policy: "persistent", profile: "ootr" });
  });

  it("has the randomizer's fanfares safe until they are given the temporary policy", () => {
    const large = song({ ...FANFARE, font: fontOfSize(0x3000) });
    expect(complaints(check(music, { with: { song: large } }))).toEqual([]);
    expect(complaints(check(music, { with: { song: large, policies: { font: "temporary" } } }))).toEqual(["evicted"]);
  });

  it("names the sequence that a second tune throws out", () => {
    const [first, second] = ["Field", "Battle"].map((title) => ofSize(0x3100, { title, game: "mm" }));
    expect(withCode(check(first, { with: { song: second } }), "evicted").details).toMatchObject({
      thrownOut: { kind: "sequence", title: "Field" },
      cure: { title: "Battle", kinds: ["sequence"], policy: "permanent" },
    });
  });

  it("counts what the first song takes of a persistent cache that both use", () => {
    const options = { policies: { sequence: "persistent" }, with: { song: ofSize(0x900, FANFARE) } };
    expect(withCode(check(ofSize(0x800), options), "sequence-too-large").details).toMatchObject({
      bytesOver: 0x100,
      fitsSpecs: [],
    });
  });

  it("says that the second song does not fit", () => {
    const found = withCode(check(music, { with: { song: ofSize(0x1100, FANFARE) } }), "sequence-too-large");
    expect(found.message).toMatch(/the sequence of "Fanfare" has 4352 bytes, 256 over/);
  });
});
