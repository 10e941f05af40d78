import { hex } from "../../../../common/text.js";
import type { ByteReader } from "../../bytes.js";
import type { ByVelocity, Envelope, WaveProgram, WaveStep } from "../model.js";

// A configuration may end after any field, and the fields that follow take their defaults.

export function optionalU8(reader: ByteReader, what: string, fallback: number): number {
  return reader.remaining > 0 ? reader.u8(what) : fallback;
}

export function optionalU16(reader: ByteReader, what: string, fallback: number): number {
  return reader.remaining > 0 ? reader.u16(what) : fallback;
}

/** A byte as a fraction from 0 to 1. */
export function optionalFraction(reader: ByteReader, what: string, fallback: number): number {
  return reader.remaining > 0 ? reader.u8(what) / 255 : fallback;
}

const ENVELOPE_FLAG = { initial: 1, velocity: 2, sustain: 4, reserved: 0xf0 } as const;

/** Gives nothing where the file asks for the default. */
export function readEnvelope(reader: ByteReader, name: string): Envelope | undefined {
  const what = `the ${name} envelope`;
  const flags = optionalU8(reader, what, 0);
  if (flags === 0) return undefined;
  if (flags & ENVELOPE_FLAG.reserved) reader.fail(`flags below 0x10 for ${what}, not ${hex(flags)}`, reader.offset - 1);

  const byVelocity = <T>(read: () => T): readonly [T, T] => {
    const soft = read();
    return [soft, flags & ENVELOPE_FLAG.velocity ? read() : soft];
  };
  const value = (): number => reader.u16(`a value of ${what}`) / 0x10000;
  const initial: ByVelocity = flags & ENVELOPE_FLAG.initial ? byVelocity(value) : [0, 0];

  const counts = reader.u8(`the point count of ${what}`);
  const length = counts & 0xf;
  const sustainPoint = flags & ENVELOPE_FLAG.sustain ? counts >> 4 : undefined;
  if (sustainPoint !== undefined && sustainPoint >= length) {
    reader.fail(`${what} to sustain at one of its ${length} points, not at index ${sustainPoint}`, reader.offset - 1);
  }
  const legs = Array.from({ length }, (): Envelope["legs"][number] => {
    const [soft, loud] = byVelocity(() => ({ ms: reader.u16(`a time of ${what}`), value: value() }));
    return { ms: [soft.ms, loud.ms], value: [soft.value, loud.value] };
  });
  if (sustainPoint === undefined) return { initial, legs };
  // Deliberate: however short the note, Egg sustains for a millisecond.
  legs.splice(sustainPoint + 1, 0, { ms: [1, 1], value: legs[sustainPoint].value });
  return { initial, legs, sustainLeg: sustainPoint + 1 };
}

/** By command byte, from 1. */
const WAVE_COMMANDS = [
  "sine",
  "square",
  "saw",
  "triangle",
  "noise",
  "rotate",
  "gain",
  "clip",
  "normalize",
  "harmonics",
  "harmonicFm",
  "average",
] as const;

export function readWave(reader: ByteReader, name: string): WaveProgram {
  const steps: WaveStep[] = [];
  let command = optionalU8(reader, name, 0);
  while (command !== 0) {
    steps.push(readWaveStep(reader, command, name));
    command = reader.u8(`the next command of ${name}`);
  }
  return steps.length > 0 ? steps : [{ kind: "sine" }];
}

function readWaveStep(reader: ByteReader, command: number, name: string): WaveStep {
  if (command > WAVE_COMMANDS.length) {
    reader.fail(`a command of ${name}, 0 to ${WAVE_COMMANDS.length}, not ${command}`, reader.offset - 1);
  }
  const kind = WAVE_COMMANDS[command - 1];
  const what = `an operand in ${name}`;
  switch (kind) {
    case "sine":
    case "noise":
      return { kind };
    case "gain":
      return { kind, amount: reader.u16(what) };
    case "harmonics":
      return { kind, levels: Array.from({ length: reader.u8(what) }, () => reader.u16(what) / 0xffff) };
    default:
      return { kind, amount: reader.u8(what) };
  }
}
