import { HIGHEST_NOTE } from "../../../data/font.js";
import type { ByteReader } from "../../bytes.js";
import type { Drum, DrumVoice, Eau, Envelope, FmVoice, Lfo, SubVoice, TrivialVoice } from "../model.js";
import { optionalFraction, optionalU8, optionalU16, readEnvelope, readWave } from "./fields.js";

const DEFAULT_WHEEL_CENTS = 200;
const DEFAULT_WIDTH_HZ = 200;
const MAX_FILTER_STAGES = 10;
const ABSOLUTE_RATE = 0x8000;

const DEFAULT_LEVEL: Envelope = {
  initial: [0, 0],
  legs: [
    { ms: [30, 20], value: [0.5, 1] },
    { ms: [20, 20], value: [0.25, 0.4] },
    { ms: [0, 0], value: [0.25, 0.4] },
    { ms: [150, 300], value: [0, 0] },
  ],
  sustainLeg: 2,
};

export function readTrivialVoice(reader: ByteReader): TrivialVoice {
  return {
    mode: "trivial",
    wheelCents: optionalU16(reader, "the wheel range", DEFAULT_WHEEL_CENTS),
    level: [
      optionalU16(reader, "the minimum level", 0x2000) / 0xffff,
      optionalU16(reader, "the maximum level", 0xffff) / 0xffff,
    ],
    minimumHoldMs: optionalU16(reader, "the minimum hold time", 100),
    releaseMs: optionalU16(reader, "the release time", 100),
  };
}

export function readFmVoice(reader: ByteReader): FmVoice {
  return {
    mode: "fm",
    level: readEnvelope(reader, "level") ?? DEFAULT_LEVEL,
    wheelCents: optionalU16(reader, "the wheel range", DEFAULT_WHEEL_CENTS),
    waveA: readWave(reader, "wave A"),
    // The specification has wave B default to wave A, but Egg plays a sine.
    waveB: readWave(reader, "wave B"),
    mix: readEnvelope(reader, "mix"),
    ...readModulatorRate(reader),
    range: optionalU16(reader, "the modulation range", 0x100) / 0x100,
    rangeEnvelope: readEnvelope(reader, "range"),
    pitch: readEnvelope(reader, "pitch"),
    modulator: readWave(reader, "the modulator wave"),
    rangeLfo: readLfo(reader, "range"),
    mixLfo: readLfo(reader, "mix"),
  };
}

function readModulatorRate(reader: ByteReader): Pick<FmVoice, "rate" | "absoluteRate"> {
  const word = optionalU16(reader, "the modulation rate", 0);
  return { rate: (word & ~ABSOLUTE_RATE) / 0x100, absoluteRate: (word & ABSOLUTE_RATE) !== 0 };
}

function readLfo(reader: ByteReader, name: string): Lfo | undefined {
  const periodBeats = optionalU16(reader, `the ${name} LFO's period`, 0) / 0x100;
  const depth = optionalFraction(reader, `the ${name} LFO's depth`, 1);
  const wave = readWave(reader, `the ${name} LFO's wave`);
  return periodBeats > 0 && depth > 0 ? { periodBeats, depth, wave } : undefined;
}

export function readSubVoice(reader: ByteReader): SubVoice {
  const level = readEnvelope(reader, "level") ?? DEFAULT_LEVEL;
  const softWidth = optionalU16(reader, "the filter's width at low velocity", DEFAULT_WIDTH_HZ);
  return {
    mode: "sub",
    level,
    widthHz: [softWidth, optionalU16(reader, "the filter's width at high velocity", softWidth)],
    stages: Math.min(optionalU8(reader, "the number of filter stages", 1), MAX_FILTER_STAGES),
    gain: optionalU16(reader, "the gain", 0x100) / 0x100,
  };
}

/** Each drum holds a whole EAU file, which `readSound` reads. */
export function readDrumVoice(
  reader: ByteReader,
  readSound: (file: ByteReader, key: number) => Eau,
  warn: (message: string) => void,
): DrumVoice {
  const drums = new Map<number, Drum>();
  while (reader.remaining > 0) {
    const key = reader.u8("a drum's note");
    const trim = [reader.u8("a drum's low trim") / 255, reader.u8("a drum's high trim") / 255] as const;
    const pan = (reader.u8("a drum's pan") - 128) / 128;
    const file = reader.slice(reader.u16("the length of a drum's sound"), `the sound of drum ${key}`);
    if (key > HIGHEST_NOTE || file.remaining === 0) continue;
    if (drums.has(key)) warn(`drum ${key} is defined twice, and the first is used`);
    else drums.set(key, { trim, pan, sound: readSound(file, key) });
  }
  return { mode: "drum", drums };
}
