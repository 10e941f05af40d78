import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AudioSubsystem, InputError } from "../../src/index.js";
import { AudioInterface } from "../../src/library/ai.js";
import { Rsp } from "../../src/library/rsp.js";
import { fixtureCapture, fixtureFiles, linesOf } from "../support/captures.js";
import { fixturePath } from "../support/shared.js";
import { bigEndian, hostRdram, LAYOUTS, play, resealed, setupOf, wired } from "./support.js";

const AHEAD = 30;

/** Plays a capture through, and notes the frames that begin in the middle of a reset or a background load. */
function survey(name) {
  const { scenario, frames } = fixtureCapture(name);
  const audio = new AudioSubsystem(scenario);
  let loads = 0;
  audio.trace(
    ({ kind, background }) => (loads += kind === "load.arrive" ? -1 : Number(background)),
    ["load.start", "load.arrive"],
  );
  const busy = [];
  const sums = Array.from({ length: frames + AHEAD }, (_, frame) => {
    if (frame < frames && (audio.resetting || loads > 0)) busy.push(frame);
    return crc32(audio.runFrame());
  });
  return { scenario, frames, sums, busy };
}

describe("a snapshot of the whole subsystem", () => {
  it.each([
    ["oot/specs-0-to-8", true],
    ["mm/specs-9-to-20", true],
    ["oot/cache-async", true],
    ["mm/cache-async", true],
    ["oot/mixed-1", false],
    ["mm/mixed-1", false],
  ])("taken at any frame of %s gives a new instance the same samples", (name, hasBusyFrames) => {
    const { scenario, frames, sums, busy } = survey(name);
    const anyFrame = fc.sample(fc.noBias(fc.nat(frames)), 4);
    const stops = [...anyFrame, ...(hasBusyFrames ? fc.sample(fc.noBias(fc.constantFrom(...busy)), 6) : [])];
    const audio = new AudioSubsystem(scenario);
    for (const frame of stops.sort((a, b) => a - b)) {
      play(audio, frame - audio.frame);
      const copy = new AudioSubsystem(scenario);
      copy.restore(audio.snapshot());
      expect(play(copy, AHEAD), `from frame ${frame}`).toEqual(sums.slice(frame, frame + AHEAD));
    }
  });

  it("takes the same instance back, with a command that had not run yet", () => {
    const audio = new AudioSubsystem(setupOf("oot/melody"));
    play(audio, 20);
    audio.player().setBend(3);
    const snapshot = audio.snapshot();
    const bent = play(audio, 20);
    audio.restore(snapshot);
    expect(audio.frame).toBe(20);
    expect(play(audio, 20)).toEqual(bent);
  });

  it("moves between memory layouts, and can leave RDRAM to the host", () => {
    const setup = setupOf("mm/melody");
    const source = new AudioSubsystem(setup, { rdram: hostRdram("host-words") });
    play(source, 25);
    const [own, hosted] = [undefined, hostRdram("host-words")].map((rdram) => new AudioSubsystem(setup, { rdram }));
    own.restore(source.snapshot());
    hosted.rdram.bytes.set(source.rdram.bytes);
    hosted.restore(source.snapshot({ rdram: false }));
    expect(source.snapshot({ rdram: false }).length).toBeLessThan(source.snapshot().length / 2);
    const expected = play(source, 20);
    expect(play(own, 20)).toEqual(expected);
    expect(play(hosted, 20)).toEqual(expected);
  });

  it("restarts what `pull` gives from its frame", () => {
    const audio = new AudioSubsystem(setupOf("oot/melody"));
    play(audio, 20);
    const snapshot = audio.snapshot();
    const pulled = () => {
      const left = new Float32Array(1000);
      audio.pull(left, new Float32Array(1000));
      return left;
    };
    const first = pulled();
    audio.restore(snapshot);
    expect(first.some(Boolean)).toBe(true);
    expect(pulled()).toEqual(first);
  });
});

it.each(LAYOUTS)("snapshots of the three parts in %s memory give new parts the same samples", (layout) => {
  const setup = setupOf("mm/mixed-2");
  const host = wired(setup, layout);
  for (const frames of [0, 1, 30, 17]) {
    play(host, frames);
    const copy = wired(setup, layout);
    copy.ai.restore(host.ai.snapshot());
    copy.rsp.restore(host.rsp.snapshot());
    copy.driver.restore(host.driver.snapshot({ rdram: false }));
    expect(play(copy, 10)).toEqual(play(host, 10));
  }
});

