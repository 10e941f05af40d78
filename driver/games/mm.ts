// Majora's Mask, as in the US release.

import { Opcode } from "../../rsp/encoding.js";
import { f32 } from "../cpu.js";
import { dialectWith } from "../script/dialect.js";
import { BAND_PASS, BAND_STOP, FILTER_TAPS } from "../synthesis/filter.js";
import type { Game } from "./game.js";
import { MM_COMMANDS } from "./mm-commands.js";
import { MM_INSTRUCTIONS } from "./mm-instructions.js";
import { diffuse, muffled, ROOM, SLIGHT, specMaker, swirling } from "./spec-parts.js";

const spec = specMaker({
  sampleRate: 32000,
  retracesPerTask: 1,
  notes: 24,
  players: 5,
  shortDmaSize: 0x500,
  longDmaSize: 0x200,
  caches: {
    persistentSequences: 0xaf0,
    persistentFonts: 0x2d80,
    persistentSampleBanks: 0,
    temporarySequences: 0x4100,
    temporaryFonts: 0x2d00,
    temporarySampleBanks: 0,
    persistentSamples: 0,
    temporarySamples: 0xdc800,
  },
});

/** Long enough for the game to change it live to what each scene needs. */
const ADJUSTABLE = muffled(0x50, 0x1800, 11);

/** Deliberate: the number of the pair is not multiplied by 8, so most filters are made of two neighbours' halves. */
function bandFilter(lowPass: number, highPass: number): readonly number[] | null {
  if (lowPass === highPass) return null;
  const [lower, upper] = [Math.min(lowPass, highPass), Math.max(lowPass, highPass)];
  const pair = ((lower - 1) * (30 - lower)) / 2 + upper - lower - 1;
  return (lowPass < highPass ? BAND_STOP : BAND_PASS).slice(pair, pair + FILTER_TAPS);
}

export const MM: Game = {
  id: "mm",
  version: "mm-us",
  name: "Majora's Mask",
  specs: [
    ...Array.from({ length: 10 }, () => spec([ADJUSTABLE])),
    spec([ROOM], { notes: 28, players: 3, caches: { temporarySequences: 0x2800 } }),
    spec([ROOM], { notes: 28, players: 3 }),
    spec([ROOM], { notes: 28, caches: { temporarySamples: 0xcc800 } }),
    spec([diffuse(0x30, 0x6800, 6, 0x1400), swirling(2, 0x6000)]),
    spec([ROOM, diffuse(0x40, 0x5000, 7, 0x1800)]),
    spec([ADJUSTABLE], { caches: { temporarySequences: 0x4000 } }),
    spec([SLIGHT], { notes: 22 }),
    spec([swirling(1, 0x5000)], { notes: 22 }),
    spec([SLIGHT], { notes: 16 }),
    spec([SLIGHT], { sampleRate: 22050 }),
    spec([muffled(0x38, 0x2800, 7)], { caches: { temporarySequences: 0x3600, temporaryFonts: 0x2600 } }),
  ],
  heap: { address: 0x200000, size: 0x137f00, initPoolSize: 0x1c050, permanentPoolSize: 0x19bd0 },
  players: 5,
  layers: 80,
  retraceMs: { ntsc: f32(16.713), pal: f32(20.03042), mpal: f32(16.546) },
  dialect: dialectWith(MM_INSTRUCTIONS),
  commands: MM_COMMANDS,

  sizes: { voice: 0xf8, voiceHead: 0x24, synthesisBuffers: 0x2e0, filterInVoice: 0x64, filterIsPointer: true },
  layersInVoice: 0x44,
  channelLayout: {
    stride: 0xf0,
    voiceLists: 0x88,
    runs: {
      settings: 0,
      surround: 0x10,
      index: 0x11,
      modulation: 0x12,
      levels: 0x2c,
      instrument: 0x4c,
      script: 0x64,
      release: 0x80,
      envelope: 0x84,
      ports: 0xc8,
      sharedState: 0xd0,
      filter: 0xd4,
      sampleStart: 0xdc,
    },
  },
  listSize: { perVoice: 20, perReverb: 30, spare: 800 },
  sampleCacheEntries: 128,
  checksSampleCacheEntries: true,
  loadsFromRam: true,
  sparesStoppedFont: true,
  allowsNoFont: true,

  zeroDelayYields: false,
  capsTotalTempo: true,
  fadesWhileSkipping: false,
  fadingPlayerCannotChain: true,
  // Original: AudioThread_NextRandom
  drawRandom(state) {
    const mixed = Math.imul(state.retraces + state.drawn + state.count, state.frameValue + 0x1234567);
    state.drawn = ((mixed & 1) + (mixed << 1) + state.countAtLastDraw) | 0;
    state.countAtLastDraw = state.count;
    return state.drawn;
  },

  decayingNotesHavePriority: true,
  cutOffReleasesFont: false,
  heldStereoMask: 0x30,
  residentCodecWaitsForLoad: false,

  dmemBase: 0x3b0,
  codecMask: 0x7,
  hasSustainLoops: true,
  hasSurround: true,
  emitsEmptyClears: false,
  keepsStaleSkipBytes: false,
  distortionOpcodes: ["none", Opcode.Probe],
  bandFilter,

  cpuDownsamplesReverb: false,
  mixesIntoReverbFirst: true,
  leaksInMono: false,
  shortestReverbWindow: 4,
};
