import { type AudioThread, type GameCommand, commands as gameCommands, PORT_EMPTY } from "../driver/index.js";
import type { PlayingSfx, Scenario, TimedCommand } from "./scenario.js";

/** The captures' CPU count register runs at 46.875 MHz with frames of exactly 1/60 s, whatever the TV type. */
const COUNTS_PER_FRAME = 781_250;

/** The game's own code runs 20 times a second. */
const FRAMES_PER_GAME_UPDATE = 3;
/** An effect's script writes the reverb that it wants here, and empties the port when it is over. */
const SFX_STATUS_PORT = 1;

export interface FeedState {
  /** The frame that runs next. */
  frame: number;
  /** Index of the scenario's next command. */
  nextCommand: number;
  /** Commands are queued that the driver has not been handed yet. */
  batchOpen: boolean;
}

/** Stands in for the game: it hands the driver its commands, a batch each frame, and tells it the time. */
export class CommandFeed {
  readonly state: FeedState = { frame: 0, nextCommand: 0, batchOpen: false };
  commands: readonly TimedCommand[];

  constructor(
    private readonly scenario: Pick<Scenario, "commands" | "sfx">,
    private readonly driver: () => AudioThread,
    private readonly onCommand?: (command: GameCommand) => void,
  ) {
    this.commands = scenario.commands;
  }

  /** What the CPU's count register reads in this frame. */
  get cpuCount(): number {
    return (Math.imul(this.state.frame, COUNTS_PER_FRAME) + 1) | 0;
  }

  /** Queues a command for the next frame, ahead of the scenario's own and in one batch with them. */
  send(command: GameCommand): void {
    this.onCommand?.(command);
    this.driver().queue(command);
    this.state.batchOpen = true;
  }

  /** Queues the scenario's commands for the next frame, so that what is sent from here on comes after them. */
  queueDue(): void {
    const { state, commands } = this;
    while (state.nextCommand < commands.length && commands[state.nextCommand].frame <= state.frame) {
      this.send(commands[state.nextCommand++]);
    }
  }

  /** Hands over all that is due in this frame. */
  deliver(): void {
    const { state } = this;
    this.queueDue();
    if (this.scenario.sfx) this.followSfx(this.scenario.sfx);
    if (state.batchOpen) this.driver().submit();
    state.batchOpen = false;
  }

  /** Sequence 0 never ends by itself, so its player is stopped once the effect's last note has died away. */
  private followSfx({ player, channel, frame, reverb }: PlayingSfx): void {
    const elapsed = this.state.frame - frame;
    const driver = this.driver();
    if (elapsed <= 0 || elapsed % FRAMES_PER_GAME_UPDATE !== 0 || !driver.players[player].enabled) return;
    const { ports, layers, reverbSend } = driver.players[player].channels[channel];
    const status = ports[SFX_STATUS_PORT];
    if (reverb && status > 0 && status !== reverbSend) this.send({ ...reverb, data: status << 24 });
    const isOver = status === PORT_EMPTY && !layers.some((layer) => layer?.enabled);
    const isHeard = driver.voices.some(({ enabled, origin }) => enabled && origin.player === player);
    if (isOver && !isHeard) this.send(gameCommands.stop(player));
  }
}
