import type { Voice } from "../../driver/index.js";
import { scriptPlace, type VoiceNote } from "./events.js";

export function noteOn({ index, origin }: Voice): VoiceNote {
  return { voice: index, ...scriptPlace(origin), key: origin.key };
}

/**
 * Works out which note each command of a list mixes. The driver runs a whole frame of scripts before it mixes any of it,
 * so by then a voice may already have passed to a later note.
 */
export class VoiceOwners {
  /** For each voice, its latest notes, oldest first. */
  private readonly notes: VoiceNote[][] = [];
  private owners: VoiceNote[] = [];

  started(voice: Voice): void {
    const earlier = this.notes[voice.index] ?? [];
    this.notes[voice.index] = [...earlier.slice(-voice.sampleStates.length), noteOn(voice)];
  }

  mixed(voice: Voice, first: number, end: number): void {
    // Mixing a note's first tick clears `needsInit`, so the sample states that still have it are of notes yet to be mixed.
    const laterNotes = voice.sampleStates.filter(({ enabled, needsInit }) => enabled && needsInit).length;
    const note = this.notes[voice.index]?.at(-1 - laterNotes) ?? noteOn(voice);
    for (let index = first; index < end; index++) this.owners[index] = note;
  }

  /** The owners of the list that was just built, by command. */
  take(): (VoiceNote | undefined)[] {
    const { owners } = this;
    this.owners = [];
    return owners;
  }
}
