// What each command's three argument bytes and data word mean. Traces decode commands by this, and users name them by it.

import type { GameCommand } from "../config.js";
import { bitsOfFloat, floatFromBits } from "../cpu.js";
import { REVERB_SETTINGS } from "../synthesis/reverb-setup.js";
import { SoundMode } from "../voices/sample-state.js";
import { ALL, type OpName } from "./opcodes.js";

/** An argument byte by its index, or the data word by its type. Bytes and halfwords lie in the top of the word. */
type Slot = 0 | 1 | 2 | keyof typeof DATA;

export interface CommandField {
  readonly name: string;
  readonly slot: Slot;
  /** Words that stand for values. */
  readonly words?: Readonly<Record<string, number>>;
  /** For a field that may be left out. */
  readonly usual?: number;
}

export type CommandFields = Record<OpName, readonly CommandField[]>;

const DATA = {
  u8: { range: [0, 0xff], read: (data: number) => data >>> 24, shift: 24 },
  s8: { range: [-0x80, 0xff], read: (data: number) => data >> 24, shift: 24 },
  u16: { range: [0, 0xffff], read: (data: number) => data >>> 16, shift: 16 },
  s32: { range: [-(2 ** 31), 2 ** 31 - 1], read: (data: number) => data | 0, shift: 0 },
  pointer: { range: [0, 2 ** 32 - 1], read: (data: number) => data >>> 0, shift: 0 },
  float: { range: [-3.4e38, 3.4e38], read: floatFromBits, shift: 0 },
} as const;

export const field = (name: string, slot: Slot, rest?: Partial<CommandField>): CommandField => ({
  name,
  slot,
  ...rest,
});

const player = field("player", 0, { usual: 0 });
const sequence = field("sequence", 1);
const ticks = field("ticks", "s32", { usual: 0 });
const fadeTicks = field("fadeTicks", "s32", { usual: 0 });
const TABLES = { sequences: 0, fonts: 1, sampleBanks: 2 };

export const ENDS_FROZEN_NOTES = field("endFrozenNotes", "s32", { usual: 0 });

function ofChannel(...fields: CommandField[]): CommandField[] {
  return [player, field("channel", 1, { words: { all: ALL } }), ...fields];
}

/** The games differ in where the font's id is. */
export function replacementFields(font: 0 | 1): Pick<CommandFields, `replace${"Drum" | "Effect" | "Instrument"}`> {
  const of = (kind: string): CommandField[] => [
    field("font", font),
    field(kind, font ? 2 : 1),
    field("address", "pointer"),
  ];
  return { replaceDrum: of("drum"), replaceEffect: of("effect"), replaceInstrument: of("instrument") };
}

/** A game's `CommandSet` replaces the rows in which it differs. */
export const COMMAND_FIELDS: CommandFields = {
  channelVolumeScale: ofChannel(field("scale", "float")),
  channelVolume: ofChannel(field("volume", "float")),
  channelPan: ofChannel(field("pan", "u8")),
  channelBend: ofChannel(field("ratio", "float")),
  channelReverbSend: ofChannel(field("level", "u8")),
  channelPort: ofChannel(field("port", 2), field("value", "s8")),
  channelPanWeight: ofChannel(field("weight", "u8")),
  channelMute: ofChannel(field("muted", "u8", { usual: 1 })),
  channelWhenMuted: ofChannel(field("behavior", "u8")),
  channelVibratoDepth: ofChannel(field("depth", "u8")),
  channelVibratoRate: ofChannel(field("rate", "u8")),
  channelCombDelay: ofChannel(field("size", "u8")),
  channelCombGain: ofChannel(field("gain", "u16")),
  channelStereo: ofChannel(field("bits", "u8")),
  channelSampleStart: ofChannel(field("position", "s32")),
  channelSharedState: ofChannel(field("address", "pointer")),
  channelReverbIndex: ofChannel(field("reverb", "u8")),
  channelSurround: ofChannel(field("index", "u8")),
  channelFilter: ofChannel(field("cutoffs", 2), field("address", "pointer", { usual: 0 })),
  channelGain: ofChannel(field("gain", "u8")),
  channelSharedByte: ofChannel(field("offset", 2), field("value", "u8")),

  volumeScale: [player, field("scale", "float")],
  port: [player, field("port", 2), field("value", "s8")],
  tempo: [player, field("bpm", "s32")],
  transposition: [player, field("semitones", "s8")],
  tempoOffset: [player, field("bpm", "s32")],
  fadeTo: [player, field("volume", 1), ticks],
  fadeBy: [player, field("percent", 1), ticks],
  fadeBack: [player, ticks],
  bend: [player, field("ratio", "float")],
  fineTempoOffset: [player, field("ticksPerMinute", "s32")],

  preload: [sequence, field("parts", 2, { words: { sequence: 1, fonts: 2, both: 3 }, usual: 3 })],
  play: [player, sequence, fadeTicks],
  stop: [player, fadeTicks],
  playFrom: [player, sequence, field("ticks", "s32")],
  channelMask: [player, field("mask", "u16")],
  ...replacementFields(0),
  popPersistentCache: [field("table", "s32", { words: TABLES })],
  customFunction: [field("slot", 2), field("address", "pointer", { usual: 1 })],
  pointRowAtRam: [
    field("table", 0, { words: TABLES }),
    field("id", 1),
    field("field", 2, { words: { address: 0, size: 1 } }),
    field("value", "pointer"),
  ],
  reverb: [
    field("reverb", 1),
    field("setting", 0, { words: Object.fromEntries(REVERB_SETTINGS.map((name, index) => [name, index])) }),
    field("value", "s32"),
  ],
  outputMode: [
    field("mode", "s32", {
      words: Object.fromEntries(Object.entries(SoundMode).map(([name, mode]) => [name.toLowerCase(), mode])),
    }),
  ],
  mute: [],
  unmute: [ENDS_FROZEN_NOTES],
  loadInstrument: [field("font", 0), field("instrument", 1), field("drum", 2, { usual: 0 })],
  loadSampleBank: [field("sampleBank", 0)],
  loadFont: [field("font", 0)],
  discardFonts: [sequence],
  reset: [field("spec", "s32")],
  loadSequence: [field("sequence", 0)],
  stopAll: [field("flags", "s32", { usual: 1 })],
};

export function readField({ slot }: CommandField, { args, data }: GameCommand): number {
  return typeof slot === "number" ? args[slot] : DATA[slot].read(data);
}

export function rangeOfField({ slot }: CommandField): readonly [min: number, max: number] {
  return DATA[typeof slot === "number" ? "u8" : slot].range;
}

/** `values` are in the order of `fields`. */
export function writeFields(op: number, fields: readonly CommandField[], values: readonly number[]): GameCommand {
  const args: [number, number, number] = [0, 0, 0];
  let data = 0;
  for (const [index, { slot }] of fields.entries()) {
    if (typeof slot === "number") args[slot] = values[index];
    else data = slot === "float" ? bitsOfFloat(values[index]) : (values[index] << DATA[slot].shift) >>> 0;
  }
  return { op, args, data };
}
