/** What each game writes to the IO ports of its programmed sequences: sound effects, ambience and Hyrule Field. */

import type { GameId } from "../../driver/index.js";

export interface SfxBank {
  name: string;
  /** The first of the channels that serve it, which is the one that a lone effect gets. */
  channel: number;
  /** Effects in the retail game. */
  count: number;
}

/** The channels that are started, those that sound at once, and each channel's ports from 2 up. -1 leaves a port empty. */
export type Ambience = readonly [started: number, sounding: number, ports: Record<number, number[]>];

/** Writes to the ports of a player, or of one of its channels. */
export type Mood = readonly { port: number; value: number; channel?: number }[];

export interface Programs {
  sfxBanks: readonly SfxBank[];
  /** The lowest bit of an effect's index that goes to port 5. Port 4 has the low byte. */
  sfxHighBit: number;
  /** For a bank that uses both ports. */
  mostSfxInBank: number;
  /** Sequence 0 reads a channel's settings from the game's memory, and is not sent them as commands. */
  hasSfxState: boolean;
  /** The effects that the game always plays through a low-pass filter. */
  muffledSfx: readonly number[];
  ambiencePlayer: number;
  ambiences: readonly Ambience[];
  /** The moods that the game steers a sequence between, by the sequence's id. */
  moods: Record<number, Record<string, Mood> | undefined>;
}

export const SFX_SEQUENCE = 0;
export const SFX_PLAYER = 2;
export const AMBIENCE_SEQUENCE = 1;

const BANK_CHANNELS = { player: 0, item: 3, environment: 5, enemy: 8, system: 11, ocarina: 13, voice: 14 };

const banksOf = (...counts: number[]): SfxBank[] =>
  Object.entries(BANK_CHANNELS).map(([name, channel], bank) => ({ name, channel, count: counts[bank] }));

const CRICKETS: Ambience = [0xc003, 0x0003, { 0: [0, 0], 1: [4, 0, 1, 16] }];

// biome-ignore format: a row for each ambience
const OOT_AMBIENCES: readonly Ambience[] = [
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [9, 64, 0, 32], 2: [4, 0, 1, 16], 3: [10, 112, 1, 48], 4: [14, 127, 0, 16], 5: [0, 127, 1, 16], 6: [1, 127, 3, 16], 7: [17, 127, 1, 16] }],
  [0xc0fb, 0x0001, { 0: [0, 0], 1: [4, 0, 1, 16], 3: [11, 112, 1, 48], 4: [14, 127, 0, 16], 5: [0, 127, 1, 16], 6: [1, 127, 3, 16], 7: [17, 127, 1, 16] }],
  [0xc001, 0x8001, { 0: [0, 0], 2: [11, 48, 1, 32] }],
  [0xc005, 0x8005, { 0: [1, 32], 2: [11, 48, 1, 32] }],
  [0xc01f, 0x001f, { 0: [0, 47], 1: [13, 0, 1, 16], 2: [16, 0, 1, 32], 3: [14, 0, 0, 44], 4: [11, 63, 1, 44] }],
  CRICKETS,
  [0xc0fb, 0x0001, { 0: [0, 0], 1: [4, 0, 1, 16], 3: [11, 112, 1, 48], 4: [14, 127, 0, 16], 5: [0, 127, 1, 16], 6: [1, 127, 3, 16], 7: [17, 127, 1, 16] }],
  [0x8001, 0x8001, { 0: [1, 32] }],
  CRICKETS,
  CRICKETS,
  [0xc001, 0x0001, { 0: [2, 0, 0] }],
  [0xc02f, 0x0001, { 0: [2, 0, 0], 1: [10, 64, 0, 32], 2: [15, 112, 1, 48], 3: [14, 127, 0, 16], 5: [4, 127, 0, 16] }],
  [0xc07f, 0x0001, { 0: [0, 0, 0], 1: [10, 64, 0, 32], 2: [11, 112, 1, 48], 3: [12, 127, 0, 16], 4: [6, 0, 0, 16], 5: [0, 0, 0, 16], 6: [1, 0, 0, 16] }],
  CRICKETS,
  CRICKETS,
  [0xc01f, 0x001f, { 0: [0, 0], 1: [0, 80, 1, 8], 2: [10, 80, 1, 48], 3: [6, 0, 0, 0], 4: [11, 96, 0, 32] }],
  CRICKETS,
  CRICKETS,
  CRICKETS,
  CRICKETS,
];

