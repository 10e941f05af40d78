import { describe, expect, it } from "vitest";
import { concatBytes, viewOf } from "../../../common/bytes.js";
import { InputError } from "../../../common/errors.js";
import { isEau, readEau } from "../../../src/formats/eau/read.js";
import { hasShared } from "../../support/shared.js";
import { channel, drum, eauFile, LOOP, MODE, note, noteOff, noteOn, solo, stage, u16, wait, wheel } from "./build.js";
import { expectedFiles, referenceBytes } from "./reference.js";

const beep = solo({}, note(60, 96), wait(100));
const kit = (drums, events = [note(0, 0), wait(10)]) => solo({ mode: MODE.drum, voice: drums }, events);

/** Wraps a sound in `depth` kits. It mends three lengths in a kit with no sound, as building each anew is slow. */
function nested(depth) {
  const empty = kit(drum(0, []));
  const soundAt = 22;
  let inner = beep;
  for (let level = 0; level < depth; level++) {
    const outer = concatBytes([empty.subarray(0, soundAt), inner, empty.subarray(soundAt)]);
    const view = viewOf(outer);
    for (const at of [8, 14, 20]) view.setUint16(at, view.getUint16(at) + inner.length);
    inner = outer;
  }
  return inner;
}

describe("reading an EAU file", () => {
  it("tells EAU from other files", () => {
    expect([beep, Uint8Array.of(0, 0x45), new Uint8Array(64)].map(isEau)).toEqual([true, false, false]);
  });

  it("reads every kind of event, with its time", () => {
    const events = [
      noteOn(60),
      wait(63),
      wheel(0x3000),
      wait(4160),
      LOOP,
      noteOff(60),
      note(127, 16368, { velocity: 65 }),
    ];
    expect(readEau(solo({}, events, wait(7)))).toMatchObject({
      lengthMs: 4230,
      loop: { ms: 4223, event: 2 },
      events: [
        { kind: "note", ms: 0, key: 60, velocity: 127, holdMs: 20_000 },
        { kind: "wheel", ms: 63, position: 0.5 },
        { kind: "release", ms: 4223, key: 60 },
        { kind: "note", ms: 4223, key: 127, velocity: 65, holdMs: 16368 },
      ],
      warnings: [],
    });
  });

  it("gives defaults to the fields after a voice's last", () => {
    const voiceOf = (mode, voice) => readEau(solo({ mode, voice }, wait(1))).channels[0].voice;
    expect(voiceOf(MODE.trivial, u16(1200))).toMatchObject({ wheelCents: 1200, minimumHoldMs: 100, releaseMs: 100 });
    expect(voiceOf(MODE.sub, [0, u16(50)])).toMatchObject({ widthHz: [50, 50], stages: 1, gain: 1 });
    expect(voiceOf(MODE.fm, [0, u16(0), 3, 0, 0])).toMatchObject({ waveB: [{ kind: "sine" }], range: 1, rate: 0 });
  });

  it("names channels in printable characters only", () => {
    const text = [0, 0xff, 3, 0x41, 0x1b, 0x42, 0, 36, 1, 0x43];
    expect(readEau(eauFile({ channels: [channel()], events: wait(1), text })).channels[0].name).toBe("A?B");
  });

  it("passes over channels that are off or that events cannot address", () => {
    const channels = [channel({ id: 16, mode: 99 }), channel({ id: 1, mode: 0 }), channel({ id: 2 })];
    expect(readEau(eauFile({ channels, events: wait(1) })).channels.map(({ id }) => id)).toEqual([2]);
  });

  it("ends the song at a reserved marker, with no fade", () => {
    const eau = readEau(solo({}, wait(30), 0xf1, note(60, 0), wait(30)));
    expect(eau).toMatchObject({
      lengthMs: 30,
      fadeMs: 0,
      events: [],
      warnings: [expect.stringMatching(/marker 0xF1/)],
    });
  });

  it.each([
    ["notes with no voice", solo({}, note(60, 0, { channel: 3 })), /channel 3 has no voice/],
    ["a missing drum", kit(drum(1, beep)), /no drum 0/],
    ["a repeated drum", kit([drum(0, beep), drum(0, beep)]), /drum 0 is defined twice/],
    ["a filter that Egg lacks", solo({ post: stage(6, u16(100)) }, wait(1)), /low-pass stage does nothing/],
    ["a loop of no length", solo({}, wait(10), LOOP, note(60, 0)), /too short to repeat/],
    ["a loop that is all events", solo({}, LOOP, Array(99).fill(note(60, 0)), wait(1)), /too short to repeat/],
    ["spare settings", solo({ mode: MODE.trivial, voice: Array(12).fill(1) }, wait(1)), /2 bytes after its voice/],
    ["a fault within a drum", kit(drum(0, solo({}, note(1, 0, { channel: 5 })))), /^channel 0: drum 0: channel 5/],
  ])("warns of %s", (_, bytes, warning) => {
    expect(readEau(bytes).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    ["another signature", Uint8Array.of(0, 1, 2, 3), /offset 0x0, expected the EAU signature/],
    ["no events", solo({}), /offset 0x16, expected at least one event/],
    ["a reserved event", solo({}, wait(1), 0xb0), /offset 0x17, expected an event, not the reserved byte 0xB0/],
    ["half a note", solo({}, 0xa0, 1), /offset 0x17, expected the three bytes of a Note Once/],
    ["an unknown mode", solo({ mode: 5 }, 1), /offset 0xD, expected a mode/],
    ["a second header", eauFile({ channels: [channel(), channel()], events: 1 }), /offset 0x12, expected one header/],
    ["half a field", solo({ voice: [0, 1] }, 1), /offset 0x11, expected the wheel range/],
    ["reserved envelope flags", solo({ voice: [0x18, 0] }, 1), /offset 0x10, expected flags below 0x10/],
    ["a sustain past the points", solo({ voice: [0x0c, 0x11] }, 1), /offset 0x11, .* not at index 1/],
    ["an unknown wave command", solo({ voice: [0, 0, 0, 13] }, 1), /offset 0x13, expected a command of wave A/],
    ["a wave with no end", solo({ voice: [0, 0, 0, 1] }, 1), /offset 0x14, expected the next command/],
    ["an unknown post stage", solo({ post: stage(10) }, 1), /offset 0x12, expected a post stage type/],
    ["a delay with no period", solo({ post: stage(2) }, 1), /offset 0x14, expected the delay's period/],
    ["a fault within a drum", kit(drum(0, solo({ mode: 5 }, 1))), /offset 0x23, expected a mode/],
  ])("refuses %s, with the offset", (_, bytes, message) => {
    expect(() => readEau(bytes)).toThrow(message);
  });

  it("refuses a file cut anywhere before its end", () => {
    for (let length = 0; length < beep.length; length++) {
      expect(() => readEau(beep.subarray(0, length))).toThrow(InputError);
    }
  });
});

describe("the limits on an EAU file", () => {
  const everyKey = Array.from({ length: 128 }, (_, key) => key);
  const wide = (sound, keys = everyKey) =>
    kit(
      keys.map((key) => drum(key, sound)),
      keys.map((key) => note(key, 0)),
    );

  it("takes drums nested eight deep", () => {
    expect(readEau(nested(8)).lengthMs).toBe(10);
  });

  it("takes a full kit of long drums, and a long one that is never struck", () => {
    expect(readEau(wide(solo({}, note(60, 0), wait(4000)))).channels[0].voice.drums.size).toBe(128);
    expect(readEau(kit(drum(1, solo({}, wait(3_600_000))))).lengthMs).toBe(10);
  });

  it.each([
    ["drums nested a thousand deep", () => nested(1000), /drums nested at most 8 deep/],
    ["a drum an hour long", () => kit(drum(0, solo({}, wait(3_600_000)))), /3600 seconds of sound/],
    ["wide nesting", () => wide(wide(solo({}, wait(1000)), everyKey.slice(0, 8))), /1024 seconds of sound/],
    [
      "drums of many voices",
      () => wide(solo({ mode: MODE.sub, voice: [0, u16(9), u16(9), 10] }, Array(32).fill(note(9, 0)), wait(1000))),
      /voice-seconds of synthesis/,
    ],
    ["a thousand delay lines", () => solo({ post: Array(1000).fill(stage(2, u16(0xffff))) }, 1), /at most 16 post/],
    ["a song of seven hours", () => solo({}, wait(7 * 3_600_000)), /to end within 21600 seconds/],
  ])("refuses %s", (_, build, message) => {
    expect(() => readEau(build())).toThrow(message);
  });
});

describe.skipIf(!hasShared)("the reference files", () => {
  it.each(expectedFiles())("$name has the expected channels and events", ({ name, expected }) => {
    const eau = readEau(referenceBytes(name));
    const notes = eau.events.filter(({ kind }) => kind === "note");
    const plain = ({ ms, channel: chid, key, velocity, holdMs }) => ({ ms, chid, note: key, velocity, holdMs });
    expect([eau.beatMs, eau.lengthMs, eau.loop?.ms ?? null]).toEqual([
      expected.tempoMsPerQnote,
      expected.lengthMs,
      expected.loopPointMs,
    ]);
    expect(eau.channels.map(({ id, voice, post }) => [id, MODE[voice.mode], post.length])).toEqual(
      expected.channels.map(({ chid, mode, post }) => [chid, mode, post.length]),
    );
    expect(notes.length).toBe(expected.noteCount);
    expect(eau.events.filter(({ kind }) => kind === "wheel").length).toBe(expected.wheelCount);
    if (expected.noteOnCount === 0) {
      expect([...notes.slice(0, 4), notes.at(-1)].map(plain)).toEqual([...expected.firstNotes, expected.lastNote]);
    }
  });
});
