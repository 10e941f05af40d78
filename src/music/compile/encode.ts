import { dialectWith, type Encoding, encodeInstruction, type ScriptLevel } from "../../../driver/index.js";
import type { Label, Step } from "./script.js";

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
