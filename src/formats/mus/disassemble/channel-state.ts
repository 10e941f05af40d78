// A channel decides how its layers and its table are read, so the tracer carries that much of its state along.

import { isWait } from "../dialects.js";
import type { Decoder, Instruction } from "./decode.js";

export interface ChannelState {
  readonly index: number;
  readonly longNotes: boolean;
  /** The offset that `dyntbl` gave, or -1. */
  readonly table: number;
  /** How many tables of tables lie between that one and the one in use. */
  readonly lookups: number;
}

type Change = Partial<ChannelState>;

/** Far more than a channel spends on setting itself up. */
const LOOKAHEAD = 64;

export function freshChannel(index: number): ChannelState {
  return { index, longNotes: false, table: -1, lookups: 0 };
}

export function changeMadeBy({ encoding, pointer }: Instruction): Change | undefined {
  switch (encoding.mnemonic) {
    case "short":
    case "noshort":
      return { longNotes: encoding.mnemonic === "noshort" };
    case "dyntbl":
      return { table: pointer, lookups: 0 };
    case "ptrtodyntbl":
      return { table: -1, lookups: 0 };
    default:
      return undefined;
  }
}

/** Finds out what a channel is about to do to its state, following jumps and calls but no branch. */
export class Lookahead {
  private readonly known = { wait: new Map<number, Change>(), end: new Map<number, Change>() };

  constructor(private readonly decoder: Decoder) {}

  /** The change from `start` up to the next wait, or up to the end of the script or subroutine. */
  changeUntil(stop: "wait" | "end", start: number): Change {
    const change = this.known[stop].get(start) ?? this.scan(stop, start);
    this.known[stop].set(start, change);
    return change;
  }

  private scan(stop: "wait" | "end", start: number): Change {
    const change: Change = {};
    const returns: number[] = [];
    let offset: number | undefined = start;
    for (let count = 0; count < LOOKAHEAD && offset !== undefined; count++) {
      const instruction = this.decoder.at(offset, "channel");
      if (!instruction || (stop === "wait" && isWait(instruction.encoding))) break;
      Object.assign(change, changeMadeBy(instruction));
      offset = successor(instruction, returns);
    }
    return change;
  }
}

function successor({ encoding, offset, size, pointer, final }: Instruction, returns: number[]): number | undefined {
  if (encoding.mnemonic === "end") return returns.pop();
  if (encoding.mnemonic !== "call") return final ? pointer : offset + size;
  returns.push(offset + size);
  return pointer;
}
