// The instruments and drum kits of the games' fonts. Their envelopes are simplified to an attack and a fade.

import type { SampleId } from "./samples.js";

export interface Articulation {
  /** The decay index. */
  release: number;
  /** Seconds in which a note comes in. */
  attack?: number;
  /** Seconds in which a held note then fades out. */
  fade?: number;
}

export interface GameInstrument extends Articulation {
  /** By default that of its normal sample. */
  name?: string;
  normal: SampleId;
  /** The sample, and the lowest note that plays the normal one. */
  low?: readonly [SampleId, number];
  /** The sample, and the highest note that plays the normal one. */
  high?: readonly [SampleId, number];
  /** In semitones. */
  transpose?: number;
}

const STRINGS = { low: ["stringsLow", 30], normal: "strings", high: ["stringsHigh", 40] } as const;
const PIANO = { low: ["pianoLow", 24], normal: "piano", high: ["pianoHigh", 44] } as const;

export const GAME_INSTRUMENTS: Readonly<Record<string, GameInstrument>> = {
  piccolo: { normal: "piccolo", release: 239 },
  ocarina: { normal: "ocarina", release: 236 },
  oboe: { normal: "oboe", release: 239 },
  bassoon: { normal: "bassoon", release: 239 },
  englishHorn: { low: ["bassoon", 42], normal: "englishHorn", release: 239 },
  clarinet: { normal: "clarinet", release: 239 },
  duduk: { normal: "duduk", release: 246 },
  shehnai: { normal: "shehnai", release: 248 },
  saxophone: { low: ["saxophoneLow", 40], normal: "saxophone", release: 239 },
  bandoneon: { normal: "bandoneon", release: 245 },
  harmonica: { normal: "harmonica", release: 246 },
  pipeOrgan: { normal: "pipeOrgan", high: ["pipeOrganHigh", 50], release: 211 },
  organ: { normal: "electricOrgan", release: 248 },

  horn: { normal: "horn", release: 239 },
  trumpet: { normal: "trumpet", release: 239 },
  mutedTrumpet: { normal: "mutedTrumpet", release: 248 },
  trombone: { normal: "trombone", release: 239 },
  tuba: { normal: "tuba", release: 239 },

  strings: { ...STRINGS, release: 235 },
  slowStrings: { ...STRINGS, name: "Slow strings", release: 235, attack: 0.2 },
  violin: { normal: "violin", release: 246 },
  synthStrings: { normal: "synthStrings", release: 235 },
  slowSynthStrings: { normal: "synthStringsSlow", release: 117 },

  women: { normal: "femaleChoir", high: ["femaleChoirHigh", 45], release: 211, attack: 0.09 },
  men: { low: ["maleChoirLow", 35], normal: "maleChoir", release: 186 },
  singer: { normal: "singer", release: 248, attack: 0.03 },
  goronChild: { normal: "goronChild", release: 248 },
  giants: { normal: "giants", release: 248 },
  prayers: { low: ["prayerLow", 45], normal: "prayer", release: 235 },
  longPrayer: { normal: "prayerLong", release: 235 },
  chant: { normal: "chant", release: 223 },
  fluteChant: { low: ["fluteChantLow", 27], normal: "fluteChant", high: ["fluteChantHigh", 42], release: 235 },

  harp: { normal: "harp", high: ["harpHigh", 47], release: 211 },
  pizzicato: { normal: "pizzicato", high: ["pizzicatoHigh", 43], release: 225 },
  guitar: { normal: "nylonGuitar", high: ["nylonGuitarHigh", 45], release: 234 },
  steelGuitar: { normal: "steelGuitar", high: ["steelGuitarHigh", 59], release: 234, fade: 1.75 },
  electricGuitar: {
    low: ["electricGuitarLow", 29],
    normal: "electricGuitar",
    high: ["electricGuitarHigh", 48],
    release: 242,
    fade: 1.75,
  },
  swellGuitar: { name: "Swelling guitar", normal: "electricGuitarHigh", transpose: 12, release: 180, attack: 0.13 },
  mutedGuitar: { normal: "mutedGuitar", release: 223 },
  bouzouki: { low: ["bouzoukiLow", 34], normal: "bouzouki", release: 174, fade: 1.25 },
  banjo: { low: ["banjoLow", 41], normal: "banjo", release: 239 },
  sitar: { normal: "sitar", release: 248 },
  bass: { normal: "acousticBass", release: 246 },
  fretless: { normal: "fretlessBass", release: 238, fade: 1.7 },
  synthBass: { normal: "synthBass", release: 113, fade: 1.7 },

  piano: { ...PIANO, release: 186, fade: 1.5 },
  pedalPiano: { ...PIANO, release: 93 },
  rhodes: { low: ["electricPianoLow", 43], normal: "electricPiano", release: 215, fade: 1.8 },
  harpsichord: { normal: "harpsichord", release: 227 },
  glockenspiel: { normal: "glockenspiel", release: 117, fade: 1 },
  marimba: { normal: "marimba", high: ["marimbaHigh", 50], release: 239 },
  bassMarimba: { normal: "bassMarimba", release: 215, fade: 0.75 },
  steelDrum: { normal: "steelDrum", high: ["steelDrumHigh", 51], release: 217, fade: 1 },
  bell: { normal: "churchBell", release: 248 },
  timpani: { normal: "timpani", release: 242 },

  fantasia: { normal: "fantasia", release: 117, fade: 1.8 },
  voicePad: { normal: "voicePad", release: 103 },
  enigmatic: { normal: "enigmatic", release: 93, attack: 0.3 },
  iceland: { normal: "iceland", release: 105 },
  elves: { normal: "elves", release: 248 },
  spaceosphere: { normal: "spaceosphere", release: 93 },
  mysticPad: { normal: "mysticPad", release: 248 },
  droneAndShine: { name: "Lore drone and shine", normal: "loreDrone", high: ["shine", 50], release: 105 },
  ominous: { normal: "ominousDrone", release: 113 },
  danger: { normal: "danger", release: 103 },

  brush: { normal: "brushSnare", release: 93 },
  surdo: { normal: "surdo", release: 98 },
  rawhide: { normal: "rawhideDrum", release: 244 },
  djembe: { low: ["djembeOpen", 20], normal: "djembeSlap", high: ["djembeMute", 20], release: 231 },
  congaAndSlap: { name: "Conga", low: ["congaMute", 28], normal: "congaSlap", release: 248 },
  congas: { name: "Conga", low: ["congasOpen", 39], normal: "congasMute", release: 248 },
  bentConga: { normal: "bentConga", release: 248 },
  udu: { normal: "udu", high: ["uduHigh", 50], release: 248 },
  tabla: { normal: "tabla", release: 82 },
  cuica: { low: ["cuicaOpen", 16], normal: "cuicaMute", release: 248 },
  tambourine: {
    name: "Pandeiro and tambourine",
    low: ["pandeiroTap", 27],
    normal: "pandeiroSlap",
    high: ["tambourine", 28],
    release: 180,
  },
  reverbHiHat: { normal: "reverbHiHat", release: 231 },
  cymbals: { low: ["japaneseCymbalLow", 36], normal: "japaneseCymbal", high: ["japaneseCymbalHigh", 47], release: 113 },
  gongAndChimes: { name: "Gong and bar chimes", low: ["gong", 34], normal: "barChimes", release: 108 },
  smallGong: { normal: "smallGong", release: 225 },
  sleighBells: { normal: "sleighBells", release: 211 },
  bamboo: { normal: "bambooChimes", release: 117 },
  cowbell: { normal: "cowbell", release: 248 },
  clap: { normal: "clap", release: 248 },
  metalHit: { normal: "metalHit", release: 167 },
  pitHit: { normal: "pitHit", release: 117 },
  highQ: { normal: "highQ", release: 248 },

  wind: { normal: "eerieWind", release: 248 },
  ancientWind: { normal: "ancientWind", release: 180 },
  ancientRoar: { normal: "ancientRoar", release: 180 },
  roar: { normal: "crunchRoar", release: 180 },
  metalGrind: { normal: "metalGrind", release: 105, attack: 0.2 },
  rain: { normal: "tunnelRain", release: 248 },
  birds: { low: ["birdLow", 40], normal: "bird", release: 241 },
  effect: { normal: "shortEffect", release: 235 },
};

