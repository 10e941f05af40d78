import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { convert } from "../../src/convert/convert.js";
import { targetOf } from "../../src/convert/targets.js";
import { readAiff } from "../../src/formats/aiff/read.js";
import { borrowedSamples, readCustomFont } from "../../src/formats/font/custom-font.js";
import { readMidi } from "../../src/formats/midi/read.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { captureEntry } from "../../src/input/capture.js";
import { SM64_SONG } from "../formats/m64/support.js";
import { mmrsWithFont, ootrs, ootrsWithFont } from "../support/archives.js";
import { fixtureFiles } from "../support/captures.js";
import { fuzzTimes, mutated, unlessRefused } from "../support/fuzz.js";
import { CSNG, converted, EAU, MIDI, songIn, soundFont, soundOf } from "../support/inputs.js";
import { buildRom, ootrSeed, romFont, romTune } from "../support/roms.js";
import { soundFixture } from "../support/samples.js";
import { heard, isSilent } from "../support/staged.js";
import { tune } from "../support/tunes.js";

const keysOf = ({ bytes }) => readMidi(bytes).parts.flatMap(({ notes }) => notes.map(({ key }) => key));
const samplesOf = ({ font }) => readCustomFont(font).samples.map(({ sample }) => sample.data);
const rom = buildRom("hack");

describe("music that is compiled", () => {
  it.each([
    ["ootrs", "oot"],
    ["mmrs", "mm"],
  ])("sounds the same from an .%s as from its source", async (extension, game) => {
    for (const source of [MIDI, CSNG, EAU]) {
      const { bytes } = await converted("a", source, extension);
      expect(await soundOf(`a.${extension}`, bytes)).toEqual(await soundOf("a", source, { game }));
    }
  });

  it("makes an .ootrs that the randomizer's rules accept", async () => {
    const members = unzipSync((await converted("Waltz.mid", MIDI, "ootrs", { fanfare: true })).bytes);
    const meta = new TextDecoder().decode(members["song.meta"]).split("\n");
    expect(meta.slice(0, 3)).toEqual(["Waltz", "-", "fanfare"]);
    expect([...members["song.seq"].subarray(0, 2)]).toEqual([0xd3, 0x20]);
    expect(members["song.bankmeta"]).toHaveLength(8);
    const listed = meta.filter((line) => line.startsWith("ZSOUND:")).map((line) => line.split(":")[1]);
    expect(listed).toEqual(Object.keys(members).filter((name) => name.endsWith(".zsound")));
  });

  it("keeps its notes by way of every other format", async () => {
    for (const source of [MIDI, CSNG, EAU]) {
      expect(keysOf(await converted("a", source, "mid"))).toEqual([60, 64]);
      for (const by of ["ootrs", "mmrs", "seq", "zseq", "mus"]) {
        const { bytes } = await converted("a", source, by);
        expect(keysOf(await converted(`song.${by}`, bytes, "mid")), by).toEqual([60, 64]);
      }
    }
  });

  it("packs a SoundFont's instruments, which a bare sequence cannot bring", async () => {
    const options = { soundFont: await soundFont() };
    const { bytes } = await converted("a.mid", MIDI, "ootrs", options);
    expect(await soundOf("a.ootrs", bytes)).toEqual(await soundOf("a.mid", MIDI, options));
    await expect(converted("a.mid", MIDI, "seq", options)).rejects.toThrow("cannot bring a SoundFont");
  });
});

