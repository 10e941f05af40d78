import { describe, expect, it } from "vitest";
import { singleRegionInstrument } from "../../src/data/font.js";
import { customFont } from "../../src/formats/font/custom-font.js";
import { encodeSample } from "../../src/formats/vadpcm/encode.js";
import { tone } from "../support/samples.js";
import { check, complaints, ownFont, song, songFrom, withCode } from "./support.js";

const ENVELOPE = "point 1, 32000 | hang";
const FILTER = "filter 0, 0, 0, 32000, 0, 0, 0, 0";
const ODD = ".array | .balign 16 | .byte 0";
const QUIET = "notedvg C4, 48, 15, 0";

describe("what goes wrong as a song plays", () => {
  it.each(["oot", "mm"])("has nothing but measurements for a clean song in %s", (game) => {
    expect(check(song({ game })).map(({ code }) => code)).toEqual(["loudness", "rsp-load", "length"]);
  });

  // Each row has a song with the fault, and the nearest one without.
  it.each([
    ["missing-instrument", { channel: "instr 5" }, { channel: "instr 0" }, /the font has no instrument 5/],
    ["missing-instrument", { channel: "" }, { channel: "instr 5 | instr 0" }, /before any instrument is chosen/],
    [
      "missing-drum",
      { channel: "instr 0x7f", layer: "notedvg 7, 9, 60, 0 | notevg 2, 60, 0 | notevg 3, 60, 0" },
      { channel: "instr 0x7f", layer: "notedvg 1, 48, 60, 0" },
      /no drums 2-3, 7$/,
    ],
    ["missing-effect", { channel: "instr 0x7e" }, { channel: "instr 0x7e", font: { source: "builtin" } }, /no effect/],
    ["missing-sequence", { start: "runseq 1, 110" }, { start: "runseq 1, 109" }, /starts sequence 110/],
    ["note-out-of-range", { start: "transpose -40" }, { start: "transpose -39" }, /outside the 128 keys/],
    ["pitch-ceiling", { start: "transpose 25" }, { start: "transpose 23" }, /two octaves/],
    ["tempo-ceiling", { start: "tempo 225" }, { start: "tempo 224" }, /tempo 225 is above the ceiling of 224/],
    ["tempo-ceiling", { start: "tempo 255" }, { start: "tempo 255 | delay 48 | tempo 120" }, /tempo 255/],
    ["stack-misuse", { channel: "instr 0 | loopend" }, { channel: "loop 2 | instr 0 | loopend" }, /no loop/],
    ["outside-sequence", { channel: "instr 0 | ldlayer 1, 0x1000" }, {}, /0x1000, outside its sequence/],
    ["table-overflow", { start: "stio 9" }, { start: "stio 7" }, /no IO port 9/],
    [
      "note-dropped",
      { channels: 7, layers: 4, layer: QUIET },
      { channels: 6, layers: 4, layer: QUIET },
      /a note is not played/,
    ],
    [
      "misaligned",
      { channel: "instr 0 | env shape", data: `${ODD} | .envelope_unaligned shape | ${ENVELOPE}` },
      { channel: "instr 0 | env shape", data: `${ODD} | .envelope shape | ${ENVELOPE}` },
      /crashes a console/,
    ],
    [
      "misaligned",
      { channel: "instr 0 | ldi 0 | ldseqtoptr list", data: `${ODD} | .table_unaligned list | entry part` },
      { channel: "instr 0 | ldi 0 | ldseqtoptr list", data: `${ODD} | .table list | entry part` },
      /crashes a console/,
    ],
    [
      "misaligned",
      { channel: "instr 0 | ldfilter taps", data: `${ODD} | .byte 0 | .filter_unaligned taps | ${FILTER}` },
      { channel: "instr 0 | ldfilter taps", data: `${ODD} | .byte 0 | .filter taps | ${FILTER}` },
      /filter is not on an 8-byte boundary/,
    ],
  ])("finds %s in %j", (code, faulty, clean, message) => {
    const findings = check(song(faulty));
    expect(complaints(findings)).toContain(code);
    expect(withCode(findings, code)).toMatchObject({
      message: expect.stringMatching(message),
      place: { player: 0 },
      seconds: expect.any(Number),
    });
    expect(complaints(check(song(clean)))).toEqual([]);
  });

  it("folds repeats on all channels into one finding, with the first one's time and place", () => {
    const faulty = song({ channels: 3, channel: "instr 5", ending: "end", kind: "fanfare" });
    const found = check(faulty).filter(({ code }) => code === "missing-instrument");
    const offset = faulty.sequence.length - 5;
    expect(found).toMatchObject([
      {
        count: 3,
        place: { channel: 0, layer: 0, offset },
        seconds: expect.closeTo(0.5, 1),
        details: { channels: [0, 1, 2] },
      },
    ]);
  });

  it("counts a note that is too high once, however long it lasts", () => {
    const layer = "notedvg C4, 24, 60, 0 | notedvg C4, 24, 60, 0";
    const findings = check(song({ start: "transpose 25", layer, ending: "end" }));
    expect(withCode(findings, "pitch-ceiling").count).toBe(2);
  });

  it("drops the notes that find no voice, and says how many", () => {
    const findings = check(song({ channels: 7, layers: 4, layer: QUIET, ending: "end" }));
    expect(withCode(findings, "note-dropped")).toMatchObject({ count: 4, place: { channel: 6 } });
  });

  it("blames the channel whose held note is stolen, and does not mind the loss of a fading one", () => {
    const withLead = (delay) =>
      song({
        start: "ldchan 15, lead",
        channels: 6,
        layers: 4,
        layer: QUIET,
        data: `.channel lead | noshort | instr 0 | notepri 9 | delay ${delay} | ldlayer 0, notes | delay 96 | end`,
      });
    expect(withCode(check(withLead(60)), "note-stolen")).toMatchObject({ severity: "warning", count: 1 });
    expect(withCode(check(withLead(60)), "note-stolen").place.channel).toBeLessThan(6);
    expect(withCode(check(withLead(97)), "note-stolen")).toBeUndefined();
  });

  it("finds the pool of layers empty when a second song takes the last", () => {
    const resting = song({ channels: 16, layers: 4, layer: "ldelay 90" });
    expect(withCode(check(resting), "table-overflow")).toBeUndefined();
    expect(withCode(check(resting, { with: { song: song() } }), "table-overflow").message).toMatch(
      /with both songs playing: all 64 layers are in use/,
    );
  });

  it.each([
    ["code book", 12, 72],
    ["loop", 8, 48],
  ])("finds a %s that the RSP would fetch from the wrong address", (part, field, size) => {
    const movedBy = (shift) => {
      const font = ownFont();
      const bytes = new Uint8Array(font.bytes.length + 96);
      bytes.set(font.bytes);
      const view = new DataView(bytes.buffer);
      const pointer = font.samples[0].headers[0] + field;
      bytes.copyWithin(font.bytes.length + shift, view.getUint32(pointer), view.getUint32(pointer) + size);
      view.setUint32(pointer, font.bytes.length + shift);
      return song({ font: { ...font, bytes } });
    };
    expect(withCode(check(movedBy(4)), "misaligned")).toMatchObject({
      severity: "error",
      message: expect.stringContaining(`the ${part} of the note's sample`),
    });
    expect(complaints(check(movedBy(8)))).toEqual([]);
  });

  describe("with one long or short sample", () => {
    const crowd = (sample, changes) => {
      const instrument = singleRegionInstrument(
        { sample, tuning: 1 },
        [
          { delay: 1, value: 32000 },
          { delay: -1, value: 0 },
        ],
        240,
      );
      const font = customFont({ instruments: [instrument], drums: [], effects: [] });
      return song({ channels: 6, layers: 4, layer: QUIET, font, ...changes });
    };

    it("finds the command list overrun by loops that are too short", () => {
      const looping = (length) => crowd(encodeSample(tone(64 + length, 32), { loop: { start: 64, end: 64 + length } }));
      expect(withCode(check(looping(32)), "command-overflow")).toMatchObject({ severity: "error" });
      expect(complaints(check(looping(512)))).toEqual([]);
    });

    it("finds the stream buffers used up by many high notes", () => {
      const sample = { ...encodeSample(tone(64, 32)), codec: "pcm8", data: new Uint8Array(200_000), length: 200_000 };
      const spread = (semitones) => {
        const starts = Array.from({ length: 6 }, (_, index) => `ldchan ${index}, part | delay 9`).join("|");
        const channel =
          "noshort | instr 0 | ldlayer 0, notes | delay 2 | ldlayer 1, notes | delay 2 | ldlayer 2, notes | delay 2 | ldlayer 3, notes";
        const text = `initchan 0xffff | transpose ${semitones} | ${starts} | delay 48 | end
          .channel part | ${channel} | delay 999 | end | .layer notes | notedvg C4, 999, 15, 0 | end`;
        return songFrom(text, { font: crowd(sample).font, kind: "fanfare" });
      };
      expect(complaints(check(spread(23)))).toContain("stream-starved");
      expect(complaints(check(spread(-12)))).toEqual([]);
    });
  });
});

