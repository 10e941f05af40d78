import type { GameId } from "../../driver/index.js";
import { DEFAULT_GAME } from "../data/games.js";
import { emptyPart, type Note, type Part, type Patch, type Score } from "../data/score.js";
import type { Song } from "../data/song.js";
import { compileSong } from "./compile/song.js";
import { builtinInstruments } from "./instruments.js";

/** The piece counts in quavers, eight to a bar, and each is cut fine enough to leave a breath between notes. */
const QUAVER = 24;
const BAR = 8 * QUAVER;

/** One to a bar: the bass note, then the chord from the bottom up. */
const HARMONY = `
  D2 A3 D4 F#4  | C#2 A3 C#4 E4 | B1 F#3 B3 D4   | A1 F#3 A3 C#4 |
  G1 G3 B3 D4   | F#2 A3 D4 F#4 | E2 G3 B3 D4    | A1 A3 C#4 E4  |
  G2 B3 D4 G4   | A2 A3 C#4 E4  | F#2 A3 C#4 F#4 | B1 B3 D4 F#4  |
  E2 B3 D4 G4   | G2 Bb3 D4 G4  | A2 A3 D4 F#4   | A1 A3 C#4 E4`;

const OPENING = `
  F#5 - - G5 A5 - D5 - | E5 - - F#5 E5 - A4 - | D5 - - E5 F#5 - B5 - | A5 - - - F#5 - - . |
  B5 - - A5 G5 - D5 -  | A5 - - G5 F#5 - D5 - | E5 - F#5 G5 B4 - D5 - | E5 - - - - - . .`;

const ANSWER = `
  B5 - - C#6 D6 - B5 - | C#6 - - B5 A5 - E5 - | A5 - - B5 C#6 - E6 - | D6 - C#6 - B5 - F#5 - |
  G5 - - A5 B5 - D6 -  | D6 - - - Bb5 - G5 -  | A5 - - G5 F#5 - D5 - | E5 - - - - - . .`;

const COUNTERPOINT = `
  D4 - - - G4 - - - | E4 - - - A4 - G4 - | F#4 - - - E4 - C#4 - | D4 - - - F#4 - - - |
  E4 - - - G4 - - - | G4 - - - E4 - - -  | F#4 - - - A4 - - -   | G4 - - - E4 - C#4 -`;

/**
 * A line has a word for each quaver: a pitch, `-` to hold it, or `.` to rest. Digits stand for notes of the bar's
 * harmony, 0 being the bass, and `'` raises one by an octave. `+` joins a chord.
 */
interface Player {
  name: string;
  /** A General MIDI program. */
  program: number | "drums";
  volume: number;
  pan: number;
  vibrato?: number;
  transpose?: number;
  /** The first bar, counted from 1, the line, and how many times it is played. */
  lines: [bar: number, line: string, times?: number][];
}

