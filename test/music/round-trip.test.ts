import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TempoMap } from "../../src/data/tempo-map.js";
import { readMidi } from "../../src/formats/midi/read.js";
import { writeMidi } from "../../src/formats/midi/write.js";
import { marker, midiFile, note, program, tempo } from "../formats/midi/build.js";
import { fuzzTimes } from "../support/fuzz.js";
import { heard } from "./support.js";

/** Times are in 480ths of a beat. Each note has a key of its own, by which it is found again. */
const songs = fc.record({
  game: fc.constantFrom("oot", "mm"),
  division: fc.constantFrom(24, 96, 100, 384, 480, 960),
  tempos: fc.array(fc.tuple(fc.nat(4000), fc.double({ min: 25, max: 500, noNaN: true })), { maxLength: 4 }),
  loopStart: fc.option(fc.nat(2000)),
  notes: fc.uniqueArray(
    fc.record({
      key: fc.integer({ min: 10, max: 127 }),
      start: fc.nat(3900),
      length: fc.nat(1500),
      velocity: fc.integer({ min: 1, max: 127 }),
      channel: fc.nat(3),
    }),
    { minLength: 1, maxLength: 40, size: "max", selector: ({ key }) => key },
  ),
});

function toMidi({ division, tempos, loopStart, notes }) {
  const at = (time) => Math.round((time * division) / 480);
  // A loop without a note would be heard as the end.
  const loops = loopStart !== null && notes.some(({ start }) => start >= loopStart);
  const loop = loops ? [marker(at(loopStart), "loopStart"), marker(at(4000), "loopEnd")] : [];
  const programs = [0, 1, 2, 3].map((channel) => program(0, 10 * channel, channel));
  const events = notes.flatMap(({ key, start, length, velocity, channel }) =>
    note(at(start), at(length), key, channel, velocity),
  );
  const conductor = [...tempos.map(([time, bpm]) => tempo(at(time), bpm)), ...loop];
  return midiFile([conductor, [...programs, ...events]], { ticksPerBeat: division });
}

const byKey = (score) => score.parts.flatMap((part) => part.notes).sort((a, b) => a.key - b.key);

describe("MIDI to sequence to MIDI", () => {
  it("keeps every note to within a tick", () => {
    fc.assert(
      fc.property(songs, (song) => {
        const before = readMidi(toMidi(song));
        const after = readMidi(writeMidi(heard(before, { game: song.game })).bytes);
        const [written, played] = [byKey(before), byKey(after)];
        const identity = ({ key, velocity, patch }) => [key, velocity, patch.program];
        expect(played.map(identity)).toEqual(written.map(identity));
        expect(after.loopStart === undefined).toBe(before.loopStart === undefined);

        const [wanted, actual] = [new TempoMap(before), new TempoMap(after)];
        const expectNear = (tick, sequenceTick) => {
          const seconds = wanted.secondsAt(tick);
          expect(seconds).toBeGreaterThanOrEqual(actual.secondsAt(Math.max(0, sequenceTick - 1)) - 1e-4);
          expect(seconds).toBeLessThanOrEqual(actual.secondsAt(sequenceTick + 1) + 1e-4);
        };
        written.forEach(({ tick, length }, index) => {
          const found = played[index];
          expectNear(tick, found.tick);
          // A note lasts at least a tick, and one that rings past the loop's end is timed by its start's tempos.
          if (found.length > 1 && tick + length <= before.length) expectNear(tick + length, found.tick + found.length);
        });
      }),
      fuzzTimes(0.15),
    );
  });
});