describe("a bare sequence", () => {
  it.each([
    ["seq", "oot", tune()],
    ["zseq", "mm", tune()],
    ["m64", "sm64", SM64_SONG],
    ["m64", "oot", tune()],
  ])("comes back from .mus to .%s byte for byte, as %s", async (extension, game, sequence) => {
    const text = (await converted(`a.${extension}`, sequence, "mus")).bytes;
    expect(new TextDecoder().decode(text)).toMatch(new RegExp(`^\\.game ${game}\n`));
    expect((await converted("a.mus", text, extension)).bytes).toEqual(sequence);
  });

  it("of Super Mario 64 is translated when it is given a Zelda name", async () => {
    expect((await converted("a.m64", SM64_SONG, "seq")).bytes).toEqual((await songIn("a.m64", SM64_SONG)).sequence);
  });

  it("that is cut short is disassembled with a warning, and otherwise refused", async () => {
    const cut = tune().subarray(0, 28);
    expect((await converted("a.seq", cut, "mus")).warnings.join()).toMatch(/At 0x00\w\w: points outside the sequence/);
    await expect(converted("a.seq", cut, "ootrs")).rejects.toThrow("at offset 0x1C, expected more script");
    await expect(converted("a.seq", cut, "mid")).rejects.toThrow("at offset 0x1C, expected more script");
  });

  it("is packed for the game of the archive", async () => {
    const { bytes, warnings } = await converted("a.seq", tune(), "mmrs", { font: 7 });
    expect({ members: Object.keys(unzipSync(bytes)), warnings }).toEqual({
      members: ["categories.txt", "07.zseq"],
      warnings: [],
    });
  });

  it("out of an archive comes with a warning of the font that it needs", async () => {
    const { bytes, warnings } = await converted("a.ootrs", ootrs(), "seq");
    expect(bytes).toEqual(tune());
    expect(warnings).toEqual([expect.stringContaining("font 0x03 of Ocarina of Time")]);
  });
});

describe("--seconds for MIDI out", () => {
  it("bounds the run of a sequence", async () => {
    const text = "initchan 1|ldchan 0, c|delay 960|end|.channel c|noshort|instr 0|ldlayer 0, l|delay 960|end|.layer l";
    const bytes = new TextEncoder().encode(`${text}|notedvg C4, 48, 99, 0|jump l`.replaceAll("|", "\n"));
    expect(keysOf(await converted("a.mus", bytes, "mid"))).toHaveLength(20);
    expect(keysOf(await converted("a.mus", bytes, "mid", { seconds: 1.8 }))).toHaveLength(4);
  });

  it("is refused for a file that has notes", async () => {
    await expect(converted("a.mid", MIDI, "mid", { seconds: 1 })).rejects.toThrow("this file has notes");
  });
});

describe("a choice that a conversion has no use for", () => {
  const inputs = { mid: MIDI, seq: tune(), ootrs: ootrs(), wav: soundFixture("kick.wav") };

  it.each([
    ["mid", "ootrs", { game: "mm", spec: 0, heapAddress: 16 }, ["--spec", "--heap-address", "--game"]],
    ["mid", "mmrs", { game: "mm", font: 3, loop: true }, []],
    ["mid", "mid", { game: "mm", font: 3, mode: "mono", loop: true }, ["--mode", "--game", "--font"]],
    ["seq", "mid", { game: "mm", font: 3, mode: "mono", port: [], rom: [] }, []],
    ["seq", "mus", { game: "mm", font: 3, port: [], loop: true }, ["--loop", "--port", "--font"]],
    ["ootrs", "ootrs", { rom: [] }, ["--rom"]],
    ["ootrs", "mmrs", { rom: [] }, []],
    ["wav", "aiff", { tv: "pal", loop: true }, ["--loop", "--tv"]],
  ])("gets a warning, from .%s to .%s with %j", async (from, to, choices, flags) => {
    const { warnings } = await converted(`a.${from}`, inputs[from], to, { ...choices, choices });
    expect(warnings.flatMap((warning) => /so (--\S+) is ignored/.exec(warning)?.[1] ?? [])).toEqual(flags);
  });
});

