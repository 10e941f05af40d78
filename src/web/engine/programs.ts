/** What the game would start or steer in a ROM: sound effects, ambience and moods. */
import { PROGRAMS } from "../../data/programs.js";
import type { Rom } from "../../formats/rom/rom.js";
import type { Entry } from "../../input/entry.js";
import type { Playable } from "../../staging/playable.js";
import { AMBIENCES, moodWrites, SOUND_EFFECTS } from "../../staging/stage-program.js";

export interface TimedMood {
  name: string;
  frame: number;
}

/** An effect or an ambience plays in place of the playlist's own sequence. */
export interface Program {
  sfx?: number;
  ambience?: number;
  /** In frame order. */
  moods?: TimedMood[];
}

/** What can be chosen while one of a ROM's sequences is loaded. */
export interface ProgramChoices {
  banks: { name: string; ids: number[] }[];
  ambiences: number[];
  /** Those of the sequence that is loaded. */
  moods: string[];
}

export async function stageProgram(entry: Entry, rom: Rom, { sfx, ambience, moods = [] }: Program): Promise<Playable> {
  if (sfx !== undefined) return SOUND_EFFECTS.stage(rom, sfx);
  const stage = async (ports?: ReturnType<typeof moodWrites>): Promise<Playable> =>
    ambience === undefined ? entry.stage({ ports }) : AMBIENCES.stage(rom, ambience, { ports });
  const plain = await stage();
  if (moods.length === 0) return plain;
  const text = moods.map(({ name, frame }) => `${name}@${frame}`).join();
  return stage(moodWrites(rom, plain.songs[0].sequenceId, text, {}));
}

export function programChoices({ scenario: { game }, songs }: Playable): ProgramChoices {
  const { sfxBanks, moods } = PROGRAMS[game];
  const ids = SOUND_EFFECTS.ids(game);
  return {
    banks: sfxBanks.map(({ name }, bank) => ({ name, ids: ids.filter((id) => id >> 12 === bank) })),
    ambiences: AMBIENCES.ids(game),
    moods: Object.keys(moods[songs[0].sequenceId] ?? {}),
  };
}
