// Each difference between the games is shown here, and is then flipped to prove that the test would notice.
import { isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import * as send from "../../driver/commands/builders.js";
import { Op } from "../../driver/commands/opcodes.js";
import { GAMES } from "../../driver/games/index.js";
import { Medium } from "../../driver/loading/sample.js";
import { verifyCapture } from "../../harness/capture/compare.js";
import { fixtureFiles } from "../support/captures.js";
import { command, fontOf, Rig, scenario, song, testSample } from "./rig.js";

const playing = (game, parts, options = {}) => new Rig({ game, sequences: [song(parts)], ...options });
const ticksOf = (game, parts) =>
  playing(game, parts)
    .run(5)
    .log.notes.map(({ tick }) => tick);
const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function withReverbs(game, ...changes) {
  const reverbs = changes.map((change) => ({ ...GAMES[game].specs[0].reverbs[0], ...change }));
  return new Rig({ game, commands: [], spec: { reverbs } });
}

function preloading(game, count) {
  const samples = range(count, (index) => testSample({ length: 16 * (index + 1), preload: true }));
  const fonts = [
    { font: { ...fontOf(samples[0]), effects: samples.slice(1).map((sample) => ({ sample, tuning: 1 })) } },
  ];
  const caches = { persistentSamples: 0x14000, temporarySamples: 0, temporaryFonts: 0x4000 };
  const heap = { ...GAMES[game].heap, size: 0x100000 };
  return new Rig({ game, heap, fonts, spec: { caches } }).run(1);
}

/** For each field of the game's record: what to watch, and what it gives in Ocarina of Time and in Majora's Mask. */
const DIFFERENCES = {
  specs: [(game) => new Rig({ game }).run(20).log.transfers.at(-1).size, 0x300, 0x500],
  heap: [(game) => new Rig({ game }).driver.heapMap().regions[0].address, 0x18ee00, 0x200000],
  players: [(game) => new Rig({ game }).driver.players.length, 4, 5],
  layers: [
    (game) => {
      const channel = range(3, (layer) => `ldlayer ${layer + 1}, notes`).join("|");
      const sequences = [song({ sequence: range(15, (index) => `ldchan ${index + 1}, part`).join("|"), channel })];
      const { players } = new Rig({ game, sequences }).send(send.play(1, 0)).run(1).driver;
      return players.flatMap(({ channels }) => channels.flatMap(({ layers }) => layers.filter(Boolean))).length;
    },
    64,
    80,
  ],
  dialect: [
    // `dyntbllookup` changes the table in one, and jumps in the other.
    (game) => {
      const channel = "dyntbl outer | ldi 0 | dyntbllookup | transpose 5 | there:";
      return playing(game, { channel, data: ".table outer | entry there" }).run(1).keys;
    },
    [44],
    [39],
  ],
  commands: [(game) => new Rig({ game }).send(command(Op.mute, [1])).run(1).driver.players[0].muted, true, false],
  layersInVoice: [
    (game) => {
      const { bytes, driver } = new Rig({ game });
      const { address } = driver.heapMap().regions.find(({ name }) => name === "voices");
      return bytes.indexOf(0xff, address) - address;
    },
    0x40,
    0x44,
  ],
  sampleCacheEntries: [
    (game) => {
      const { problemCodes, log } = preloading(game, 33);
      return problemCodes.length + log.refused.length;
    },
    1,
    0,
  ],
  checksSampleCacheEntries: [(game) => preloading(game, 130).log.refused.length, 0, 2],
  loadsFromRam: [
    (game) => {
      const sequences = [{ source: song(), medium: Medium.RamUnloaded, address: 0x80100000 }];
      const rig = new Rig({ game, sequences });
      rig.bytes.set(scenario({ game }).cart[0].bytes, 0x100000);
      return rig.run(1).keys;
    },
    "bad-table",
    [39],
  ],
  sparesStoppedFont: [
    // Both cached fonts have been stopped, font 1 last, when a third is needed.
    (game) => {
      const sequences = range(3, (font) => ({ source: "delay 999 | end", fonts: [font] }));
      const rig = new Rig({ game, sequences, fonts: [{}, {}, {}] }).send(send.play(1, 1)).run(1);
      const { evicted } = rig.send(send.stop(0), send.stop(1), send.play(0, 2)).run(1).log;
      return evicted.filter(({ kind }) => kind === "font").map(({ id }) => id);
    },
    [1],
    [0],
  ],
  allowsNoFont: [
    (game) => new Rig({ game, sequences: [{ source: song(), fonts: [] }] }).run(1).driver.players[0].enabled,
    false,
    true,
  ],
  zeroDelayYields: [
    (game) =>
      [{ layer: "ldelay 0 | ldelay 0 | notedv C4, 9, 99" }, { channel: "cdelay 0" }].flatMap((parts) =>
        ticksOf(game, parts),
      ),
    [2, 1],
    [0, 0],
  ],
  capsTotalTempo: [
    // What is over the highest tempo builds up, and is still played out after the tempo has dropped.
    (game) => {
      const rig = new Rig({ game }).run(1).send(send.setTempoOffset(0, 100)).run(2);
      const before = rig.driver.players[0].tick;
      return rig.send(send.setTempoOffset(0, -224)).run(2).driver.players[0].tick - before;
    },
    2,
    0,
  ],
  fadesWhileSkipping: [
    (game) => {
      const sequences = ["volmode 1, 100 | vol 127 | volmode 2, 100 | delay 999 | end"];
      return new Rig({ game, sequences, commands: [send.playFrom(0, 0, 200)] }).run(1).driver.players[0].enabled;
    },
    false,
    true,
  ],
  fadingPlayerCannotChain: [
    // Majora's Mask runs the unread 1 as `testchan 1`.
    (game) => {
      const sequences = ["delay 12 | runseq 0xFF, 1 | delay 99 | end", song()];
      return new Rig({ game, sequences }).run(1).send(send.stop(0, 90)).run(9).driver.players[0].sequence;
    },
    1,
    0,
  ],
  decayingNotesHavePriority: [
    (game) => {
      const parts = { channel: "releaserate 1 | notepri 0x33", layer: "notedv 1, 3, 99 | ldelay 3 | notedv 2, 99, 99" };
      return playing(game, parts, { spec: { notes: 1 } }).run(4).log.dropped;
    },
    [],
    [2],
  ],
  cutOffReleasesFont: [
    // The note is another player's.
    (game) => {
      const sequences = [song({ channel: "releaserate 1", layer: "notedv C4, 6, 99 | ldelay 999" }), "delay 999 | end"];
      return new Rig({ game, sequences }).send(send.play(1, 1)).run(4).send(send.stop(1)).run(2).driver.activeVoices();
    },
    0,
    1,
  ],
  heldStereoMask: [
    (game) =>
      playing(game, { layer: "stereo 0x0C | notedv C4, 99, 99" }).run(2).driver.voices.at(-1).sampleStates[0]
        .inversions,
    3,
    0,
  ],
  residentCodecWaitsForLoad: [
    (game) => new Rig({ game, fonts: [{ font: fontOf(testSample({ codec: "pcm16-in-memory" })) }] }).run(1).keys,
    [],
    [39],
  ],
  codecMask: [
    // With its top bit set, the codec is still ADPCM only in Majora's Mask.
    (game) => {
      const rig = new Rig({ game }).run(1);
      const { source } = rig.driver.voices.at(-1);
      rig.bytes[Buffer.from(rig.bytes.buffer).readUInt32BE(source & 0xffffff) & 0xffffff] |= 0x80;
      return rig.run(1).commands("ADPCM").length > 0;
    },
    false,
    true,
  ],
  hasSustainLoops: [
    (game) => {
      const fonts = [{ font: fontOf(testSample({ length: 2048, loop: { start: 256, end: 1024, count: 2 } })) }];
      const rig = playing(game, { channel: "releaserate 1", layer: "notedv C4, 30, 99" }, { fonts });
      return [rig.run(9).driver.activeVoices(), rig.run(11).driver.activeVoices()];
    },
    [1, 1],
    [1, 0],
  ],
  hasSurround: [
    (game) => {
      const mixes = (...sent) =>
        playing(game, { channel: "pan 64" })
          .send(...sent)
          .run(2)
          .driver.voices.at(-1).sampleStates[0].left;
      return Math.round(mixes(command(Op.outputMode, [], 0)) / mixes(command(Op.outputMode, [], 4)));
    },
    1,
    2,
  ],
  emitsEmptyClears: [
    // The sample ends exactly where a tick does.
    (game) => {
      const fonts = [{ font: fontOf(testSample({ length: 184 })) }];
      return new Rig({ game, fonts })
        .run(1)
        .commands("CLEARBUFF")
        .filter((line) => line.endsWith("bytes=0")).length;
    },
    1,
    0,
  ],
  distortionOpcodes: [(game) => playing(game, { channel: "samplebook 3" }).run(2).keys, "bad-operand", [39]],
  cpuDownsamplesReverb: [
    (game) => withReverbs(game, { downsampleRate: 2 }).run(4).commands("INTERL ").length > 0,
    false,
    true,
  ],
  mixesIntoReverbFirst: [
    (game) => {
      const commands = withReverbs(game, { mixIntoReverb: 1, mixGain: 0x1234 }, {}).run(1).commands();
      return (
        commands.findIndex((line) => line.includes("0x1234")) <
        commands.findIndex((line) => line.startsWith("SAVEBUFF"))
      );
    },
    false,
    true,
  ],
  shortestReverbWindow: [
    (game) => {
      const ringBytes = (windowSize) =>
        withReverbs(game, { windowSize })
          .driver.heapMap()
          .regions.find(({ name }) => name === "reverbs").size;
      return ringBytes(4) - ringBytes(3);
    },
    256,
    0,
  ],
};

/** These decide addresses, commands or samples that only the original can vouch for: a capture of each game that does. */
const IN_CAPTURES = {
  sizes: ["one-note", "one-note"],
  channelLayout: ["one-note", "one-note"],
  listSize: ["one-note", "one-note"],
  dmemBase: ["one-note", "one-note"],
  drawRandom: ["random", "random"],
  bandFilter: ["gain-and-filter", "gain-and-filter"],
};

function outcomeOf(watch, game) {
  try {
    return watch(game);
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.code;
  }
}

/** Runs `work` while the game has the other game's value of the field. */
function flipped(game, field, work) {
  const own = GAMES[game][field];
  GAMES[game][field] = GAMES[game === "oot" ? "mm" : "oot"][field];
  try {
    return work();
  } finally {
    GAMES[game][field] = own;
  }
}

describe.each(["oot", "mm"])("%s differs in", (game) => {
  const column = game === "oot" ? 0 : 1;

  it.each(Object.entries(DIFFERENCES))("%s", (field, [watch, ...expected]) => {
    expect(outcomeOf(watch, game)).toEqual(expected[column]);
    expect(flipped(game, field, () => outcomeOf(watch, game))).not.toEqual(expected[column]);
  });

  it.each(Object.entries(IN_CAPTURES))("%s, which a capture shows", (field, captures) => {
    const { difference } = flipped(game, field, () =>
      complete(verifyCapture(fixtureFiles(`${game}/${captures[column]}`))),
    );
    expect(difference).toBeDefined();
  });
});

it("has a test for every field in which the games differ", () => {
  const differing = Object.keys(GAMES.oot).filter((field) => !isDeepStrictEqual(GAMES.oot[field], GAMES.mm[field]));
  const titles = ["id", "name", "version"];
  expect(differing.sort()).toEqual([...titles, ...Object.keys(DIFFERENCES), ...Object.keys(IN_CAPTURES)].sort());
});
