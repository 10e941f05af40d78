import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readWav } from "../../common/wav/read.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { isSf2 } from "../../src/formats/sf2/check.js";
import { extracts } from "../../src/inspect/extract.js";
import { captureHolding, fileHolding, packMembers } from "../../src/inspect/holdings.js";
import { holdingData, holdingLines } from "../../src/inspect/report.js";
import { table } from "../../src/inspect/table.js";
import { midiFile, note } from "../formats/midi/build.js";
import { audiobin, ootrs, ootrsWithFont, zip } from "../support/archives.js";
import { fixtureCapture } from "../support/captures.js";
import { CSNG, EAU, MIDI } from "../support/inputs.js";
import { buildRom, romTune } from "../support/roms.js";
import { soundFixture } from "../support/samples.js";
import { hasShared, sharedPath } from "../support/shared.js";

const rom = buildRom("hack");
const look = (bytes, options = {}, name = "a") => fileHolding({ name, bytes }, options);
const dataOf = async (...args) => holdingData(await look(...args));

async function filesOf(holding, warnings = []) {
  const files = {};
  for await (const { path, bytes } of extracts(holding.catalogue, warnings)) files[path.join("/")] = bytes;
  return files;
}

describe("inspecting", () => {
  it("shows where a ROM's tables are, and each sequence, instrument, drum, envelope and sample", async () => {
    const text = holdingLines(await look(rom))
      .join("\n")
      .replace(/ +/g, " ");
    expect(text).toContain("Font table: 5 entries at 0x500 in file 7");
    expect(text).toContain("Id Size Cache policy Alias of Fonts\n 0 48 permanent 0\n");
    expect(text).toMatch(/Font 4: instruments\n.*\n 0 0 240 0-80 0 at 1.00000 1 at 1.00000\n/);
    expect(text).toMatch(/Font 4: drums\n.*\n.*\n 1 2 2.00000 64 0 240\n/);
    expect(text).toContain("Font 4: envelopes\n Id Points\n 0 32767 in 2, hold\n");
    expect(text).toContain("2 576 1024 adpcm 256-1024 0x000480 drum 0, drum 1");
  });

  it("lists an audiobin's fonts, and the one that a song names once they are at hand", async () => {
    expect(await dataOf(audiobin(readRom(rom)))).toMatchObject({ format: "audiobin", fonts: { length: 5 } });
    expect((await dataOf(ootrs())).fonts).toMatchObject([{ gameFont: 3, samples: [] }]);
    const supplied = await dataOf(ootrs(), { findGameAudio: async () => readRom(rom) });
    expect(supplied).toMatchObject({ format: "ootrs", fonts: [{ samples: { length: 3 } }] });
  });

  it.each([
    ["midi", MIDI],
    ["csng", CSNG],
    ["eau", EAU],
  ])("gives a %s file's own facts beside what it compiles to", async (format, bytes) => {
    const source = { noteCount: 2, seconds: 1, parts: [{ channel: 0, noteCount: 2 }] };
    expect(await dataOf(bytes)).toMatchObject({ format, source, sequences: { length: 1 }, fonts: { length: 1 } });
  });

  it("still gives the facts of music that cannot be compiled", async () => {
    expect(await dataOf(midiFile([note(192 * 7 * 3600, 192, 60)]))).toMatchObject({
      source: { noteCount: 1, seconds: 7 * 3600 + 1 },
      warnings: [expect.stringContaining("It cannot be played")],
    });
  });

  it("describes a sound", async () => {
    const source = { codec: "small-adpcm", sampleRate: 32000, channels: 1 };
    expect(await dataOf(soundFixture("pluck2bit.aifc"))).toMatchObject({ format: "aifc", source });
  });

  it("reads a capture's cartridge", () => {
    expect(holdingData(captureHolding(fixtureCapture("oot/melody")))).toMatchObject({
      source: { kind: "driver", frames: 150 },
      sequences: [{ size: 144 }],
      fonts: [{ instruments: { length: 16 } }],
    });
  });

  it("lists a pack's members, of which a bad one fails alone", async () => {
    const members = packMembers({ name: "a.zip", bytes: zip({ "bad.ootrs": "junk", "good.ootrs": ootrs() }) }, {});
    const results = await Promise.allSettled(members.map((member) => member.read()));
    expect(results.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
    expect(packMembers({ name: "a.zip", bytes: ootrs() }, {})).toBeUndefined();
  });

  it.skipIf(!hasShared)("gives the reference MIDI files' note counts and lengths", async () => {
    const file = (name) => readFileSync(sharedPath("formats", "midi", name));
    for (const [name, { format, tracks, noteCount, seconds }] of Object.entries(
      JSON.parse(`${file("expected.json")}`),
    )) {
      const expected = { type: format, tracks, noteCount, seconds: expect.closeTo(seconds, 3) };
      expect((await look(file(name))).source, name).toMatchObject(expected);
    }
  });
});

describe("a table", () => {
  it("aligns numbers right and words left, and leaves out empty columns", () => {
    const rows = [
      { noteCount: 5, name: "a", none: undefined },
      { noteCount: 10, name: undefined },
    ];
    expect(table(rows)).toEqual(["  Note count  Name", "           5  a", "          10"]);
  });
});

describe("extracting", () => {
  it("gives a ROM's sequences without their aliases, its fonts, and its samples with their loops", async () => {
    const files = await filesOf(await look(rom));
    expect(Object.keys(files).filter((name) => name.startsWith("sequences/"))).toHaveLength(3);
    expect(files["sequences/sequence-002.seq"].subarray(0, romTune(2).length)).toEqual(romTune(2));
    expect(isSf2(files["fonts/font-004.sf2"])).toBe(true);
    expect(readWav(files["samples/font-004/instrument-0.wav"])).toMatchObject({ loop: { end: 1024 }, rootNote: 60 });
    expect(files).toHaveProperty(["samples/font-004/drum-0.aifc"]);
  });

  it("takes no name from a song", async () => {
    const meta = "../../title\n-\nbgm\nZSOUND:../x.zsound:61616161";
    const files = await filesOf(await look(ootrsWithFont({ "a.meta": meta, "../x.zsound": new Uint8Array(576) })));
    expect(Object.keys(files).join()).toMatch(
      /^sequences\/sequence-000.seq,fonts\/font-000.sf2(,samples\/font-000\/[\w-]+\.\w+)+$/,
    );
  });

  it("says which font is not at hand", async () => {
    const warnings = [];
    expect(Object.keys(await filesOf(await look(ootrs()), warnings))).toEqual(["sequences/sequence-000.seq"]);
    expect(warnings).toEqual([expect.stringContaining("Font 0x03 is the game's own: --rom or --audiobin supplies it")]);
  });
});