// biome-ignore format: a row for each ambience
const MM_AMBIENCES: readonly Ambience[] = [
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [9, 64, 0, 32], 2: [4, 0, 1, 16], 3: [10, 112, 1, 48], 4: [3, 127, 0, 16], 5: [0, 127, 1, 16], 6: [1, 127, 3, 16] }],
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [4, 64, 0, 32], 2: [16, 0, 1, 16], 3: [12, 112, 0, 48], 4: [15, 127, 1, 16], 5: [6, 127, 1, 16], 6: [1, 127, 3, 16] }],
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [4, 64, 0, 48], 2: [10, 0, 1, 16], 3: [4, 48, 1, 32], 4: [3, 127, 0, 16], 5: [1, 64, 1, 0], 6: [4, 127, 0, 63] }],
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [9, 64, 0, 32], 2: [4, 64, 0, 48], 3: [10, 32, 1, 32], 4: [14, 64, 1, 16], 5: [0, 127, 1, 16], 6: [1, 127, 3, 16] }],
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [4, 64, 0, 32], 2: [2, 64, 1, 16], 3: [12, 112, 1, 48], 4: [13, 64, 1, 16], 5: [1, 64, 1, 16], 6: [2, 112, 0, 48], 14: [-1, -1, 63] }],
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [9, 64, 0, 32], 2: [4, 0, 1, 16], 3: [10, 112, 1, 48], 4: [13, 127, 0, 63], 5: [0, 127, 1, 16], 6: [1, 127, 3, 16] }],
  [0xc0ff, 0x0001, { 0: [0, 0], 1: [11, 112, 0, 48], 2: [15, 112, 0, 63], 3: [11, 48, 1, 16], 4: [14, 48, 1, 16], 5: [11, 127, 0, 32], 6: [2, 127, 0, 48] }],
  [0xc001, 0x0001, { 0: [0, 0] }],
  [0xc003, 0x0003, { 0: [0, 0], 1: [1, 127, 3, 16] }],
  [0xc00f, 0x000f, { 0: [0, 0], 1: [16, 0, 2, 16], 2: [12, 112, 0, 48], 3: [15, 127, 1, 16] }],
  [0xc081, 0x0081, { 0: [1, 8], 7: [11, 112, 2, 32] }],
  [0xc00f, 0x000f, { 0: [3, 8], 1: [1, 127, 3, 16], 2: [0, 127, 2, 16], 3: [6, 127, 1, 16] }],
  [0xc007, 0x0007, { 0: [0], 1: [0, 127, 1, 16], 2: [1, 127, 3, 16] }],
  CRICKETS,
  CRICKETS,
  CRICKETS,
  CRICKETS,
  CRICKETS,
  [0xc000, 0x0000, { 0: [0] }],
  CRICKETS,
];

/** Port 1 switches one of the ambience's channels on or off. */
const switched = (on: number[], off: number[] = []): Mood => [
  ...off.map((channel) => ({ channel, port: 1, value: 0 })),
  ...on.map((channel) => ({ channel, port: 1, value: 1 })),
];

/** The time of day chooses among the animals, and the weather is apart from it. */
const AMBIENCE_MOODS: Record<string, Mood> = {
  dusk: switched([1], [2, 3, 4, 5, 6]),
  night: switched([2, 3, 4], [1, 5, 6]),
  dawn: switched([5, 6], [1, 2, 3, 4]),
  storm: switched([14, 15]),
  clear: switched([], [14, 15]),
};

const FIELD_MOODS: Record<string, Mood> = {
  default: [{ port: 2, value: 0 }],
  enemy: [{ port: 2, value: 1 }],
  still: [{ port: 2, value: 2 }],
  // Read only as the sequence starts.
  morning: [{ port: 0, value: 1 }],
};

export const PROGRAMS: Record<GameId, Programs> = {
  oot: {
    sfxBanks: banksOf(224, 80, 248, 499, 72, 8, 128),
    sfxHighBit: 8,
    mostSfxInBank: 0x200,
    hasSfxState: false,
    muffledSfx: [],
    ambiencePlayer: 0,
    ambiences: OOT_AMBIENCES,
    moods: { [AMBIENCE_SEQUENCE]: AMBIENCE_MOODS, 2: FIELD_MOODS },
  },
  mm: {
    sfxBanks: banksOf(464, 112, 464, 733, 96, 16, 392),
    sfxHighBit: 7,
    mostSfxInBank: 0x400,
    hasSfxState: true,
    muffledSfx: [0x2973, 0x2974, 0x29ae, 0x29af, 0x29b0, 0x3a01, 0x68ff],
    ambiencePlayer: 4,
    ambiences: MM_AMBIENCES,
    moods: { [AMBIENCE_SEQUENCE]: AMBIENCE_MOODS },
  },
};
