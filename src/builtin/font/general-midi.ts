import type { FontMapping, InstrumentChoice } from "../../data/font.js";
import { INSTRUMENT, type InstrumentName, KIT } from "./slots.js";

/** The nearest instrument to each program, in General MIDI's sixteen families of eight. */
const FAMILIES: readonly (readonly InstrumentName[])[] = [
  ["piano", "piano", "piano", "piano", "electricPiano", "electricPiano", "harpsichord", "harpsichord"],
  ["glockenspiel", "glockenspiel", "glockenspiel", "vibraphone", "marimba", "marimba", "bell", "harp"],
  ["organ", "organ", "organ", "organ", "organ", "oboe", "oboe", "oboe"],
  ["guitar", "guitar", "guitar", "guitar", "pizzicato", "electricGuitar", "electricGuitar", "harp"],
  ["bass", "bass", "bass", "bass", "bass", "bass", "bass", "bass"],
  ["strings", "strings", "strings", "strings", "strings", "pizzicato", "harp", "timpani"],
  ["strings", "softStrings", "strings", "softStrings", "choir", "choir", "choir", "trombone"],
  ["trumpet", "trombone", "tuba", "trumpet", "horn", "trombone", "sawLead", "horn"],
  ["saxophone", "saxophone", "saxophone", "saxophone", "oboe", "oboe", "bassoon", "clarinet"],
  ["flute", "flute", "ocarina", "flute", "ocarina", "flute", "ocarina", "ocarina"],
  ["squareLead", "sawLead", "flute", "flute", "electricGuitar", "choir", "sawLead", "sawLead"],
  ["vibraphone", "pad", "strings", "choir", "pad", "pad", "choir", "pad"],
  ["vibraphone", "pad", "glockenspiel", "harp", "electricPiano", "pad", "choir", "pad"],
  ["harpsichord", "guitar", "guitar", "harp", "marimba", "oboe", "strings", "oboe"],
  ["glockenspiel", "glockenspiel", "vibraphone", "marimba", "timpani", "timpani", "timpani", "pad"],
  ["pizzicato", "flute", "pad", "ocarina", "glockenspiel", "pad", "pad", "timpani"],
];

/** Every bank plays as bank 0, and every kit as the standard one. */
export const GENERAL_MIDI: FontMapping = {
  instrument(program: number): InstrumentChoice | undefined {
    const name = FAMILIES[program >> 3]?.[program & 7];
    return name && { instrument: INSTRUMENT[name], transpose: 0 };
  },
  drum(key: number): number | undefined {
    return key >= KIT.firstKey && key <= KIT.lastKey ? KIT.firstSlot + key - KIT.firstKey : undefined;
  },
};