/** The drums from `first` to the next run: one sample, whose `tuning` in semitones rises by one for each drum. */
type DrumRun = readonly [first: number, sample: SampleId, tuning: number, pan: number];

export interface GameKit extends Articulation {
  runs: readonly DrumRun[];
  /** By default 64. */
  drums?: number;
}

const ORCHESTRA: GameKit = {
  release: 242,
  runs: [
    [0, "bassDrum", -16.49, 18],
    [16, "orchestraSnare", 0, 50],
    [18, "orchestraSnareRoll", 1, 54],
    [21, "crash", -7, 28],
    [33, "timpani", -18, 74],
  ],
};

const BAND: readonly DrumRun[] = [
  [16, "shaker", -1, 54],
  [18, "snare", -2, 53],
  [23, "hiHat", 0, 123],
  [25, "ride", -13, 11],
];

export const GAME_KITS = {
  orchestra: ORCHESTRA,
  shortOrchestra: { ...ORCHESTRA, drums: 44 },
  band: { release: 180, runs: [[0, "kick", -21.45, 64], ...BAND] },
  bandWithBassDrum: { release: 180, runs: [[0, "bassDrum", -20.49, 64], ...BAND] },
  tambourine: {
    release: 180,
    runs: [
      [0, "pandeiroTap", -26, 59],
      [27, "pandeiroSlap", 0, 71],
      [29, "tambourine", 0, 75],
    ],
  },
  congas: {
    release: 233,
    runs: [
      [0, "congaMute", -27, 31],
      [21, "congaOpen", -18, 46],
      [40, "congaSlap", 4.55, 79],
      [60, "cabasa", 0, 108],
    ],
  },
  gong: {
    release: 108,
    runs: [
      [0, "gong", -20, 19],
      [34, "barChimes", -16.98, 106],
    ],
  },
  tripHop: {
    release: 248,
    runs: [
      [0, "tripHopKick", -15, 64],
      [17, "tripHopSnare", 0, 64],
    ],
  },
  luteAndTambourine: {
    release: 248,
    runs: [
      [0, "luteAndTambourineLow", -20, 64],
      [17, "luteAndTambourine", -5, 64],
    ],
  },
  effects: { release: 235, drums: 16, runs: [[0, "shortEffect", -12, 64]] },
} satisfies Record<string, GameKit>;
