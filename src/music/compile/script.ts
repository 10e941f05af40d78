import { dialectWith, type Encoding, encodeInstruction, type ScriptLevel } from "../../../driver/index.js";

/** A place in the sequence that instructions can point to. */
export type Label = symbol;

/** An instruction, by its mnemonic in the player's tables. */
export interface Step {
  op: string;
  args: (number | Label)[];
}

/** The steps of a sequence, channel or layer: those that run once, and those that then repeat for ever, if any. */
export interface Script {
  once: Step[];
  repeated?: Step[];
}

/** Delays and note lengths have 15 bits. */
export const LONGEST_DELAY = 0x7fff;

export function step(op: string, ...args: Step["args"]): Step {
  return { op, args };
}

/** Cuts a duration into pieces that an instruction can hold. */
export function pieces(ticks: number): number[] {
  return Array.from({ length: Math.ceil(ticks / LONGEST_DELAY) }, (_, index) =>
    Math.min(LONGEST_DELAY, ticks - index * LONGEST_DELAY),
  );
}

/** Gives a step's bytes. Without `offsets`, as when only the size matters, pointers are 0. */
export type Encoder = (step: Step, offsets?: Map<Label, number>) => number[];

/** The compiler keeps to the instructions that both games have. */
export function encoders(): Record<ScriptLevel, Encoder> {
  const { sequence, channel, largeLayer, shortLayer } = dialectWith({});
  return {
    sequence: encoderOf(sequence),
    channel: encoderOf(channel),
    layer: encoderOf([...largeLayer, ...shortLayer]),
  };
}

function encoderOf(table: readonly (Encoding | undefined)[]): Encoder {
  const byMnemonic = new Map(table.map((encoding) => [encoding?.mnemonic, encoding]));
  return ({ op, args }, offsets) => {
    const encoding = byMnemonic.get(op);
    if (!encoding) throw new RangeError(`There is no instruction "${op}" at this level`);
    const values = args.map((arg) => (typeof arg === "symbol" ? (offsets?.get(arg) ?? 0) : arg));
    return encodeInstruction(encoding, values);
  };
}
