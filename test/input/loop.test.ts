import { describe, expect, it } from "vitest";
import { readMidi } from "../../src/formats/midi/read.js";
import { convertFile, openSong } from "../../src/index.js";
import * as eau from "../formats/eau/build.js";
import { marker, midiFile, note } from "../formats/midi/build.js";
import { ootrs } from "../support/archives.js";
import { CSNG, converted, EAU, entryOf, MIDI } from "../support/inputs.js";
import { buildRom } from "../support/roms.js";
import { soundFixture } from "../support/samples.js";
import { tune } from "../support/tunes.js";

const loop = true;
const meter = (tick, numerator, denominator) => ({ tick, type: "timeSignature", numerator, denominator });

describe("--loop", () => {
  it.each([
    ["fills the last bar", note(0, 200, 60), 384],
    ["adds nothing to a whole bar", note(0, 768, 60), 768],
    ["adds no bar for a note that is let go just late", note(0, 390, 60), 384],
    ["adds a bar for a note that starts in it", note(384, 5, 60), 768],
    ["follows the time signature", [meter(0, 3, 4), ...note(0, 200, 60)], 288],
    ["follows its changes", [meter(0, 3, 4), meter(288, 7, 8), ...note(0, 400, 60)], 624],
    ["passes over one of no beats", [meter(0, 0, 4), ...note(0, 200, 60)], 384],
  ])("%s", (_, events, length) => {
    expect(readMidi(midiFile([events]), { loop })).toMatchObject({ loopStart: 0, length, warnings: [] });
  });

  it("keeps a loop that the file marks", () => {
    const marked = midiFile([[marker(96, "loopStart"), ...note(0, 200, 60)]]);
    expect(readMidi(marked, { loop })).toEqual(readMidi(marked));
  });

  it.each([
    ["MIDI", MIDI, 4],
    ["CSNG", CSNG, 2],
    ["EAU", EAU, 2],
  ])("makes a song that repeats out of %s", async (_, source, beats) => {
    const packed = await convertFile("a", source, "a.ootrs", { loop });
    const heard = readMidi((await converted("a.ootrs", packed.bytes, "mid")).bytes);
    expect(packed.warnings.join()).not.toContain("--loop");
    expect(heard.loopStart).toBeDefined();
    const seconds = ((heard.length - heard.loopStart) / heard.ticksPerBeat) * (60 / heard.tempos.at(-1).value);
    expect(seconds).toBeCloseTo(beats / 2, 1);
  });

  it.each([MIDI, CSNG, EAU])("is named when background music is packed without a loop (%#)", async (source) => {
    expect((await converted("a", source, "mmrs")).warnings.join()).toMatch(/--loop.*loopStart.*--fanfare/);
    expect((await converted("a", source, "mmrs", { fanfare: true })).warnings.join()).not.toContain("--loop");
  });

  it.each([
    ["a.seq", tune()],
    ["a.ootrs", ootrs()],
    ["a.z64", buildRom("hack"), 2],
    ["a.wav", soundFixture("kick.wav")],
  ])("gets one warning for %s", async (name, bytes, sequence) => {
    const { warnings } = await openSong(name, bytes, { loop, sequence });
    expect(warnings.filter((warning) => warning.endsWith("--loop is ignored"))).toHaveLength(1);
  });

  it.each([midiFile([[]]), eau.solo({ mode: eau.MODE.trivial }, eau.note(60, 400))])(
    "leaves music of no length alone (%#)",
    async (bytes) => {
      const original = (await entryOf("a", bytes, { loop })).parse();
      expect((original.score ?? original.eau).warnings.join()).toContain("too short to repeat");
    },
  );
});