describe("script faults", () => {
  it("are findings with a place, after all that came before", () => {
    const findings = check(song({ start: "stio 9", layer: "spin: jump spin" }));
    expect(complaints(findings)).toEqual(["script-fault", "table-overflow"]);
    expect(findings[0]).toMatchObject({ place: { channel: 0, layer: 0 }, details: { fault: "never-yields" } });
  });

  it("include a stack that overflows only after several loops", () => {
    const found = withCode(check(song({ ending: "call leave | end | leave: jump again" })), "script-fault");
    expect(found).toMatchObject({ details: { fault: "stack-overflow" }, seconds: expect.closeTo(6.5, 0) });
  });
});

describe("a channel that dies after the loop", () => {
  const withExtra = (start, notes, ending = "jump again") =>
    song({
      start,
      ending,
      data: `.channel extra | noshort | instr 0 | ldlayer 0, tune | delay 0x7000 | end | .layer tune | ${notes} | end`,
    });

  it("is one that played in the looped part and is not started again", () => {
    const findings = check(withExtra("ldchan 5, extra", "ldelay 72 | notedvg C4, 24, 60, 0"));
    expect(findings.filter(({ code }) => code === "channel-died")).toMatchObject([
      { severity: "warning", place: { channel: 5, layer: 0 }, seconds: expect.closeTo(1.5, 1) },
    ]);
  });

  it("is only a doubt in a song that makes random choices", () => {
    const findings = check(withExtra("rand 2 | ldchan 5, extra", "ldelay 72 | notedvg C4, 24, 60, 0"));
    expect(withCode(findings, "channel-died").severity).toBe("info");
  });

  it("is not one that played only in the intro", () => {
    expect(complaints(check(withExtra("ldchan 5, extra", "notedvg C4, 24, 60, 0")))).toEqual([]);
  });

  it("is not one that comes in late each time", () => {
    const text = `initchan 3 | again: ldchan 0, part | delay 480 | jump again
      .channel part | noshort | instr 0 | ldlayer 0, tune | delay 480 | end
      .layer tune | ldelay 440 | notedvg C4, 24, 60, 0 | end`;
    expect(complaints(check(songFrom(text)))).toEqual([]);
  });
});
