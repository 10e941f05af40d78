// What each font of each game holds. docs/stand-ins.md credits the lists that the facts come from.

import type { GameId } from "../../../driver/index.js";
import type { GAME_KITS } from "./instruments.js";
import type { SampleId } from "./samples.js";

/** `instruments` has a key of `GAME_INSTRUMENTS` for each slot, or "-" where the slot is empty. */
export type GameFontRow = readonly [instruments: string, kit?: keyof typeof GAME_KITS, effects?: number];

interface GameFonts {
  /** Where each sample bank starts in Audiotable. */
  sampleBanks: readonly number[];
  /** By address, the samples in later banks that are copies of another and cannot be recognised by their length. */
  copies: ReadonlyMap<number, SampleId>;
  fonts: Readonly<Record<number, GameFontRow>>;
}

/** A font of sound effects has a few instruments, for the ocarina and its like. */
function amongEffects(count: number, instruments: Record<number, string> = {}): string {
  return Array.from({ length: count }, (_, slot) => instruments[slot] ?? "effect").join(" ");
}

const OCARINA_SOUNDS = {
  49: "-",
  52: "ocarina",
  53: "ocarina",
  82: "piccolo",
  83: "bandoneon",
  84: "harp",
  85: "singer",
  89: "harp",
};
const MASK_SOUNDS = {
  92: "rawhide",
  93: "steelGuitar",
  94: "mutedTrumpet",
  96: "goronChild",
  100: "bell",
  102: "timpani",
  113: "bentConga",
  114: "giants",
  115: "piano",
  116: "fretless",
  117: "cymbals",
  119: "piccolo",
  120: "singer",
};
const AMBIENCE = `- ${"birds ".repeat(13)} effect rain wind wind rain pitHit pitHit`;

const OCARINA_OF_TIME: GameFonts = {
  sampleBanks: [0, 0, 0x3fa9e0, 0x4006b0, 0x41d760, 0x427d30, 0x4377e0],
  copies: new Map([[0x427d30, "bentConga"]]),
  fonts: {
    0: [amongEffects(92, OCARINA_SOUNDS), "effects", 136],
    1: [amongEffects(51), undefined, 41],
    2: [AMBIENCE],
    3: [
      `piccolo oboe clarinet bassoon horn trumpet trombone tuba
       glockenspiel - strings strings pizzicato piano harp marimba`,
      "orchestra",
    ],
    4: ["enigmatic enigmatic"],
    5: ["bouzouki ocarina bassoon oboe - - - - - - - - pizzicato", "tambourine"],
    6: ["- ocarina - - - - - - - - strings strings - piano pedalPiano"],
    7: ["ancientWind - synthStrings roar roar", "tripHop"],
    8: ["harmonica guitar guitar ocarina glockenspiel bandoneon bandoneon", "tambourine"],
    9: ["harp harp harp harp slowStrings ocarina men men glockenspiel - strings strings pizzicato", "orchestra"],
    10: ["prayers longPrayer longPrayer bassMarimba - wind smallGong - - - men men women women", "luteAndTambourine"],
    11: ["ancientRoar droneAndShine metalGrind spaceosphere"],
    12: ["voicePad fluteChant bamboo"],
    13: ["singer singer electricGuitar swellGuitar swellGuitar - - - - - - strings strings violin violin bell"],
    14: ["bentConga congaAndSlap cuica bassMarimba bassMarimba"],
    15: [
      `piccolo oboe clarinet bassoon horn - - -
       glockenspiel - strings strings pizzicato harpsichord harp marimba`,
    ],
    16: ["voicePad synthStrings duduk congaAndSlap synthStrings duduk", "gong"],
    17: ["banjo banjo - - - bass harmonica guitar - - - - - violin violin"],
    18: ["harp harp - - slowStrings ocarina - - glockenspiel - strings strings pizzicato", "orchestra"],
    19: ["women women harp glockenspiel"],
    20: ["piccolo clarinet clarinet bandoneon glockenspiel", "orchestra"],
    21: ["steelDrum voicePad guitar", "congas"],
    22: ["guitar bandoneon bass trombone trumpet - - - - - cowbell", "congas"],
    23: ["fantasia fantasia wind fantasia"],
    24: ["djembe ancientRoar droneAndShine men women - longPrayer spaceosphere harpsichord"],
    25: ["piccolo gongAndChimes - - fantasia bamboo voicePad bouzouki"],
    26: ["- - - - - - - - - - - - - pedalPiano pedalPiano"],
    27: ["trumpet trombone guitar guitar - bass - guitar - - clap clap"],
    28: ["bouzouki djembe - bentConga gongAndChimes"],
    29: ["bouzouki djembe - - - piccolo - piccolo - - strings strings", "gong"],
    30: ["pipeOrgan pipeOrgan pipeOrgan - horn"],
    31: ["- ancientRoar droneAndShine men piano pedalPiano - spaceosphere"],
    32: ["piccolo women men - horn trumpet trombone tuba - - strings strings - piano - marimba", "orchestra"],
    33: [
      `singer singer clarinet - horn oboe harp violin
       glockenspiel - strings strings - bell harp women`,
      "orchestra",
    ],
    34: [
      `bouzouki ocarina bassoon oboe women tambourine harp glockenspiel
       singer - strings strings pizzicato horn men cuica`,
      "orchestra",
    ],
    35: ["- - - - - trumpet trombone tuba glockenspiel - strings strings - - harp", "orchestra"],
    36: ["- oboe - bassoon - - - - - - strings strings pizzicato - harp"],
    37: ["enigmatic enigmatic"],
  },
};