it("keeps the part of a VI clock that the host's cycles leave over", () => {
  const start = () => new AudioInterface({ rdram: hostRdram("big-endian", 64), hostClockRate: 93_750_000 });
  const [ai, copy] = [start(), start()];
  for (const [offset, value] of [
    [0x10, 1520],
    [8, 1],
    [4, 64],
  ])
    ai.write32(offset, value);
  for (let step = 0; step < 8; step++) {
    ai.advance(1);
    copy.restore(ai.snapshot());
    expect(copy.cyclesUntilNextEvent()).toBe(ai.cyclesUntilNextEvent());
  }
});

describe("a snapshot is refused, and changes nothing, when it", () => {
  const setup = setupOf("oot/melody");
  const playedFor = (frames, otherSetup = setup, options = {}) => {
    const audio = new AudioSubsystem(otherSetup, options);
    play(audio, frames);
    return audio;
  };
  const good = playedFor(30).snapshot();
  const withWord = (offset, value) => {
    const bytes = Buffer.from(good);
    bytes.writeUInt32BE(value, offset);
    return resealed(bytes);
  };

  it.each([
    ["is empty", () => new Uint8Array(0), "not a snapshot"],
    ["is cut inside its header", () => good.subarray(0, 15), "ends after 15 bytes"],
    ["is cut short", () => good.subarray(0, -1), "checksum is wrong"],
    ["has a changed bit", () => good.map((byte, at) => byte ^ Number(at === 5000)), "checksum is wrong"],
    ["is newer", () => withWord(12, 3), "has version 3, but this release reads only up to version 2"],
    ["claims gigabytes", () => withWord(24, 2 ** 32 - 1), "claims to unpack to"],
    ["is of another part", () => new Rsp().snapshot(), "is of the RSP, not of the whole subsystem"],
    ["is of another song", () => playedFor(1, setupOf("oot/vibrato")).snapshot(), "another song or set-up"],
    ["is of another TV type", () => playedFor(1, { ...setup, tv: "pal" }).snapshot(), "another song or set-up"],
    [
      "is of less memory",
      () => playedFor(1, setup, { rdram: hostRdram("big-endian", 4 << 20) }).snapshot(),
      "4194304 bytes of RDRAM",
    ],
  ])("%s", (_name, make, message) => {
    const audio = playedFor(10);
    const before = audio.snapshot();
    const bad = make();
    expect(() => audio.restore(bad)).toThrow(InputError);
    expect(() => audio.restore(bad)).toThrow(message);
    expect(Buffer.from(audio.snapshot()).equals(before)).toBe(true);
  });

  it("is of an AI with another clock", () => {
    const rdram = hostRdram("big-endian", 8);
    const snapshot = new AudioInterface({ rdram, hostClockRate: 1000 }).snapshot();
    expect(() => new AudioInterface({ rdram }).restore(snapshot)).toThrow("another TV type or host clock");
  });
});

// The first release wrote these files. Never write them again: every later release has to open them as they are.
describe("version 1", () => {
  const fixture = (name) => readFileSync(fixturePath("snapshots", `${name}.v1.bin`));
  const recorded = (name, from) => linesOf(fixtureFiles(name)("frames.jsonl.gz")).slice(from, from + AHEAD);

  it("of the whole subsystem plays on as the original did", () => {
    const audio = new AudioSubsystem(setupOf("oot/melody"));
    audio.restore(fixture("subsystem-oot-melody"));
    const sums = [];
    audio.trace(
      ({ output }) => sums.push(crc32(bigEndian(audio.rdram, output.address, output.bytes).swap16())),
      ["rsp.task"],
    );
    expect(audio.frame).toBe(40);
    const played = play(audio, AHEAD);
    expect(sums).toEqual(recorded("oot/melody", 40).map(({ task }) => task.samplesCrc));
    expect(played).toEqual(play(new AudioSubsystem(setupOf("oot/melody")), 40 + AHEAD).slice(40));
  });

  it("of the AI, the RSP and the driver play on as the original did", () => {
    const host = wired(setupOf("mm/melody"), "host-words");
    for (const part of ["ai", "rsp", "driver"]) host[part].restore(fixture(`${part}-mm-melody`));
    expect(host.driver.frame).toBe(40);
    for (const { task } of recorded("mm/melody", 40)) {
      host.runFrame();
      expect(host.samplesCrc).toBe(task.samplesCrc);
    }
  });
});
