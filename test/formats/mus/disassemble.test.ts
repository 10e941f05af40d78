import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { kindOfName, readSongs } from "../../../src/formats/containers/read.js";
import { DIALECT_IDS, encodingsOf, MAX_SEQUENCE_BYTES } from "../../../src/formats/mus/dialects.js";
import { disassemble } from "../../../src/formats/mus/disassemble/index.js";
import { demoSong } from "../../../src/music/demo.js";
import { FUZZ, mutated } from "../../support/fuzz.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { bytesOf, fromHex, hexOf, roundTrip, SONG } from "./support.js";

/** The disassembly on one line, after checking that it gives the bytes back. */
function listing(bytes, dialect = "oot") {
  expect(hexOf(roundTrip(bytes, dialect))).toBe(hexOf(bytes));
  return disassemble(bytes, dialect)
    .trim()
    .replace(/\s*\n\s*/g, " | ")
    .replace(/ +/g, " ");
}

const listingOf = (text, dialect) => listing(bytesOf(text, dialect), dialect);
const withChannel = (text, dialect) => listingOf(`ldchan 0, c | end | .channel c | ${text}`, dialect);

describe("disassemble", () => {
  it("follows every kind of section", () => {
    const text = listingOf(SONG);
    expect(text).toMatch(/^.game oot \| .sequence seq_0000 \| mutebhv 0x20 \| initchan 0x0003/);
    expect(text).toContain(
      "seq_0008: | tempo 120 | ldchan 0, chan_0016 | ldchan 1, chan_002E | delay 192 | jump seq_0008",
    );
    expect(text).toContain("noshort | instr 0 | notepri 0, 10 | env envelope_0056 | ldfilter filter_0060");
    expect(text).toContain("stseq 0, layer_003A + 1 | ldlayer 0, layer_003A");
    expect(text).toContain("notedvg PITCH_C4, 48, 100, 64 | notevg PITCH_GF4, 90, 0 | lldelay 48 | end");
    expect(text).toContain(".layer layer_004B | ldshortvel 1 | shortdvg PITCH_D1, 12 | end");
    expect(text).toContain("entry layer_0047 | entry layer_004B | .array array_0054 | .byte 0x50, 0x7F");
    expect(text).toContain(
      "point 10, 32700 | hang | .fill 2 | .filter filter_0060 | filter 0, 0, 0, 32767, 0, 0, 0, 0",
    );
  });

  const NOTE = ".layer l | notedv C4, 9, 9 | end";
  it.each([
    ["before the layer", `noshort | ldlayer 0, l | end | ${NOTE}`],
    ["after the layer, in the same tick", `ldlayer 0, l | noshort | delay 9 | end | ${NOTE}`],
    ["in a subroutine", `call s | delay 9 | ldlayer 0, l | end | s: noshort | end | ${NOTE}`],
  ])("reads long notes when noshort stands %s", (_, channel) => {
    expect(withChannel(channel)).toContain("notedv PITCH_C4, 9, 9 | end");
  });

  it("keeps a channel's kind of note from one script to the next", () => {
    const text = `call intro | ldchan 3, b | end | intro: ldchan 3, a | delay 9 | end
      .channel a | jump more | .channel b | ldlayer 0, l | end | more: noshort | end | ${NOTE}`;
    expect(listingOf(text)).toContain("notedv PITCH_C4, 9, 9 | end");
  });

  it("reads short notes until the channel asks for long ones", () => {
    const text = withChannel("ldlayer 0, l | delay 9 | noshort | end | .layer l | shortdv C4 | end");
    expect(text).toContain("shortdv PITCH_C4 | end");
  });

  it("ends a table where its first script begins", () => {
    const text = withChannel("dyntbl t | dyncall | end | .table t | entry a | entry b | .channel a | b: pan 1 | end");
    expect(text).toContain(".table table_000A | entry chan_000E | entry chan_000E | .channel chan_000E | pan 1");
  });

  it("follows the table of each channel that shares a dispatcher", () => {
    const text = listingOf(`ldchan 0, a | ldchan 1, b | end | .channel a | dyntbl s | jump go | b: dyntbl t
      go: dyncall | end | .table s | entry x | .table t | entry y | .channel x | pan 1 | end | y: pan 2 | end`);
    expect(text.match(/entry chan_/g)).toHaveLength(2);
    expect(text).not.toContain("//");
  });

  it("follows a table whose entries are written into another instruction", () => {
    const text = withChannel(`ldseqtoptr t | stptrtoseq go + 1 | go: ldlayer 0, a | end
      .table t | entry a | entry b | .layer a | end | b: shortdv C4 | end`);
    expect(text).toContain("entry layer_0012 | entry layer_0013");
    expect(text).toContain("shortdv PITCH_C4 | end");
  });

  it("takes dyntbllookup for a table of tables in Ocarina of Time and for a jump in Majora's Mask", () => {
    const start = "dyntbl t | dyntbllookup | dyncall | end | .table t | entry u";
    expect(withChannel(`${start} | .table u | entry x | .channel x | end`)).toContain("entry table_000C");
    expect(withChannel(`${start} | .channel u | pan 1 | end`, "mm")).toContain("entry chan_000C");
  });

  it.each([
    [
      "lengths in two bytes",
      "90 00 06 FD 80 05 C4 88 00 0B FF C0 80 01 67 80 02 03 FF",
      "lldelay 1 | noteldv PITCH_C4",
    ],
    ["a long delay", "FD 80 05 FF", "delay.long 5"],
    ["a pointer outside", "FB 12 34", "jump 0x1234 // points outside the sequence"],
    ["a branch before the start", "F4 80", "rjump -126 // points outside"],
    [
      "an opcode that does not exist",
      "E0 DD 05 FF",
      ".byte 0xE0 // no such opcode, so the game skips the byte | tempo 5",
    ],
    ["an instruction that is cut short", "FE 90 00", ".byte 0x90, 0x00 // the script has no end"],
    [
      "a jump into an operand",
      "DD FF FB 00 01",
      "tempo 255 // a script also reads these bytes in another way | jump seq_0000 + 1",
    ],
    ["an end that two levels share", "90 00 03 FF", "ldchan 0, seq_0003 | seq_0003: | end"],
    [
      "an envelope off its boundary",
      "90 00 04 FF DA 00 09 FE FF FF FF 00 07",
      ".envelope_unaligned envelope_0009 | point -1, 7",
    ],
    ["bits outside the fields", "90 00 04 FF D0 40 FF", "effects 0x40"],
    ["code after a jump", "FB 00 00 D6 00 01 FF", "freechan 0x0001 // nothing is seen to lead here | end"],
    ["a part that nothing starts", "FF 67 30 64 C2 0C FF", ".layer layer_0001 | notedv PITCH_C4, 48, 100 //"],
    ["padding", "FF 00 00 00", "end | .fill 3"],
    ["text", "FF 68 69 21", "end | .byte 0x68, 0x69, 0x21"],
  ])("shows %s", (_, bytes, expected) => {
    expect(listing(fromHex(bytes))).toContain(expected);
  });

  it("refuses nothing at all, and more than a sequence can hold", () => {
    expect(() => disassemble(new Uint8Array(0), "oot")).toThrow("empty");
    expect(() => disassemble(new Uint8Array(MAX_SEQUENCE_BYTES + 1), "oot")).toThrow("past the limit");
  });
});

