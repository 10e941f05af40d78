import type { GameCommand } from "../config.js";
import type { Core } from "../core.js";
import { floatFromBits } from "../numbers.js";
import type { Channel, Player } from "../script/state.js";
import { Op, type OpName } from "./opcodes.js";

export type Handlers<Subject> = Partial<Record<OpName, (subject: Subject, command: GameCommand, core: Core) => void>>;

/** One game's commands, by what they act on. A command without a handler is ignored. */
export interface CommandSet {
  readonly channel: Handlers<Channel>;
  readonly player: Handlers<Player>;
  readonly global: Handlers<Core>;
  /** Commands below this are dropped unless their first argument is a running player, even those that name none. */
  readonly firstUnaddressedOp: number;
}

export const OP_NAMES: ReadonlyMap<number, OpName> = new Map(
  Object.entries(Op).map(([name, op]) => [op, name as OpName]),
);

export const floatOf = ({ data }: GameCommand): number => floatFromBits(data);
export const byteOf = ({ data }: GameCommand): number => data >>> 24;
export const signedByteOf = ({ data }: GameCommand): number => data >> 24;
export const halfOf = ({ data }: GameCommand): number => data >>> 16;
