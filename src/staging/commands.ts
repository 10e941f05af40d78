import { InputError } from "../../common/errors.js";
import { CHANNELS, commands, type GameId, PORTS } from "../../driver/index.js";
import { encodeCommand } from "../../harness/named-commands.js";
import type { TimedCommand } from "../../harness/scenario.js";
import type { PlayOptions, PortWrite, StagedSong } from "./playable.js";

export function checkWhole(what: string, value: number, lowest: number, highest = Number.POSITIVE_INFINITY): void {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return;
  const range = Number.isFinite(highest) ? `from ${lowest} to ${highest}` : `of ${lowest} or more`;
  throw new InputError(`${what} must be a whole number ${range}, not ${value}`);
}

export function startCommand({ player, sequenceId, frame }: StagedSong): TimedCommand {
  checkWhole("The id of a sequence that the game can start", sequenceId, 0, 0xff);
  return { frame, ...commands.play(player, sequenceId) };
}

function portCommand(player: number, { port, value, channel, frame = 0 }: PortWrite): TimedCommand {
  checkWhole("An IO port", port, 0, PORTS - 1);
  checkWhole("An IO port's value", value, -128, 255);
  checkWhole("The frame of an IO port write", frame, 0);
  if (channel === undefined) return { frame, ...commands.setPort(player, port, value) };
  checkWhole("A channel", channel, 0, CHANNELS - 1);
  return { frame, ...commands.setChannelPort(player, channel, port, value) };
}

/** Starts the first song. Port writes come after that, because starting a player clears its channels' ports. */
export function openingCommands(
  game: GameId,
  song: StagedSong,
  { mode, ports = [], send = [] }: PlayOptions,
): TimedCommand[] {
  return [
    ...(mode ? [{ frame: 0, ...commands.setOutputMode(game, mode) }] : []),
    startCommand(song),
    ...ports.map((write) => portCommand(song.player, write)),
    ...send.map((command) => encodeCommand(game, command)),
  ];
}

export function muteCommands(player: number, channels: readonly number[]): TimedCommand[] {
  return channels.map((channel) => ({ frame: 0, ...commands.setChannelMuted(player, channel, true) }));
}
