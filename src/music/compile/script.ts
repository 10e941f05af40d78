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
