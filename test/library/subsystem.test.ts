import { describe, expect, it } from "vitest";
import { AudioSubsystem, InputError, openSong } from "../../src/index.js";
import { fixtureFiles, linesOf } from "../support/captures.js";
import { bigEndian, hostRdram, LAYOUTS, play, setupOf, wired } from "./support.js";

describe.each(["oot/cache-samples", "oot/mixed-2", "mm/mixed-3"])("%s", (name) => {
  const FRAMES = 90;
  const setup = setupOf(name);

  it.each(LAYOUTS)("gives the same samples and memory in the host's %s memory as in our own", (layout) => {
    const own = new AudioSubsystem(setup);
    const hosted = new AudioSubsystem(setup, { rdram: hostRdram(layout) });
    expect(play(hosted, FRAMES)).toEqual(play(own, FRAMES));
    expect(bigEndian(hosted.rdram).equals(own.rdram.bytes)).toBe(true);
  });

  it.each(LAYOUTS)("plays as the original did on the three parts, wired by a host in %s memory", (layout) => {
    const host = wired(setup, layout);
    const whole = new AudioSubsystem(setup);
    for (const { task } of linesOf(fixtureFiles(name)("frames.jsonl.gz")).slice(0, FRAMES)) {
      expect(play(host, 1)).toEqual(play(whole, 1));
      expect(host.samplesCrc).toBe(task?.samplesCrc);
    }
  });
});

describe("pull", () => {
  const pulled = (outputRate, sizes) => {
    const audio = new AudioSubsystem(setupOf("oot/one-looped-note"), { outputRate });
    const left = sizes.flatMap((size) => {
      const block = new Float32Array(size);
      audio.pull(block, new Float32Array(size));
      return [...block];
    });
    return { audio, left };
  };

  it.each([22050, 44100, 48000])("takes a second of the song for %d frames at that rate", (rate) => {
    const { audio, left } = pulled(rate, [rate]);
    expect(audio.seconds).toBeGreaterThanOrEqual(1);
    expect(audio.seconds).toBeLessThan(1.02);
    expect(Math.max(...left)).toBeGreaterThan(0.01);
  });

  it("gives the same frames in blocks of any size", () => {
    expect(pulled(48000, [1, 127, 5000, 0, 4872]).left).toEqual(pulled(48000, [10000]).left);
  });

  it("refuses channels of different lengths", () => {
    const audio = new AudioSubsystem(setupOf("oot/silence"));
    expect(() => audio.pull(new Float32Array(2), new Float32Array(3))).toThrow(RangeError);
  });
});

describe("tracing", () => {
  it("gives the chosen events until it is ended, and changes no sample", () => {
    const audio = new AudioSubsystem(setupOf("oot/one-note"));
    const kinds = [];
    audio.trace(({ kind }) => kinds.push(kind), ["voice.start", "command"]);
    expect(play(audio, 20)).toEqual(play(new AudioSubsystem(setupOf("oot/one-note")), 20));
    audio.trace(undefined);
    audio.player().play(0);
    play(audio, 20);
    expect(kinds).toEqual(["command.sent", "command.run", "voice.start"]);
  });

  it("keeps a listener from running or saving the frame that it is in", () => {
    const audio = new AudioSubsystem(setupOf("oot/one-note"));
    audio.trace(() => audio.snapshot(), ["ai"]);
    expect(() => audio.runFrame()).toThrow("A callback cannot do this");
  });
});

describe("errors", () => {
  it("name the frame and the place of a script's fault, again and again until a snapshot is restored", async () => {
    // Waits, then jumps to itself for ever.
    const song = await openSong("stuck.seq", Uint8Array.of(0xfd, 10, 0xfb, 0, 2), { game: "oot" });
    const host = wired(song);
    for (const [target, clock] of [[new AudioSubsystem(song)], [host.driver, host]]) {
      const start = target.snapshot();
      expect(() => play(clock ?? target, 30)).toThrow(/^frame \d+: player 0, offset 0x0002/);
      for (const method of ["runFrame", "snapshot", "stopAll"]) expect(() => target[method]()).toThrow(InputError);
      target.restore(start);
      play(clock ?? target, 2);
      expect(target.playing).toBe(true);
    }
  });

  it("blame the input for a heap that is too small", () => {
    const setup = setupOf("oot/silence");
    const small = { ...setup, heap: { ...setup.heap, size: setup.heap.initPoolSize } };
    expect(() => new AudioSubsystem(small)).toThrow(InputError);
    expect(() => wired(small)).toThrow(InputError);
  });

  it.each([
    [Promise.resolve(), {}, TypeError, "is an await missing?"],
    [{ ...setupOf("oot/silence"), game: "sm64" }, {}, RangeError, "game is one of oot, mm"],
    [setupOf("oot/silence"), { outputRate: 0 }, RangeError, "outputRate is from"],
    [setupOf("oot/silence"), { rdram: { bytes: new Uint32Array(8) } }, TypeError, "rdram.bytes is a Uint8Array"],
    [setupOf("oot/silence"), { rdram: hostRdram("little-endian") }, RangeError, "rdram.layout is one of"],
  ])("blame the caller for a wrong argument (%#)", (setup, options, kind, message) => {
    expect(() => new AudioSubsystem(setup, options)).toThrow(kind);
    expect(() => new AudioSubsystem(setup, options)).toThrow(message);
  });
});
