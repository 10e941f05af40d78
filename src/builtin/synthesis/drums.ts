import type { HitName } from "./percussion.js";

/** A hit, how many semitones from its recorded pitch it plays, its pan, and the name of the drum that it makes. */
export type Stroke = readonly [hit: HitName, semitones: number, pan: number, name: string];

function chromatic(hit: HitName, lowest: number, count: number, pan: number, name: string): Stroke[] {
  return Array.from({ length: count }, (_, step) => [hit, lowest + step, pan, name]);
}

/** The 64 drums of the games' orchestra: five groups, each rising by semitones. */
export const ORCHESTRA: readonly Stroke[] = [
  ...chromatic("bassDrum", -10, 16, 56, "Concert bass drum"),
  ...chromatic("snare", 0, 2, 56, "Snare"),
  ...chromatic("snareRoll", 0, 3, 56, "Snare roll"),
  ...chromatic("crash", -7, 12, 44, "Crash cymbal"),
  // Songs tune these by their note names, so the first is an F sharp.
  ...chromatic("timpani", -6, 31, 72, "Timpani"),
];

/** General MIDI's drum keys and the usual extensions either side of them, from `KIT.firstKey`. */
export const KIT_STROKES: readonly Stroke[] = [
  ["block", 10, 56, "High Q"],
  ["clap", 5, 56, "Slap"],
  ["shaker", -12, 50, "Scratch push"],
  ["shaker", -16, 50, "Scratch pull"],
  ["block", 12, 64, "Sticks"],
  ["block", 7, 64, "Square click"],
  ["block", 5, 64, "Metronome click"],
  ["triangle", -5, 64, "Metronome bell"],
  ["kick", -2, 64, "Acoustic bass drum"],
  ["kick", 0, 64, "Bass drum"],
  ["block", -3, 62, "Side stick"],
  ["snare", 0, 62, "Acoustic snare"],
  ["clap", 0, 56, "Hand clap"],
  ["snare", 2, 62, "Electric snare"],
  ["tom", -9, 40, "Low floor tom"],
  ["closedHat", 0, 80, "Closed hi-hat"],
  ["tom", -6, 48, "High floor tom"],
  ["closedHat", -3, 80, "Pedal hi-hat"],
  ["tom", -3, 58, "Low tom"],
  ["openHat", 0, 80, "Open hi-hat"],
  ["tom", 0, 68, "Low-mid tom"],
  ["tom", 3, 78, "High-mid tom"],
  ["crash", 0, 80, "Crash cymbal 1"],
  ["tom", 6, 88, "High tom"],
  ["ride", 0, 46, "Ride cymbal 1"],
  ["crash", -5, 46, "Chinese cymbal"],
  ["ride", 3, 46, "Ride bell"],
  ["openHat", 2, 72, "Tambourine"],
  ["crash", 4, 56, "Splash cymbal"],
  ["cowbell", 0, 80, "Cowbell"],
  ["crash", -2, 46, "Crash cymbal 2"],
  ["shaker", -19, 36, "Vibraslap"],
  ["ride", -1, 46, "Ride cymbal 2"],
  ["tom", 19, 90, "High bongo"],
  ["tom", 14, 90, "Low bongo"],
  ["tom", 16, 44, "Muted high conga"],
  ["tom", 12, 44, "Open high conga"],
  ["tom", 7, 48, "Low conga"],
  ["tom", 17, 80, "High timbale"],
  ["tom", 11, 80, "Low timbale"],
  ["cowbell", 8, 36, "High agogo"],
  ["cowbell", 3, 36, "Low agogo"],
  ["shaker", -2, 36, "Cabasa"],
  ["shaker", 1, 32, "Maracas"],
  ["triangle", -8, 90, "Short whistle"],
  ["triangle", -10, 90, "Long whistle"],
  ["shaker", -9, 86, "Short guiro"],
  ["shaker", -14, 86, "Long guiro"],
  ["block", 16, 80, "Claves"],
  ["block", 2, 90, "High wood block"],
  ["block", -2, 90, "Low wood block"],
  ["tom", 22, 46, "Muted cuica"],
  ["tom", 15, 46, "Open cuica"],
  ["triangle", 1, 32, "Muted triangle"],
  ["triangle", 0, 32, "Open triangle"],
  ["shaker", 0, 86, "Shaker"],
  ["openHat", 3, 90, "Jingle bell"],
  ["triangle", 3, 94, "Bell tree"],
  ["block", 9, 40, "Castanets"],
  ["bassDrum", 5, 48, "Muted surdo"],
  ["bassDrum", 2, 48, "Open surdo"],
];
