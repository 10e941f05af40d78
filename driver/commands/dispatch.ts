import type { GameCommand } from "../config.js";
import type { Core } from "../core.js";
import { OP_NAMES } from "./handlers.js";
import { ALL, FIRST_GLOBAL_OP, FIRST_PLAYER_OP } from "./opcodes.js";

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

export function runCommands(core: Core): void {
  core.commands.drain((command) => runCommand(core, command));
}