describe("a song that changes game", () => {
  const onFont = (id) => ootrs({ "a.meta": `A Song\n${id}\nbgm\n` });
  const inMmrs = async (bytes, options) => {
    const result = await converted("a.ootrs", bytes, "mmrs", options);
    return { ...(await songIn("a.mmrs", result.bytes)), warnings: result.warnings.join("\n") };
  };

  it("keeps a font of its own", async () => {
    expect(samplesOf(await inMmrs(ootrsWithFont()))).toEqual(samplesOf(await songIn("a.ootrs", ootrsWithFont())));
    const { bytes } = await converted("a.mmrs", mmrsWithFont(), "ootrs");
    expect(isSilent(await soundOf("a.ootrs", bytes))).toBe(false);
  });

  it("takes the game's font along, if a ROM supplies it", async () => {
    const song = await inMmrs(onFont(4), { findGameAudio: async () => readRom(rom) });
    expect(samplesOf(song)).toEqual(romFont(4).samples.map(({ sample }) => sample.data));
    expect(song.warnings).toContain("copies are packed");
  });

  it("takes stand-ins along otherwise, and says so", async () => {
    const song = await inMmrs(onFont(4));
    expect(borrowedSamples(song.font)).toEqual([]);
    expect(song.warnings).toMatch(/stand-ins are packed.*\n.*give a ROM or audiobin of Ocarina of Time/);
  });

  it("keeps its other samples if one is missing", async () => {
    const song = await inMmrs(ootrsWithFont({}, [0x61616161, 0x62626262, 0x7000000]));
    expect(samplesOf(song).map(({ length }) => length < 576)).toEqual([false, false, true]);
    expect(song.warnings).toContain("A sample is missing for drums 0-1");
  });

  it("plays the other game's orchestra, or the font that is chosen", async () => {
    expect(await inMmrs(onFont(3))).toMatchObject({ font: { id: 3 }, warnings: expect.stringContaining("orchestra") });
    expect(await inMmrs(onFont(4), { font: 9 })).toMatchObject({ font: { id: 9 }, warnings: "" });
  });
});

describe("a cartridge's sequence", () => {
  it("names its ROM's font, through an alias", async () => {
    const song = await songIn("a.ootrs", (await converted("a.z64", rom, "ootrs", { sequence: 3 })).bytes);
    expect(song.font).toEqual({ source: "game", id: 2 });
    expect(song.sequence.subarray(0, romTune(2).length)).toEqual(romTune(2));
  });

  it("brings a font that only its seed has", async () => {
    const { bytes } = await converted("a.z64", ootrSeed(), "ootrs", { sequence: 5 });
    expect(samplesOf(await songIn("a.ootrs", bytes))).toHaveLength(3);
  });

  it("brings its capture's font, and sounds as the capture does", async () => {
    const entry = captureEntry("melody", fixtureFiles("oot/melody"));
    const { bytes } = await convert(entry, targetOf("a.ootrs"));
    expect(await soundOf("a.ootrs", bytes)).toEqual(heard(await entry.stage()));
  });
});

describe("a sound", () => {
  it("is compressed as asked", async () => {
    const { bytes } = await converted("a", soundFixture("bell.wav"), "AIFC", { codec: "small-adpcm", predictors: 1 });
    expect(readAiff(bytes).compressed).toMatchObject({ codec: "small-adpcm", book: { coefficients: { length: 16 } } });
  });
});

describe("what cannot be converted", () => {
  it.each([
    [MIDI, "mp3", "cannot write .mp3 files"],
    [MIDI, "constructor", "cannot write .constructor files"],
    [MIDI, "aifc", "it is music, not a sound"],
    [MIDI, "m64", "cannot be compiled for Super Mario 64"],
    [soundFixture("bell.wav"), "mid", "it is a sound, not music"],
  ])("is told what is possible (%#)", async (bytes, extension, reason) => {
    await expect(converted("a", bytes, extension)).rejects.toThrow(new RegExp(`${reason}\\. Possible are: any music`));
  });

  it.each([
    ["mid", MIDI],
    ["csng", CSNG],
    ["eau", EAU],
  ])("gets the offset and what was expected, wherever a .%s is cut short", async (extension, bytes) => {
    for (let length = 0; length < bytes.length; length++) {
      const attempt = converted(`a.${extension}`, bytes.subarray(0, length), "mid");
      await expect(attempt, `${length} bytes`).rejects.toThrow(/offset 0x.*expected|expected.*offset 0x/);
    }
  });

  it("ends in a file or a message, however it is damaged", async () => {
    const inputs = Object.entries({ "a.mid": MIDI, "a.csng": CSNG, "a.zseq": tune(), "a.m64": SM64_SONG });
    const damaged = fc.oneof(...inputs.map(([name, bytes]) => fc.tuple(fc.constant(name), mutated(bytes))));
    const property = fc.asyncProperty(damaged, fc.constantFrom("ootrs", "seq", "mus"), async ([name, bytes], to) => {
      await unlessRefused(async () => expect((await converted(name, bytes, to)).bytes.length).toBeGreaterThan(0));
    });
    await fc.assert(property, fuzzTimes(0.25));
  });
});
