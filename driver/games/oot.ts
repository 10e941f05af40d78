import { Opcode } from "../../rsp/encoding.js";
import { CHANNEL_COMMANDS } from "../commands/channel-commands.js";
import { GLOBAL_COMMANDS, replacementCommands } from "../commands/global-commands.js";
import { PLAYER_COMMANDS } from "../commands/player-commands.js";
import { f32 } from "../cpu.js";
import { randomPitchInstruction } from "../script/channel-control-instructions.js";
import { dialectWith } from "../script/dialect.js";
import { HIGH_PASS, LOW_PASS } from "../synthesis/filter.js";
import type { Game } from "./game.js";
import { diffuse, muffled, ROOM, reverb, SLIGHT, specMaker, swirling } from "./spec-parts.js";

const spec = specMaker({
  sampleRate: 32000,
  retracesPerTask: 1,
  notes: 24,
  players: 4,
  shortDmaSize: 0x300,
  longDmaSize: 0x200,
  caches: {
    persistentSequences: 0x7f0,
    persistentFonts: 0xe00,
    persistentSampleBanks: 0,
    temporarySequences: 0x3800,
    temporaryFonts: 0x2880,
    temporarySampleBanks: 0,
    persistentSamples: 0,
    temporarySamples: 0,
  },
});

const HALL = muffled(0x38, 0x2800, 7);
const SWIRL = swirling(2, 0x5000);
const LONE_SONG = { persistentSequences: 0, persistentFonts: 0, temporarySequences: 0x4000, temporaryFonts: 0 };

const retraceMs = (stretch: number, rate: number): number => f32(f32(1000 * f32(stretch)) / rate);

/** NTSC 1.2, and NTSC 1.1, whose driver is the same. */
export const OOT: Game = {
  id: "oot",
  version: "oot-1.2",
  name: "Ocarina of Time",
  specs: [
    spec([SLIGHT], { caches: { temporarySequences: 0x4000 } }),
    spec([ROOM]),
    spec([HALL]),
    spec([diffuse(0x40, 0x5000, 7, 0x1800)], { notes: 23 }),
    spec([diffuse(0x40, 0x5c00, 4, 0x2000)], { notes: 23 }),
    spec([diffuse(0x30, 0x6000, 10, 0x1000)]),
    spec([diffuse(0x30, 0x6800, 6, 0x1400)]),
    spec([SWIRL], { notes: 23 }),
    spec([reverb(0x20, 0)]),
    spec([SWIRL], { notes: 23 }),
    spec([ROOM], { notes: 28, players: 3, caches: { temporarySequences: 0x2800 } }),
    spec([], { notes: 28, players: 3, caches: { ...LONE_SONG, persistentFonts: 0x4800 } }),
    spec([], { notes: 28, players: 3, caches: { ...LONE_SONG, temporaryFonts: 0x4800 } }),
    spec([SLIGHT], { notes: 22 }),
    spec([SWIRL], { notes: 22 }),
    spec([SLIGHT], { notes: 16 }),
    spec([SLIGHT], { sampleRate: 22050 }),
    spec([HALL], { caches: { temporarySequences: 0x3600, temporaryFonts: 0x2600 } }),
  ],
  heap: { address: 0x18ee00, size: 0x37f00, initPoolSize: 0xe0e0, permanentPoolSize: 0xbce0 },
  players: 4,
  layers: 64,
  retraceMs: { ntsc: retraceMs(1.00278, 60), pal: retraceMs(1.001521, 50), mpal: retraceMs(0.99276, 60) },
  dialect: dialectWith({ channel: [randomPitchInstruction(0xbd)] }),
  commands: {
    channel: CHANNEL_COMMANDS,
    player: PLAYER_COMMANDS,
    global: { ...GLOBAL_COMMANDS, ...replacementCommands(0) },
    firstUnaddressedOp: 0xf0,
  },

  sizes: { voice: 0xe0, voiceHead: 0x20, synthesisBuffers: 0x1e0, filterInVoice: 0x60, filterIsPointer: false },
  layersInVoice: 0x40,
  channelLayout: {
    stride: 0xe0,
    voiceLists: 0x84,
    runs: {
      settings: 0,
      modulation: 0x10,
      levels: 0x28,
      instrument: 0x48,
      script: 0x60,
      release: 0x7c,
      envelope: 0x80,
      ports: 0xc4,
      filter: 0xcc,
    },
  },
  listSize: { perVoice: 16, perReverb: 24, spare: 320 },
  sampleCacheEntries: 32,
  checksSampleCacheEntries: false,
  loadsFromRam: false,
  sparesStoppedFont: false,
  allowsNoFont: false,

  zeroDelayYields: true,
  capsTotalTempo: false,
  fadesWhileSkipping: true,
  fadingPlayerCannotChain: false,
  // Original: AudioThread_NextRandom
  drawRandom(state) {
    state.drawn = (Math.imul(state.count + 0x1234567, state.drawn + state.retraces) + state.frameValue) | 0;
    return state.drawn;
  },

  decayingNotesHavePriority: false,
  cutOffReleasesFont: true,
  heldStereoMask: 0xff,
  residentCodecWaitsForLoad: true,

  dmemBase: 0x3c0,
  codecMask: 0xf,
  hasSustainLoops: false,
  hasSurround: false,
  emitsEmptyClears: true,
  keepsStaleSkipBytes: false,
  distortionOpcodes: [Opcode.Multiply, "crash"],
  bandFilter: (lowPass, highPass) =>
    LOW_PASS[lowPass].map((tap, i) => Math.trunc((tap + HIGH_PASS[highPass - 1][i]) / 2)),

  cpuDownsamplesReverb: true,
  mixesIntoReverbFirst: false,
  leaksInMono: false,
  shortestReverbWindow: 0,
};

/** NTSC 1.0, and the GameCube and iQue versions, which lack the later fixes. */
export const OOT_1_0: Game = {
  ...OOT,
  version: "oot-1.0",
  cutOffReleasesFont: false,
  keepsStaleSkipBytes: true,
  leaksInMono: true,
};

/** PAL 1.0 and 1.1 on the N64. */
export const OOT_PAL: Game = {
  ...OOT,
  version: "oot-pal",
  assumedTv: "pal",
  listSize: { ...OOT.listSize, spare: 448 },
};
