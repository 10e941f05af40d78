import { describe, expect, it } from "vitest";
import { frameSeconds } from "../../ai/timing.js";
import { EndFinder } from "../../src/render/ending.js";
import { LENGTHS } from "../../src/staging/lengths.js";

/** Follows a sound that never stops, on a stand-in for the machine, since the real cases last minutes. */
function follow({ players = () => 1, loops = () => 0, commandsUntil = 0 }) {
  const state = { frame: 0, nextCommand: 0 };
  const seconds = () => state.frame * frameSeconds("pal");
  const driver = { enabledPlayers: () => players(seconds()), loopCount: () => loops(seconds()) };
  const finder = new EndFinder(0);
  finder.onAttach({ state, driver, scenario: { tv: "pal", commands: [{}] } });
  for (;;) {
    finder.onSamples(Int16Array.of(1000, 1000), 1);
    state.frame++;
    if (seconds() >= commandsUntil) state.nextCommand = 1;
    finder.onFrame();
    const { ending } = finder.seen;
    if (ending) return { ...ending, seconds: Math.round(seconds()) };
  }
}

describe("finding the end", () => {
  it("fades a song that neither ends nor loops at the cap, and says so", () => {
    expect(follow({})).toMatchObject({ seconds: LENGTHS.longestPass, warning: expect.stringContaining("15 minutes") });
  });

  it("lets a long song loop twice even if that passes the cap", () => {
    expect(follow({ loops: (seconds) => Math.floor(seconds / 600) })).toEqual({
      seconds: 1200,
      fadeSeconds: LENGTHS.fade,
    });
  });

  it("fades a note that rings for ever after the sequence", () => {
    expect(follow({ players: (seconds) => Number(seconds < 5) }).seconds).toBe(5 + LENGTHS.longestTail);
  });

  it("waits for the game's last command", () => {
    expect(follow({ loops: Math.floor, commandsUntil: 50 }).seconds).toBe(50);
  });
});
