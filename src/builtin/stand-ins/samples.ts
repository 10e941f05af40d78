// The samples of the games' music fonts. docs/stand-ins.md credits the lists that the facts come from.

import type { GameId } from "../../../driver/index.js";
import type { SoundName } from "../synthesis/stand-in-sounds.js";

/** The fields of `GameSample`. The last is left out where it equals the one before. */
type Row = readonly [
  name: string,
  standIn: SoundName,
  address: Partial<Record<GameId, number>>,
  extent: readonly number[],
  tuning: number,
  naturalTuning?: number,
];

const ROWS = {
  // Woodwinds and reeds
  piccolo: ["Piccolo", "flute", { oot: 0x108690, mm: 0x286000 }, [30397, 32069], -19, -31],
  ocarina: ["Ocarina", "ocarina", { oot: 0x0fad40, mm: 0x2786b0 }, [15067, 22948], -8, -20],
  oboe: ["Oboe", "oboe", { oot: 0x33a980, mm: 0x4264c0 }, [5787, 8456], -16],
  bassoon: ["Bassoon", "bassoon", { oot: 0x33bc30, mm: 0x43e560 }, [6335, 9533], 15],
  englishHorn: ["English horn", "oboe", { mm: 0x4e60a0 }, [1584, 2384], -9],
  clarinet: ["Clarinet", "clarinet", { oot: 0x397a60, mm: 0x4ec650 }, [3452, 5408], -12],
  duduk: ["Duduk", "duduk", { oot: 0x4428b0 }, [17103, 21951], -14],
  shehnai: ["Shehnai", "shehnai", { mm: 0x4ed240 }, [12129, 16352], 3],
  saxophoneLow: ["Tenor saxophone", "saxophone", { mm: 0x3ef2c0 }, [5630, 9408], 3],
  saxophone: ["Tenor saxophone", "saxophone", { mm: 0x3f0780 }, [5830, 11942], -4],
  bandoneon: ["Bandoneon", "bandoneon", { oot: 0x0fdfc0, mm: 0x27b930 }, [17101, 32366], 0, -12],
  harmonica: ["Harmonica", "harmonica", { oot: 0x32ca00, mm: 0x435820 }, [4110, 15748], -8],
  pipeOrgan: ["Pipe organ", "pipeOrgan", { oot: 0x343870 }, [15104, 71862], 0],
  pipeOrganHigh: ["Pipe organ", "pipeOrgan", { oot: 0x34d670 }, [5681, 29819], -12],
  electricOrgan: ["Electric organ", "electricOrgan", { mm: 0x480600 }, [11936, 21862], -8],
  // Brass
  horn: ["French horn", "horn", { oot: 0x351810, mm: 0x427770 }, [19408, 55209], 0],
  trumpet: ["Trumpet", "trumpet", { oot: 0x2f9a90, mm: 0x42f0d0 }, [22765, 25395], -12],
  mutedTrumpet: ["Muted trumpet", "mutedTrumpet", { mm: 0x29a8f0 }, [8876, 12010], 0.55],
  trombone: ["Trombone", "trombone", { oot: 0x2fd270, mm: 0x3f43c0 }, [16022, 34693], -7],
  tuba: ["Tuba", "tuba", { oot: 0x301ec0, mm: 0x4328b0 }, [9896, 21545], 20],
  // Bowed strings
  stringsLow: ["Strings", "strings", { oot: 0x31f640, mm: 0x419100 }, [16882, 36435], 24],
  strings: ["Strings", "strings", { oot: 0x324660, mm: 0x41e120 }, [9946, 32149], 4],
  stringsHigh: ["Strings", "strings", { oot: 0x328d10, mm: 0x4227d0 }, [9682, 27693], -8],
  violin: ["Violin", "violin", { oot: 0x3e3f80, mm: 0x40a1a0 }, [19205, 29315], -9],
  synthStrings: ["Synth strings", "synthStrings", { oot: 0x4377e0 }, [20808, 80438], 0],
  synthStringsSlow: ["Synth strings", "synthStrings", { mm: 0x478c20 }, [14507, 55427], -6.45],
  // Voices
  femaleChoir: ["Female choir", "femaleChoir", { oot: 0x2dff40, mm: 0x3c0f20 }, [28285, 53120], -11.45],
  femaleChoirHigh: ["Female choir", "femaleChoir", { oot: 0x2e7410, mm: 0x3c83f0 }, [27181, 59237], -17.45],
  maleChoirLow: ["Male choir", "maleChoir", { oot: 0x2af020, mm: 0x483620 }, [21550, 38000], -0.45],
  maleChoir: ["Male choir", "maleChoir", { oot: 0x2b43b0, mm: 0x4889b0 }, [18646, 41218], -6.45],
  singer: ["Malon and Lulu's voice", "voice", { oot: 0x106c20, mm: 0x284590 }, [7536, 11988], -14.45],
  goronChild: ["Goron child's voice", "voice", { mm: 0x2b82e0 }, [19135, 23717], -11],
  giants: ["Giants' voice", "maleChoir", { mm: 0x2bb710 }, [12964, 37096], -0.45],
  prayerLow: ["Prayer", "voice", { oot: 0x35d100 }, [], 0],
  prayer: ["Prayer", "voice", { oot: 0x365db0 }, [], -12, 0],
  prayerLong: ["Prayer", "voice", { oot: 0x36c840 }, [100320], -36, -12],
  chant: ["Chant", "voice", { mm: 0x49bf60 }, [69216], -24, -12],
  fluteChantLow: ["Flute chant", "flute", { oot: 0x3d1980 }, [], 20, -12],
  fluteChant: ["Flute chant", "flute", { oot: 0x3d2840 }, [], 4, -12],
  fluteChantHigh: ["Flute chant", "flute", { oot: 0x3d37a0 }, [], -8, -12],
  // Plucked strings
  harp: ["Harp", "harp", { oot: 0x2ef650, mm: 0x3d0630 }, [19044, 27578], -4.98],
  harpHigh: ["Harp", "harp", { oot: 0x1026f0, mm: 0x280060 }, [23626, 31472], -16.98],
  pizzicato: ["Pizzicato strings", "pizzicato", { oot: 0x33d130, mm: 0x43fa60 }, [22029, 23065], 13],
  pizzicatoHigh: ["Pizzicato strings", "pizzicato", { oot: 0x3403f0, mm: 0x442d20 }, [21998, 23852], -10],
  nylonGuitar: ["Nylon guitar", "nylonGuitar", { oot: 0x32ecb0, mm: 0x437ad0 }, [21110, 29276], 4],
  nylonGuitarHigh: ["Nylon guitar", "nylonGuitar", { oot: 0x332d10, mm: 0x43bb30 }, [16035, 19171], -15],
  steelGuitar: ["Steel guitar", "steelGuitar", { mm: 0x295040 }, [39459, 40333], -2, 10],
  steelGuitarHigh: ["Steel guitar", "steelGuitar", { mm: 0x3f21d0 }, [9865, 10737], -26, -14],
  electricGuitarLow: ["Electric guitar", "electricGuitar", { oot: 0x3dd710, mm: 0x517a50 }, [14634, 18107], 15.02],
  electricGuitar: ["Electric guitar", "electricGuitar", { oot: 0x3dfef0, mm: 0x51a230 }, [13870, 15341], 0.02],
  electricGuitarHigh: ["Electric guitar", "electricGuitar", { oot: 0x3e20b0, mm: 0x51c3f0 }, [12803, 13987], -18.98],
  mutedGuitar: ["Muted guitar", "mutedGuitar", { mm: 0x4728f0 }, [9600], 8],
  bouzoukiLow: ["Bouzouki", "bouzouki", { oot: 0x3ac3b0, mm: 0x4b6610 }, [19394, 24925], 10],
  bouzouki: ["Bouzouki", "bouzouki", { oot: 0x3afa80, mm: 0x4b9ce0 }, [28257, 33032], -2],
  banjoLow: ["Banjo", "banjo", { oot: 0x3edfb0, mm: 0x4f3440 }, [20130, 21000], 10],
  banjo: ["Banjo", "banjo", { oot: 0x3f0df0, mm: 0x4f6280 }, [17292, 18452], 3],
  sitar: ["Sitar", "sitar", { mm: 0x4ef640 }, [20855, 28165], 3.02],
  acousticBass: ["Acoustic bass", "acousticBass", { oot: 0x359170, mm: 0x4461a0 }, [24064, 25236], 15.02],
  fretlessBass: ["Fretless bass", "fretlessBass", { mm: 0x2b6570 }, [11891, 13367], 19.02],
  synthBass: ["Synth bass", "synthBass", { mm: 0x4b4940 }, [2732, 13082], 0, 24],
  // Keyboards and tuned percussion
  pianoLow: ["Piano", "piano", { oot: 0x2c8510, mm: 0x3f9010 }, [47434, 55394], 14.55],
  piano: ["Piano", "piano", { oot: 0x2cfee0, mm: 0x4009e0 }, [50130, 69011], 0],
  pianoHigh: ["Piano", "piano", { oot: 0x2d96a0, mm: 0x2afcd0 }, [41954, 47587], -12],
  electricPianoLow: ["Electric piano", "electricPiano", { mm: 0x45d9d0 }, [20537, 21377], 5.55],
  electricPiano: ["Electric piano", "electricPiano", { mm: 0x4608e0 }, [28487, 29341], -12],
  harpsichord: ["Harpsichord", "harpsichord", { oot: 0x398650, mm: 0x4deb10 }, [52400, 53462], 5, -7],
  glockenspiel: ["Glockenspiel", "glockenspiel", { oot: 0x2f3300, mm: 0x3d42e0 }, [34696, 38000], -11, -23],
  marimba: ["Marimba", "marimba", { oot: 0x39fbe0, mm: 0x513220 }, [13404, 17548], -2],
  marimbaHigh: ["Marimba", "marimba", { oot: 0x3a2280, mm: 0x5158c0 }, [13603, 15237], -14],
  bassMarimba: ["Bass marimba", "marimba", { oot: 0x37a4b0, mm: 0x5412f0 }, [53009], -9.45, 2.55],
  steelDrum: ["Steel drum", "steelDrum", { oot: 0x3f3690, mm: 0x522f10 }, [23642, 34735], 0],
  steelDrumHigh: ["Steel drum", "steelDrum", { oot: 0x3f82f0, mm: 0x527b70 }, [12687, 17682], -14],
  churchBell: ["Church bell", "bell", { oot: 0x3e8000, mm: 0x51e2c0 }, [34720], -6.45],
  timpani: ["Timpani", "timpani", { oot: 0x317260, mm: 0x29c360 }, [45298, 59996], 12],
  // Pads
  fantasia: ["Fantasia", "fantasia", { oot: 0x3a4410, mm: 0x44a130 }, [33133, 58063], -2.98],
  voicePad: ["Voice pad", "voicePad", { oot: 0x3cb570, mm: 0x52a260 }, [23401, 45509], -4.98],
  enigmatic: ["Enigmatic pad", "voicePad", { oot: 0x3fa9e0 }, [13548, 42205], 5],
  iceland: ["Iceland pad", "brightPad", { mm: 0x4d4230 }, [37689, 76820], -19],
  elves: ["Elves pad", "brightPad", { mm: 0x4e65f0 }, [7165, 43838], -6.45],
  shine: ["Shine", "brightPad", { oot: 0x2a8500 }, [], -24],
  spaceosphere: ["Spaceosphere", "brightPad", { oot: 0x2b9e60 }, [104977], -6.45],
  mysticPad: ["Mystic pad", "drone", { mm: 0x4b0cd0 }, [17068, 27460], -6.45],
  loreDrone: ["Lore drone", "drone", { oot: 0x2a4d40 }, [], 7],
  ominousDrone: ["Ominous drone", "drone", { mm: 0x464970 }, [9593, 44630], -6.45, 5.55],
  danger: ["Danger drone", "drone", { mm: 0x473e10 }, [30430, 35486], -6.45],
  // Drums
  bassDrum: ["Concert bass drum", "bassDrum", { oot: 0x304e30, mm: 0x3d9670 }, [35313], -6.49],
  kick: ["Kick drum", "kick", { mm: 0x40e220 }, [4433], -6.45],
  tripHopKick: ["Trip-hop kick", "kick", { oot: 0x409270 }, [11729], 0],
  orchestraSnare: ["Orchestra snare", "snare", { oot: 0x309bd0, mm: 0x3de410 }, [18001], 0],
  orchestraSnareRoll: ["Orchestra snare roll", "buzzedSnare", { oot: 0x30c360, mm: 0x3e0ba0 }, [18001], 1],
  snare: ["Snare", "snare", { mm: 0x411340 }, [8576], 0],
  tripHopSnare: ["Trip-hop snare", "snare", { oot: 0x40ac40 }, [6417], 0],
  brushSnare: ["Brush snare", "brush", { mm: 0x496610 }, [16928], 0],
  surdo: ["Surdo", "lowDrum", { mm: 0x28a690 }, [18688], -13],
  rawhideDrum: ["Rawhide drum", "lowDrum", { mm: 0x2917a0 }, [25760], -11, -17],
  djembeOpen: ["Djembe", "djembe", { oot: 0x3b4330, mm: 0x4be590 }, [7313], 24, 0],
  djembeSlap: ["Djembe", "slap", { oot: 0x3b5350, mm: 0x4bf5b0 }, [10880], 19, 0],
  djembeMute: ["Djembe", "mutedConga", { oot: 0x3b6b40, mm: 0x4c0da0 }, [6880], 13.02, 0],
  congaMute: ["Muted conga", "mutedConga", { oot: 0x3d45a0, mm: 0x4f8b20 }, [15808], 0, -12],
  congaOpen: ["Open conga", "conga", { oot: 0x3d6860, mm: 0x4fade0 }, [18097], 0, -8],
  congaSlap: ["Conga slap", "slap", { oot: 0x3d9030, mm: 0x4fd5b0 }, [19473], 3.55],
  congasOpen: ["Open conga", "conga", { mm: 0x493e70 }, [9009], 3, -3],
  congasMute: ["Muted conga", "mutedConga", { mm: 0x495240 }, [8992], 0, 3],
  bentConga: ["Bent conga", "bentDrum", { oot: 0x3c7a90, mm: 0x4d1cf0 }, [16928], -12, -18],
  udu: ["Udu", "bentDrum", { mm: 0x48e460 }, [20096], 0],
  uduHigh: ["Udu", "mutedConga", { mm: 0x491090 }, [20864], -19, 0],
  tabla: ["Tabla", "conga", { mm: 0x4aef20 }, [12960], -7],
  cuicaOpen: ["Cuica", "cuica", { oot: 0x3ecc50, mm: 0x53ff90 }, [3921], 13, -8],
  cuicaMute: ["Cuica", "cuica", { oot: 0x3ed4f0, mm: 0x540830 }, [4881], 16.55, -6],
  pandeiroTap: ["Pandeiro", "pandeiro", { oot: 0x335740, mm: 0x28cfa0 }, [15840], 13, -8],
  pandeiroSlap: ["Pandeiro slap", "pandeiroSlap", { oot: 0x337a10, mm: 0x3f3980 }, [4640], 12, 0],
  luteAndTambourineLow: ["Lute and tambourine", "pandeiro", { oot: 0x391fd0 }, [25120], -5],
  luteAndTambourine: ["Lute and tambourine", "pandeiro", { oot: 0x395710 }, [16064], -5],
  // Cymbals and other percussion
  crash: ["Crash cymbal", "crash", { oot: 0x30eaf0, mm: 0x3e3330 }, [61617], 0],
  ride: ["Ride cymbal", "ride", { mm: 0x414c60 }, [31232], 0],
  hiHat: ["Hi-hat", "hiHat", { mm: 0x412620 }, [17408], 0],
  reverbHiHat: ["Reverb hi-hat", "hiHat", { mm: 0x46ab90 }, [25344], -6.45, 12],
  japaneseCymbalLow: ["Japanese cymbal", "smallGong", { mm: 0x501c90 }, [64480], 12, 5],
  japaneseCymbal: ["Japanese cymbal", "smallGong", { mm: 0x2a4740 }, [82609], 0],
  japaneseCymbalHigh: ["Japanese cymbal", "crash", { mm: 0x50aa40 }, [61824], -12, 0],
  gong: ["Gong", "gong", { oot: 0x3b7a60, mm: 0x4c1cc0 }, [56775, 75148], 19, 4],
  smallGong: ["Fu yin gong", "smallGong", { oot: 0x38d230 }, [35328], -2.45],
  tambourine: ["Tambourine", "tambourine", { oot: 0x338450, mm: 0x28f270 }, [16913], 10, 2],
  sleighBells: ["Sleigh bells", "sleighBells", { mm: 0x3ebaa0 }, [25536], -6.45],
  barChimes: ["Bar chimes", "barChimes", { oot: 0x3c1f90, mm: 0x4cc1f0 }, [41408], -11.98, -4.98],
  bambooChimes: ["Bamboo chimes", "bambooChimes", { oot: 0x3c9fd0 }, [11, 9799], 1],
  cabasa: ["Cabasa", "shaker", { oot: 0x3dbb00, mm: 0x500080 }, [6961], 0],
  shaker: ["Shaker", "shaker", { mm: 0x40ebe0 }, [17920], 0],
  cowbell: ["Cowbell", "cowbell", { oot: 0x3dca50, mm: 0x500fd0 }, [5792], -27, -10],
  clap: ["Clap", "clap", { oot: 0x35c900 }, [3633], -12, -4],
  metalHit: ["Metallic hit", "metalHit", { mm: 0x4ab940 }, [24497], -6.45],
  pitHit: ["Pit hit", "boom", { mm: 0x46e340 }, [23244, 31683], -6.45],
  highQ: ["High Q", "zap", { mm: 0x4b0ba0 }, [529], -6.45],
  // Noises
  eerieWind: ["Eerie wind", "wind", { oot: 0x381930, mm: 0x4520d0 }, [1536, 84153], -6.45, 0],
  ancientWind: ["Ancient wind", "wind", { oot: 0x4006b0 }, [], 0],
  ancientRoar: ["Ancient wind", "rumble", { oot: 0x29fe30 }, [], 0],
  crunchRoar: ["Crunch roar", "rumble", { oot: 0x416b30 }, [], 0],
  metalGrind: ["Metal grind", "rumble", { oot: 0x2f8690 }, [125, 9059], 0],
  tunnelRain: ["Tunnel rain", "rain", { mm: 0x4a5780 }, [2189, 44462], 0],
  birdLow: ["Bird", "birdCall", { mm: 0x498b50 }, [12320], 12, 0],
  bird: ["Bird", "birdCall", { mm: 0x49a670 }, [11345], -12, 0],
  // Sound effects that songs use as instruments
  towerBell: ["Tower bell", "bell", { mm: 0x0d67a0 }, [7623, 27199], -6.45],
  menuHarp: ["Menu harp", "harp", { mm: 0x0f4c10 }, [23856, 31087], -12],
  whistle: ["Whistle", "ocarina", { mm: 0x0fb3e0 }, [2286, 3255], -12, -36],
  whistling: ["Whistling", "ocarina", { mm: 0x0fd330 }, [21852, 26648], -6.45, -30.45],
  // Any other sound effect
  shortEffect: ["Sound effect", "knock", {}, [], -9],
  longEffect: ["Sound effect", "whoosh", {}, [], -9],
  loopedEffect: ["Sound effect", "wind", {}, [], -9],
} as const satisfies Record<string, Row>;

export type SampleId = keyof typeof ROWS;

export interface GameSample {
  id: SampleId;
  name: string;
  standIn: SoundName;
  /** In Audiotable. A copy in a later sample bank is known by its extent, or is among a game's `copies`. */
  address: Partial<Record<GameId, number>>;
  /** In decoded samples: its loop's start and end, or its length if it has no loop. Empty where no list gives it. */
  extent: readonly number[];
  /** In semitones, as the games' instruments tune it. */
  tuning: number;
  /** The tuning at which it sounds middle C or, if it has no pitch, at its natural speed. */
  naturalTuning: number;
}

export function gameSample(id: SampleId): GameSample {
  const [name, standIn, address, extent, tuning, naturalTuning = tuning]: Row = ROWS[id];
  return { id, name, standIn, address, extent, tuning, naturalTuning };
}

export const GAME_SAMPLES: readonly GameSample[] = (Object.keys(ROWS) as SampleId[]).map(gameSample);
