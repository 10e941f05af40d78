import { describe, expect, it } from "vitest";
import { play, resetToSpec, setOutputMode } from "../../driver/commands/builders.js";
import { GAMES } from "../../driver/games/index.js";
import { Rig, song } from "./rig.js";

const FILTER = "ldfilter taps | filter 0x40";
const data = ".balign 16 | taps: | .byte 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0";
const [PLAIN, MID_NOTE, FROM_START] = [0, 1, 2];
const sequences = [
  song(),
  song({ channel: `ldlayer 0, notes | delay 20 | ${FILTER} | delay 0x7FFF`, data }),
  song({ channel: FILTER, data }),
];

/** A spec of one voice has its buffers where a spec of two has its second voice, which is the first to be used. */
function afterResets(game, { played = true, notes = [2, 1] } = {}) {
  const specs = { ...notes.map((count) => ({ ...GAMES[game].specs[0], notes: count })) };
  const rig = new Rig({ game, sequences, specs, commands: played ? [play(0, PLAIN)] : [] }).run(5);
  for (let id = 1; id < notes.length; id++) rig.send(resetToSpec(id)).run(20);
  return rig;
}

const problemsOf = (rig, sequence) => rig.send(play(0, sequence)).run(20).log.problems;

describe.each(["oot", "mm"])("memory left by a heap reset in %s", (game) => {
  it("is reported once when a filter starts in mid-note over a voice that had played", () => {
    expect(problemsOf(afterResets(game), MID_NOTE)).toMatchObject([
      { code: "stale-memory", place: { player: 0, channel: 0, layer: 0 } },
    ]);
  });

  it("is not reported over a voice that had not played, whose bytes are reproduced", () => {
    expect(problemsOf(afterResets(game, { played: false }), MID_NOTE)).toEqual([]);
  });

  it("is not reported once a note has written the filter's state", () => {
    const rig = afterResets(game);
    problemsOf(rig, FROM_START);
    expect(problemsOf(rig, MID_NOTE)).toEqual([]);
  });

  it("outlasts a second reset", () => {
    expect(problemsOf(afterResets(game, { notes: [2, 1, 1] }), MID_NOTE)).toHaveLength(1);
  });

  it("is not reported when the spec keeps its number of voices", () => {
    expect(problemsOf(afterResets(game, { notes: [2, 2] }), MID_NOTE)).toEqual([]);
  });
});

it("keeps the pointer to a voice's filter taps where Majora's Mask has it", () => {
  const { core, voices } = new Rig({ game: "mm" }).driver;
  expect(core.memory.s32(core.heap.misc.pool.start + 0xf8 + 0x64)).toBe(voices[1].releasedFilter);
});

it("reports surround that is switched on in mid-note over the old sample states", () => {
  const rig = afterResets("mm", { notes: [10, 11] });
  rig.send(play(0, PLAIN)).run(3).channel.surround = 0;
  expect(rig.problemCodes).toEqual([]);
  expect(rig.send(setOutputMode("mm", "surround")).run(2).problemCodes).toEqual(["stale-memory"]);
});