const MAJORAS_MASK: GameFonts = {
  sampleBanks: [0, 0, 0x538cc0],
  copies: new Map([[0x538cc0, "bentConga"]]),
  fonts: {
    0: [amongEffects(122, { ...OCARINA_SOUNDS, ...MASK_SOUNDS }), "effects", 453],
    1: [amongEffects(126, { 46: "-" }), undefined, 88],
    2: [AMBIENCE],
    3: [
      `piccolo oboe clarinet bassoon horn trumpet trombone tuba
       glockenspiel - strings strings pizzicato piano harp marimba`,
      "orchestra",
    ],
    4: ["bouzouki ocarina bassoon oboe - - - - - - - - pizzicato", "tambourine"],
    5: ["harmonica guitar guitar ocarina glockenspiel bandoneon bandoneon tuba", "tambourine"],
    6: ["harp harp harp harp slowStrings ocarina men men glockenspiel - strings strings pizzicato", "orchestra"],
    7: ["singer singer electricGuitar swellGuitar swellGuitar - - - - - - strings strings violin violin bell"],
    8: ["banjo banjo - - - bass harmonica guitar - - - - - violin violin"],
    9: ["harp harp - - slowStrings ocarina - - glockenspiel - strings strings pizzicato", "shortOrchestra"],
    10: ["piccolo clarinet clarinet bandoneon glockenspiel", "orchestra"],
    11: ["steelDrum voicePad guitar", "congas"],
    12: ["guitar bandoneon bass trombone trumpet - - - - - cowbell", "congas"],
    13: ["bouzouki djembe - bentConga gongAndChimes"],
    14: ["bouzouki djembe - - - piccolo - piccolo - - strings strings", "gong"],
    15: ["- - - - - trumpet trombone tuba glockenspiel - strings strings - - harp", "orchestra"],
    16: ["- oboe - bassoon - - - - - - strings strings pizzicato - harp"],
    17: [
      `cymbals shehnai - guitar bandoneon trumpet trombone tuba
       - - strings strings marimba slowSynthStrings harp piano`,
      "orchestra",
    ],
    18: ["ocarina mutedTrumpet steelGuitar rawhide strings strings pizzicato harp goronChild - men women giants"],
    19: [
      `fretless saxophone mutedGuitar steelGuitar rhodes bentConga piano steelGuitar
       - - cowbell pedalPiano pedalPiano singer singer`,
      "bandWithBassDrum",
    ],
    20: ["udu congas surdo brush birds chant"],
    21: ["fantasia - wind rhodes ominous - reverbHiHat rhodes rhodes - pitHit mutedGuitar women"],
    22: ["rain metalHit tabla highQ organ organ mysticPad synthBass"],
    23: [
      `slowSynthStrings synthStrings iceland harpsichord reverbHiHat strings fantasia women
       - - - - piano pedalPiano`,
    ],
    24: ["- - - - - - - - - - sleighBells", "orchestra"],
    25: [
      `bouzouki ocarina englishHorn oboe violin harmonica piccolo -
       steelGuitar - strings strings women men elves wind`,
      "tambourine",
    ],
    26: ["ominous pitHit reverbHiHat danger"],
    27: ["sleighBells shehnai tabla banjo", "orchestra"],
    28: ["bouzouki - englishHorn oboe - - piccolo horn - - strings strings"],
    29: ["swellGuitar - - steelDrum fretless sitar - - - - strings"],
    30: ["ominous piano danger slowSynthStrings organ men piccolo singer singer"],
    31: ["- djembe shehnai - sleighBells surdo bandoneon sitar"],
    32: ["fretless saxophone - steelGuitar rhodes - - - organ - - - harpsichord - glockenspiel tambourine", "band"],
    33: [
      `piccolo oboe women englishHorn horn trumpet trombone tuba
       glockenspiel - strings strings pizzicato giants harp men`,
      "orchestra",
    ],
    34: ["piccolo"],
    35: [
      `piccolo oboe clarinet englishHorn horn trumpet trombone tuba
       - - strings strings pizzicato shehnai harp cymbals`,
      "orchestra",
    ],
    36: [
      `piccolo fretless saxophone steelGuitar tambourine trombone piano bandoneon
       violin - strings strings - singer singer`,
      "band",
    ],
    37: [
      `piccolo oboe horn steelGuitar tambourine trombone piano bandoneon
       violin - strings strings women - harp`,
      "orchestra",
    ],
    38: ["bentConga congaAndSlap cuica bassMarimba bassMarimba"],
    39: ["- djembe shehnai - sleighBells surdo bandoneon sitar"],
    40: ["bentConga congaAndSlap cuica bassMarimba bassMarimba"],
  },
};

export const GAME_FONTS: Record<GameId, GameFonts> = { oot: OCARINA_OF_TIME, mm: MAJORAS_MASK };