const BAND: Player[] = [
  { name: "Ocarina", program: 79, volume: 108, pan: 60, vibrato: 34, lines: [[1, OPENING]] },
  {
    name: "Flute",
    program: 73,
    volume: 100,
    pan: 56,
    vibrato: 26,
    lines: [
      [8, ". . . . . . G5 A5"],
      [9, ANSWER],
    ],
  },
  {
    name: "Clarinet",
    program: 71,
    volume: 84,
    pan: 86,
    lines: [
      [4, ". . . . . C#5 B4 A4 | G4 - - - B4 - - - | A4 - - - F#4 - - - | G4 - - - - - B4 - | A4 - - B4 C#5 D5 E5 -"],
    ],
  },
  { name: "Horn", program: 60, volume: 84, pan: 42, lines: [[9, COUNTERPOINT]] },
  { name: "Violins", program: 48, volume: 72, pan: 78, transpose: -12, lines: [[9, ANSWER]] },
  { name: "Strings", program: 49, volume: 60, pan: 72, lines: [[1, "1+2+3 - - - - - - -", 16]] },
  { name: "Harp", program: 46, volume: 84, pan: 34, lines: [[1, "0' 1 2 3 1' 3 2 1", 16]] },
  { name: "Pizzicato", program: 45, volume: 72, pan: 98, lines: [[9, ". . 2+3 . . 1 2+3 .", 7]] },
  {
    name: "Bass",
    program: 32,
    volume: 100,
    pan: 64,
    lines: [
      [1, "0 - - - - - 0' -", 8],
      [9, "0 - - 0 0' - 0 -", 8],
    ],
  },
  {
    name: "Percussion",
    program: "drums",
    volume: 62,
    pan: 64,
    // Maracas, with a triangle, then a bass drum and a tambourine.
    lines: [
      [1, "A5 . A#4 . . . A#4 . | . . A#4 . . . A#4 A#4", 4],
      [9, "C2 A#4 F#3 C2 C2 A#4 F#3 A#4", 7],
      [16, "C2"],
    ],
  },
  {
    name: "Glockenspiel",
    program: 9,
    volume: 62,
    pan: 104,
    transpose: 24,
    lines: [
      [2, ". . . . . 3 2 1 | . . . . . . . .", 2],
      [12, "3 . 2 . 1"],
      [16, ". . . . 1 2 3 1'"],
    ],
  },
  { name: "Choir", program: 52, volume: 58, pan: 50, transpose: 12, lines: [[13, "1+2 - - - - - - -", 4]] },
  {
    name: "Timpani",
    program: 47,
    volume: 76,
    pan: 70,
    lines: [
      [8, ". . . . A2 . A2 A2 | G2 -"],
      [15, "A2 -"],
    ],
  },
];

/** Velocity at each quaver of the bar. */
const ACCENTS = [108, 88, 96, 92, 104, 88, 96, 90];
const BREATH = 2;
const REVERB = 52;

/** Sixteen bars in D major for the built-in font. */
export function demoScore(): Score {
  const harmony = HARMONY.split("|").map((bar) => words(bar).map(keyNamed));
  return {
    title: "Morning Road",
    ticksPerBeat: 2 * QUAVER,
    tempos: [{ tick: 0, value: 104 }],
    length: harmony.length * BAR,
    loopStart: 0,
    parts: BAND.map((player, channel) => partOf(player, channel, harmony)),
    warnings: [],
  };
}

function partOf(player: Player, channel: number, harmony: number[][]): Part {
  const { name, program, volume, pan, vibrato = 0, transpose = 0 } = player;
  const patch: Patch = { bank: 0, program: program === "drums" ? 0 : program, drums: program === "drums" };
  const part = { ...emptyPart(channel), name };
  for (const [control, value] of [
    ["volume", volume],
    ["pan", pan],
    ["modulation", vibrato],
    ["reverb", REVERB],
  ] as const) {
    part.controls[control].push({ tick: 0, value });
  }
  for (const [bar, line, times = 1] of player.lines) {
    let chord: Note[] = [];
    words(`${line} `.repeat(times)).forEach((word, index) => {
      const tick = (bar - 1) * BAR + index * QUAVER;
      if (word === "-") {
        for (const note of chord) note.length += QUAVER;
        return;
      }
      const keys = keysOf(word, harmony[Math.floor(tick / BAR)]);
      const velocity = ACCENTS[index % ACCENTS.length];
      chord = keys.map((key) => ({ tick, length: QUAVER - BREATH, key: key + transpose, velocity, patch }));
      part.notes.push(...chord);
    });
  }
  return part;
}

function words(line: string): string[] {
  return line.split(/[\s|]+/).filter(Boolean);
}

function keysOf(word: string, harmony: number[]): number[] {
  if (word === ".") return [];
  return word
    .split("+")
    .map((name) => (/^\d/.test(name) ? harmony[Number(name[0])] + 12 * (name.length - 1) : keyNamed(name)));
}

function keyNamed(name: string): number {
  const accidental = name[1] === "#" ? 1 : name[1] === "b" ? -1 : 0;
  return "C D EF G A B".indexOf(name[0]) + accidental + 12 * (Number(name.at(-1)) + 1);
}

/** The song that plays when no other is given. */
export function demoSong(game: GameId = DEFAULT_GAME): Song {
  // Calls and loops would save a few hundred bytes, and double the time that this takes.
  return compileSong(demoScore(), { game, instruments: builtinInstruments(), volume: 127, compress: false }).song;
}
