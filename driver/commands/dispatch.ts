import type { GameCommand } from "../config.js";
import type { Core } from "../core.js";
import { floatFromBits } from "../cpu.js";
import type { Channel, Player } from "../script/state.js";
import type { CommandFields } from "./fields.js";
import { ALL, FIRST_GLOBAL_OP, FIRST_PLAYER_OP, Op, type OpName } from "./opcodes.js";

type Handler<Subject> = (subject: Subject, command: GameCommand, core: Core) => void;
export type Handlers<Subject> = Partial<Record<OpName, Handler<Subject>>>;

/** One game's commands, by what they act on. A command without a handler is ignored. */
export interface CommandSet {
  readonly channel: Handlers<Channel>;
  readonly player: Handlers<Player>;
  readonly global: Handlers<Core>;
  /** Where its commands are not laid out as `COMMAND_FIELDS` says. */
  readonly fields?: Partial<CommandFields>;
  /** Commands below this are dropped unless their first argument is a running player, even those that name none. */
  readonly firstUnaddressedOp: number;
}

export const OP_NAMES = new Map<number, OpName>(Object.entries(Op).map(([name, op]) => [op, name as OpName]));

export const floatOf = ({ data }: GameCommand): number => floatFromBits(data);
export const byteOf = ({ data }: GameCommand): number => data >>> 24;
export const signedByteOf = ({ data }: GameCommand): number => data >> 24;
export const halfOf = ({ data }: GameCommand): number => data >>> 16;

/** The handler of a command that only stores its byte in a field of the channel. */
export function assignByte<Field extends string>(field: Field): Handler<Record<Field, number>> {
  return (channel, command) => {
    channel[field] = byteOf(command);
  };
}

// Original: AudioThread_ProcessCmd
function runCommand(core: Core, command: GameCommand): void {
  const { op, args } = command;
  const set = core.game.commands;
  const name = OP_NAMES.get(op);
  if (name === undefined || (op < set.firstUnaddressedOp && args[0] >= core.playerCount)) return;
  core.observer.command?.(name, command);

  const player = core.players[args[0]];
  if (op >= FIRST_GLOBAL_OP) {
    set.global[name]?.(core, command, core);
  } else if (op >= FIRST_PLAYER_OP) {
    set.player[name]?.(player, command, core);
  } else {
    for (const channel of player.channels) {
      const addressed = args[1] === ALL ? (player.commandMask >> channel.index) & 1 : args[1] === channel.index;
      if (addressed) set.channel[name]?.(channel, command, core);
    }
  }
}

export const runCommands = (core: Core): void => core.commands.drain((command) => runCommand(core, command));
