import type { AudioThread, GameCommand } from "../driver/index.js";
import type { TimedCommand } from "./scenario.js";

/** The captures' CPU count register runs at 46.875 MHz with frames of exactly 1/60 s, whatever the TV type. */
const COUNTS_PER_FRAME = 781_250;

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

  constructor(
    public commands: readonly TimedCommand[],
    private readonly driver: () => AudioThread,
    private readonly onCommand?: (command: GameCommand) => void,
  ) {}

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
    if (state.batchOpen) this.driver().submit();
    state.batchOpen = false;
  }
}
