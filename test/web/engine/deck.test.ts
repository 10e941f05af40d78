import { describe, expect, it } from "vitest";
import { readWav, wavToPcm16 } from "../../../common/wav/read.js";
import { ALL_CHANNELS } from "../../../src/render/track.js";
import { Deck } from "../../../src/web/engine/deck.js";
import { tune } from "../../support/tunes.js";
import { captureFiles, firstDifference, loadFirst, renderByFrame, surveyed } from "../support.js";

const ALL = { channels: ALL_CHANNELS, loop: false };
const song = (options) => loadFirst({ "a.seq": tune(options) });
const samplesOf = (frames) => frames.flatMap(({ samples }) => [...samples]);

function seek(deck, frame, channels = ALL_CHANNELS) {
  for (;;) {
    const view = deck.seek(frame, channels);
    if (view) return view;
  }
}

function finish(job) {
  for (;;) {
    const { done, value } = job.next();
    if (done) return value;
  }
}

describe("playing", () => {
  it.each([ALL_CHANNELS, 0b100])("gives the samples of a render with channel mask %i", async (channels) => {
    const loaded = await song({ channels: [0, 2] });
    const played = samplesOf(new Deck(loaded).play(Infinity, { channels, loop: false }));
    expect(played.some((sample) => sample > 500)).toBe(true);
    expect(firstDifference(played, renderByFrame(loaded.playable, { channels }).samples)).toBe(-1);
  });

  it("does not take a channel that has chosen no instrument for drums", async () => {
    const text = "ldchan 0, part\ndelay 100\nend\n.channel part\ndelay 100\nend";
    const [{ view }] = new Deck(await loadFirst({ "a.mus": Buffer.from(text) })).play(1, ALL);
    expect(view.channels[0].sound.slot).toBe("no instrument");
  });

  it("shows the notes, voices and caches of each frame, muted or not", async () => {
    const { view } = new Deck(await song({ channels: [0, 2] })).play(10, { channels: 1, loop: false })[9];
    expect(view).toMatchObject({ frame: 10, beatsPerMinute: 120 });
    expect(view.channels.slice(0, 3).map(({ tones }) => tones.map(({ key }) => key))).toEqual([[48], [], [50]]);
    expect(view.channels.slice(0, 3).map(({ level }) => level[0] > 0)).toEqual([true, false, true]);
    expect(view.voices.flatMap((voice) => voice?.channel ?? []).sort()).toEqual([0, 2]);
    expect(view.heap.contents.map(({ kind }) => kind)).toContain("sequence");
    expect(view.ai).toMatchObject({ registers: { DACRATE: 1520 }, queue: [view.ai.registers.LEN] });
  });

  it("ends at a fault, which the survey names, and can still go back", async () => {
    const bytes = tune({ ending: "loop" });
    // The jump of the loop now leaves the sequence.
    bytes[bytes.indexOf(0xfb) + 1] = 0xff;
    const { deck, frames, end } = surveyed(await loadFirst({ "a.seq": bytes }));
    expect(end.fault).toMatch(/^frame \d+: player 0/);
    expect(deck.play(1000, { ...ALL, loop: true })).toHaveLength(frames);
    expect(seek(deck, 5).frame).toBe(5);
    expect(deck.play(3, ALL)).toHaveLength(3);
  });
});

describe("seeking", () => {
  it.each([
    ["a song that loops and fades", () => song({ ending: "loop", ticks: 300 })],
    ["a capture whose DAC changes its rate", () => loadFirst(captureFiles("oot/specs-9-to-17"))],
    ["a capture with random notes", () => loadFirst(captureFiles("mm/random"))],
  ])("gives the same samples as playing through %s", async (_, load) => {
    const loaded = await load();
    const { samples, starts } = renderByFrame(loaded.playable);
    const { deck, frames } = surveyed(loaded);
    expect(frames).toBe(starts.length - 1);
    for (const frame of [frames - 20, 0, Math.round(0.7 * frames), Math.round(0.4 * frames), 1]) {
      expect(seek(deck, frame).frame).toBe(frame);
      const played = samplesOf(deck.play(100, ALL));
      expect(firstDifference(played, samples.subarray(starts[frame], starts[frame + 100]))).toBe(-1);
    }
  });

  it("stops at the end, and needs no survey", async () => {
    const loaded = await song();
    expect(seek(new Deck(loaded), 5000).frame).toBe(renderByFrame(loaded.playable).starts.length - 1);
  });

  it("lets nothing of a muted channel through from the snapshot", async () => {
    const { deck } = surveyed(await song({ ending: "loop", ticks: 470 }));
    // The second note begins a few frames before the snapshot at 300.
    expect(seek(deck, 300, 0).channels[0].tones).toHaveLength(1);
    expect(Math.max(...samplesOf(deck.play(10, { channels: 0, loop: false })))).toBe(0);
  });
});

describe("looping", () => {
  it("plays a song that loops on without a seam, and keeps its position within the song", async () => {
    const loaded = await song({ ending: "loop" });
    const deck = new Deck(loaded);
    const frames = deck.play(400, { ...ALL, loop: true });
    const endless = renderByFrame(loaded.playable, { seconds: 7 });
    expect(firstDifference(samplesOf(frames), endless.samples.subarray(0, endless.starts[400]))).toBe(-1);
    expect(Math.max(...frames.map(({ view }) => view.frame))).toBeLessThan(125);
    const rest = deck.play(Infinity, ALL);
    expect(Math.abs(rest.at(-1).view.frame - surveyed(loaded).frames)).toBeLessThanOrEqual(2);
  });

  it("starts any other song again", async () => {
    const loaded = await song();
    const { samples, starts } = renderByFrame(loaded.playable);
    const twice = new Deck(loaded).play(2 * (starts.length - 1), { ...ALL, loop: true });
    expect(firstDifference(samplesOf(twice), [...samples, ...samples])).toBe(-1);
  });
});

describe("the rest of a deck", () => {
  it("surveys each note with its time, channel and key", async () => {
    const { notes } = surveyed(await song({ channels: [3] }));
    expect(notes).toEqual([{ start: 0, end: 30, channel: 3, key: 51, pitched: true, velocity: 100 }]);
  });

  it("traces one frame, and then plays on as if it had not", async () => {
    const loaded = await song();
    const deck = new Deck(loaded);
    const { view, trace } = deck.step(ALL_CHANNELS);
    const { length } = trace;
    expect(view.frame).toBe(1);
    expect(trace.map(({ kind }) => kind)).toEqual(expect.arrayContaining(["script", "voice.start", "rsp.command"]));
    const { samples, starts } = renderByFrame(loaded.playable);
    expect(firstDifference(samplesOf(deck.play(Infinity, ALL)), samples.subarray(starts[1]))).toBe(-1);
    expect(trace).toHaveLength(length);
  });

  it("exports the channels that are heard as a WAV file", async () => {
    const loaded = await song({ channels: [0, 2] });
    const wav = readWav(new Uint8Array(await finish(new Deck(loaded).exportWav(1)).arrayBuffer()));
    expect(wav.warnings).toEqual([]);
    expect(firstDifference(wavToPcm16(wav).samples, renderByFrame(loaded.playable, { channels: 1 }).samples)).toBe(-1);
  });

  it("checks the song", async () => {
    expect(finish(new Deck(await song()).check()).findings.map(({ code }) => code)).toContain("length");
  });
});
