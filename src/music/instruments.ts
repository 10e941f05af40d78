import { MAX_INSTRUMENTS } from "../../driver/index.js";
import { GENERAL_MIDI } from "../builtin/font/general-midi.js";
import { builtinFontModel } from "../builtin/font/index.js";
import {
  DRUM_SLOTS,
  type Font,
  type FontMapping,
  type FontUsage,
  type Instrument,
  MAX_SPEED,
  type MappedFont,
  MIDDLE_C_KEY,
  MIDI_KEY_OF_NOTE_0,
} from "../data/font.js";
import type { Note, Score } from "../data/score.js";
import type { SongFont } from "../data/song.js";
import { customFont } from "../formats/font/custom-font.js";
import { DRUM_KIT, keyOfSemitone, pitchedSound, SOUND_EFFECTS, type Sound, type Voicing } from "./voicing.js";

/** The font that a compiled song plays, and how its notes find their sounds there. */
export interface Instruments {
  font: SongFont;
  voicing: Voicing;
}

/** The whole built-in font under its own numbers. A bare sequence needs this, as it cannot bring a font. */
export function builtinInstruments(): Instruments {
  return { font: { source: "builtin" }, voicing: voicingOf(GENERAL_MIDI) };
}

/** One of the game's fonts. Programs are its instrument numbers, 127 being its drums, and key 21 is its first drum. */
export function gameInstruments(id: number): Instruments {
  const voicing: Voicing = ({ key, patch }) => {
    const instrument = patch.drums ? DRUM_KIT : patch.program;
    if (instrument < SOUND_EFFECTS) return pitchedSound(instrument, key);
    const pitch = key - MIDI_KEY_OF_NOTE_0;
    return pitch >= 0 && (instrument === SOUND_EFFECTS || pitch < DRUM_SLOTS) ? { instrument, pitch } : undefined;
  };
  return { font: { source: "game", id }, voicing };
}

/**
 * A font for the song to bring, holding only what the score plays of `source`, by default the built-in font.
 * Sounds are numbered after their programs and keys
 * where possible, so that the song converts back to the MIDI that it came from.
 */
export function carriedInstruments(score: Score, source?: MappedFont): Instruments {
  const { font, mapping } = source ?? { font: builtinFontModel(), mapping: GENERAL_MIDI };
  const inSource = voicingOf(mapping);
  const cut: Font = { instruments: [], drums: [], effects: [] };
  const sounds = new Map<string, Sound>();
  const takeInstrument = slotTaker(cut.instruments, MAX_INSTRUMENTS);
  const takeDrum = slotTaker(cut.drums, 2 * DRUM_SLOTS);
  const played = new Set<unknown>();
  for (const note of score.parts.flatMap((part) => part.notes)) {
    const sound = sounds.has(soundName(note)) ? undefined : inSource(note);
    if (sound?.instrument === DRUM_KIT) {
      const pitch = takeDrum(font.drums[sound.pitch], GENERAL_MIDI.drum(note.key, 0) ?? 0);
      if (pitch !== undefined) sounds.set(soundName(note), { ...sound, pitch });
    } else if (sound) {
      const original = font.instruments[sound.instrument];
      const instrument = takeInstrument(original, note.patch.program);
      if (!original || instrument === undefined) continue;
      played.add(regionOf(original, sound.pitch));
      sounds.set(soundName(note), { caveat: speedCaveat(original, sound.pitch), ...sound, instrument });
    }
  }
  cut.instruments = Array.from(cut.instruments, (instrument) => instrument && keepRegions(instrument, played));
  cut.drums = Array.from(cut.drums);
  return { font: customFont(cut), voicing: (note) => sounds.get(soundName(note)) };
}

/** What a score asks for, so that a SoundFont can be converted no further than that. */
export function fontUsage(score: Score): FontUsage {
  const notes = new Map(score.parts.flatMap((part) => part.notes.map((note) => [soundName(note), note] as const)));
  const instruments = new Map<string, FontUsage["instruments"][number]>();
  const drums: FontUsage["drums"] = [];
  for (const { key, patch } of notes.values()) {
    const { bank, program } = patch;
    const use = instruments.get(`${bank} ${program}`) ?? { bank, program, keys: [] };
    if (patch.drums) drums.push({ program, key });
    else instruments.set(`${bank} ${program}`, { ...use, keys: [...use.keys, key] });
  }
  return { instruments: [...instruments.values()], drums };
}

function soundName({ key, patch }: Note): string {
  return `${patch.drums} ${patch.bank} ${patch.program} ${key}`;
}

function voicingOf(mapping: FontMapping): Voicing {
  return ({ key, patch }) => {
    if (patch.drums) {
      const pitch = mapping.drum(key, patch.program);
      return pitch === undefined ? undefined : { instrument: DRUM_KIT, pitch };
    }
    const choice = mapping.instrument(patch.program, patch.bank, key);
    return choice && pitchedSound(choice.instrument, key + choice.transpose);
  };
}

/** Gives an item the slot that it prefers, or else one where it already stands, or else the first that is free. */
function slotTaker<Item>(
  slots: (Item | undefined)[],
  count: number,
): (item: Item | undefined, preferred: number) => number | undefined {
  return (item, preferred) => {
    if (item === undefined) return undefined;
    const choices = [preferred, slots.indexOf(item), ...Array(count).keys()];
    const slot = choices.find((each) => each >= 0 && each < count && (slots[each] ?? item) === item);
    if (slot !== undefined) slots[slot] = item;
    return slot;
  };
}

function regionOf(instrument: Instrument, semitone: number): Instrument["normal"] {
  const { low, normal, high, lowestNormalNote, highestNormalNote } = instrument;
  return (semitone < lowestNormalNote ? low : semitone > highestNormalNote ? high : normal) ?? normal;
}

function speedCaveat(instrument: Instrument, semitone: number): string | undefined {
  const speed = regionOf(instrument, semitone).tuning * 2 ** ((keyOfSemitone(semitone) - MIDDLE_C_KEY) / 12);
  // A few cents over the limit are not heard.
  return speed > MAX_SPEED * 1.003 ? "a note is too high for its instrument's sample, and sounds flat" : undefined;
}

/** A region that is never played borrows the sample of one that is, so that its own need not be carried. */
function keepRegions(instrument: Instrument, played: Set<unknown>): Instrument {
  const { low, normal, high } = instrument;
  const kept = [normal, low, high].find((region) => played.has(region)) ?? normal;
  const keep = (region: Instrument["normal"]): Instrument["normal"] => (played.has(region) ? region : kept);
  return { ...instrument, low: low && keep(low), normal: keep(normal), high: high && keep(high) };
}