describe("the round trip", () => {
  const HEADS = {
    sequence: "",
    channel: "ldchan 0, c | end | .channel c",
    shortLayer: "ldchan 0, c | end | .channel c | ldlayer 0, l | end | l:",
    largeLayer: "ldchan 0, c | end | .channel c | noshort | ldlayer 0, l | end | l:",
  };

  it.each(DIALECT_IDS)("spells every instruction of %s by its mnemonic", (dialect) => {
    for (const [kind, head] of Object.entries(HEADS)) {
      for (const { opcode, mnemonic } of new Set(encodingsOf(dialect)[kind].filter(Boolean))) {
        const bytes = Uint8Array.of(...(head ? bytesOf(head, dialect) : []), opcode, ...Array(9).fill(0xf1));
        expect(listing(bytes, dialect).split(/[ ,]/), `${kind} ${mnemonic}`).toContain(mnemonic);
      }
    }
  });

  it("keeps any bytes", () => {
    const noise = fc.tuple(
      fc.constantFrom(...Object.values(HEADS)),
      fc.array(fc.oneof(fc.nat(255), fc.nat(24)), { minLength: 1, size: "medium" }),
    );
    const inputs = fc.oneof(
      noise.map(([head, rest]) => Uint8Array.of(...(head ? bytesOf(head) : []), ...rest)),
      mutated(bytesOf(SONG), { whole: true }),
    );
    fc.assert(
      fc.property(inputs, fc.constantFrom(...DIALECT_IDS), (bytes, dialect) => {
        expect(hexOf(roundTrip(bytes, dialect))).toBe(hexOf(bytes));
      }),
      FUZZ,
    );
  });

  it("keeps what the compiler writes, all of it as instructions", () => {
    expect(listing(demoSong().sequence)).not.toMatch(/\.byte|\/\//);
  });
});

describe.skipIf(!hasShared)("the round trip of community songs", () => {
  it("keeps every byte", { timeout: 60_000 }, async () => {
    const folder = sharedPath("songs");
    const names = readdirSync(folder, { recursive: true }).filter(
      (name) => kindOfName(name) && !name.startsWith("odd"),
    );
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      for (const { sequence, game } of await readSongs(name, readFileSync(join(folder, name)))) {
        expect(hexOf(roundTrip(sequence, game)), name).toBe(hexOf(sequence));
      }
    }
  });
});
