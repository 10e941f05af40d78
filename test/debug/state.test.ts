import { describe, expect, it } from "vitest";
import { Machine } from "../../harness/machine.js";
import { readState } from "../../src/debug/read-state.js";
import { stopLines } from "../../src/debug/report.js";
import { Symbols } from "../../src/debug/symbols.js";
import { assemble } from "../../src/formats/mus/assemble/index.js";
import { listingOf } from "../../src/formats/mus/disassemble/index.js";
import { demoSong } from "../../src/music/demo.js";
import { playableOf } from "../harness/trace/support.js";
import { runTo, staged } from "./support.js";

const song = await staged();

describe("the state", () => {
  const { stop, state } = runTo(song, "frame:5", { kinds: [] });
  const [channel] = state.players[0].channels;

  it("has each script's position and stack, and what it has set", () => {
    expect(state.players).toMatchObject([{ index: 0, sequence: 0, tempo: 120, script: { label: "again", line: 7 } }]);
    expect(channel).toMatchObject({ instrument: "instrument 0", pan: 20, bend: 1, script: { line: 21, value: 5 } });
    expect(channel.ports).toEqual([-1, -1, -1, -1, 5, -1, -1, -1]);
    expect(channel.layers).toMatchObject([{ key: 39, velocity: 100, voice: state.voices[0].voice }]);
    expect(channel.layers[0].script.stack).toEqual([
      expect.objectContaining({ line: 25, loopsLeft: 2 }),
      expect.not.objectContaining({ loopsLeft: expect.anything() }),
    ]);
    expect(channel.layers[0].script.stack[1].line).toBe(26);
  });

  it("follows a voice through its sample", () => {
    const capture = playableOf("oot/one-note");
    const { stop: start } = runTo(capture, "voice.start", { kinds: [] });
    const voiceAt = (frame) => runTo(capture, `frame:${frame}`, { kinds: [] }).state.voices[0];
    const [first, second] = [1, 2].map((later) => voiceAt(start.frame + later));
    const mixed = runTo(capture, [], {
      kinds: ["rsp.task"],
      frames: { first: start.frame + 1, last: start.frame + 1 },
    });
    expect(second.position - first.position).toBeCloseTo((second.pitch * mixed.events[0].output.bytes) / 4, -1);
    const read = runTo(capture, [], { kinds: ["transfer"] }).events.at(-1).cartAddress;
    expect(read - first.sample.address).toBeGreaterThanOrEqual(0);
    expect(read - first.sample.address).toBeLessThan(first.sample.bytes);
  });

  it("has a voice's ADSR while its note is held and after", () => {
    const { voices } = runTo(song, "frame:16", { kinds: [] }).state;
    const phases = voices
      .filter(({ channel }) => channel === 0)
      .map(({ released, adsr }) => `${released} ${adsr.phase}`);
    expect(phases.sort()).toEqual(["false hang", "true decay"]);
  });

  it("has the caches and the AI", () => {
    expect(state.caches.contents).toContainEqual(
      expect.objectContaining({ kind: "sequence", address: state.players[0].address }),
    );
    expect(state.ai).toMatchObject({ registers: { DACRATE: 1520 }, underruns: 0 });
    expect(state.ai.queue[0]).toBe(state.ai.registers.LEN);
  });

  it("is laid out as tables", () => {
    const text = stopLines(stop).join("\n");
    expect(text.match(/^\w+$/gm)).toEqual(["Players", "Channels", "Layers", "Voices", "Caches", "AI"]);
    expect(text).toMatch(/^Stopped at frame:5, before frame 5 \(0.0836 s\)/);
    expect(text).toMatch(/phrase, line 29 .* loop notes\+2 \(2 left\) > notes\+5 /);
    expect(text).toMatch(/ 4=5$/m);
  });

  it.each(["oot/no-reverb", "oot/cache-sync", "mm/pal"])(
    "can be read at every event of %s, as JSON, and changes nothing",
    (name) => {
      const playable = playableOf(name);
      const symbols = new Symbols(playable);
      let last = {};
      const read = ({ kind }) => {
        if (!kind.startsWith("rsp") && !kind.startsWith("ai")) last = readState(symbols);
      };
      const watched = new Machine(playable.scenario, { observers: [symbols, symbols.tracer(read)] });
      const plain = new Machine(playable.scenario);
      while (plain.state.frame < 40) {
        for (const machine of [watched, plain]) machine.runFrame();
        expect(JSON.parse(JSON.stringify(last))).toEqual(last);
      }
      expect(watched.driver.saveState()).toEqual(plain.driver.saveState());
    },
  );
});

it("places the disassembler's labels and lines where the assembler finds them", () => {
  const { text, labels, lines } = listingOf(demoSong().sequence, "oot");
  const { sourceMap } = assemble(text);
  expect(labels).toEqual(sourceMap.labels);
  const lineAt = new Map(sourceMap.lines.map(({ offset, line }) => [offset, line]));
  expect(lines.map(({ offset }) => lineAt.get(offset))).toEqual(lines.map(({ line }) => line));
});
