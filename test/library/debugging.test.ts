import { describe, expect, it } from "vitest";
import { AudioSubsystem, openSong, renderWav } from "../../src/index.js";
import { encoded, runTo, staged, TEXT } from "../debug/support.js";

const song = structuredClone(await openSong("a.mus", encoded(TEXT)));

function playedTo(frame, audio = new AudioSubsystem(song)) {
  while (audio.frame < frame) audio.runFrame();
  return audio;
}

describe("state", () => {
  it("is what the command gives at that frame", async () => {
    expect(playedTo(20).state()).toEqual(runTo(await staged(), "frame:20", { kinds: [] }).state);
  });

  it("is that of the moment in a trace's listener, whose events have labels and lines", () => {
    const audio = new AudioSubsystem(song);
    const pans = new Map();
    audio.trace(({ line }) => pans.set(line, audio.state().players[0].channels[0]?.pan), ["script"]);
    audio.runFrame();
    expect([pans.get(14), pans.get(15)]).toEqual([64, 20]);
  });
});

describe("runUntil", () => {
  it("gives each stop in turn, within a frame and after it", () => {
    const audio = new AudioSubsystem(song);
    const stops = Array.from({ length: 4 }, () => audio.runUntil(["part", "phrase"]));
    expect(stops.map(({ breakpoint, event }) => [breakpoint, event.channel])).toEqual([
      ["part", 0],
      ["phrase", 0],
      ["part", 3],
      ["phrase", 3],
    ]);
    expect(audio.frame).toBe(stops[3].frame + 1);
  });

  it("stands exactly at a frame, and gives up after its seconds", () => {
    const audio = new AudioSubsystem(song);
    expect([audio.runUntil("frame:7").frame, audio.frame]).toEqual([7, 7]);
    expect(audio.runUntil("part", { seconds: 0.5, channels: [5] })).toBeUndefined();
    expect(audio.frame).toBe(37);
    expect(audio.runFrame()).toEqual(playedTo(37).runFrame());
  });

  it("stops at a fault if asked to, and throws it after that", async () => {
    const audio = new AudioSubsystem(await openSong("a.mus", encoded(TEXT.replace("delay 84", "break"))));
    expect(audio.runUntil("fault").event).toMatchObject({ code: "stack-underflow", line: 9 });
    expect(() => audio.runUntil("fault")).toThrow("its stack is empty");
  });

  it("refuses a label that is not there, and has run nothing", () => {
    const audio = new AudioSubsystem(song);
    expect(() => audio.runUntil("nowhere")).toThrow(RangeError);
    expect(() => audio.runUntil(5)).toThrow(TypeError);
    expect(audio.frame).toBe(0);
  });
});

describe("send", () => {
  it("takes effect in its frame, and again after going back", () => {
    const audio = new AudioSubsystem(song);
    audio.send("tempo", { bpm: 90 }, 4);
    audio.send("transposition -3 @6");
    const start = playedTo(2, audio).snapshot();
    for (let pass = 0; pass < 2; pass++) {
      expect([4, 5].map((frame) => playedTo(frame, audio).player().tempo)).toEqual([120, 90]);
      expect([6, 7].map((frame) => playedTo(frame, audio).state().players[0].transposition)).toEqual([0, -3]);
      audio.restore(start);
    }
  });

  it("refuses a wrong command or a frame that has run", () => {
    const audio = playedTo(2);
    expect(() => audio.send("tempo")).toThrow(RangeError);
    expect(() => audio.send("stop", {}, 1)).toThrow("frame is from 2");
  });

  it("is also an option for opening a song", async () => {
    const stopped = await openSong("a.mus", encoded(TEXT), { send: ["stop @10"] });
    expect(renderWav(stopped).bytes.length).toBeLessThan(4 * 32006 * 2);
  });
});
