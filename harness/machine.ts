import { AudioInterface } from "../ai/audio-interface.js";
import type { UnderrunFill } from "../ai/filler.js";
import type { AiListener } from "../ai/options.js";
import { type AiRegister, registerAt } from "../ai/registers.js";
import { FRAME_CLOCKS } from "../ai/timing.js";
import { AudioThread, type DriverHost, type DriverObserver, type GameCommand } from "../driver/index.js";
import { type Rdram, Rsp } from "../rsp/rsp.js";
import { Cartridge, transferCycles } from "./cartridge.js";
import { CommandFeed, type FeedState } from "./command-feed.js";
import { explainFault } from "./fault.js";
import type { Scenario } from "./scenario.js";
import { type FrameTiming, Schedule } from "./schedule.js";

/** Hears the AI's events and the machine's own. A hook that is absent costs nothing. */
export interface MachineObserver extends AiListener {
  /** A command from the game, whether the scenario's or sent live. */
  onCommand?(command: GameCommand): void;
  onTransfer?(cartAddress: number, ramAddress: number, size: number): void;
  /** After a task has run, while its list and its output are still in RDRAM. Both objects are reused. */
  onTask?(task: AudioThread["task"], timing: Readonly<FrameTiming>): void;
  /** Receives each task's cycles by command, ahead of `onTask`. */
  commandCycles?: Uint32Array;
}

/** How the hardware behaves. The defaults are those of the captures. */
export interface HardwareOptions {
  /** The share of each frame, above 0 and up to 1, that graphics leaves to audio. See schedule.ts. */
  rspBudget?: number;
  /** Off, the AI lacks the late carry, as in some emulators. */
  lateCarry?: boolean;
  underrunFill?: UnderrunFill;
}

export interface MachineOptions extends HardwareOptions {
  /** The host's memory, in place of the machine's own. */
  rdram?: Rdram;
  observer?: MachineObserver;
  driverObserver?: DriverObserver;
  /** Answers the driver's AI reads in place of the AI, unless it gives undefined. */
  answerAiRead?(register: AiRegister): number | undefined;
}

/** The AI, the RSP, the driver and the cartridge on one clock and one memory. */
export class Machine {
  readonly rsp: Rsp;
  readonly ai: AudioInterface;
  readonly driver: AudioThread;
  readonly schedule: Schedule;
  readonly feed: CommandFeed;
  readonly state: FeedState;
  private readonly frameClocks: number;

  /** Runs the driver's start-up. This and `runFrame` throw a `PlaybackFault` when the scenario is at fault. */
  constructor(
    readonly scenario: Scenario,
    options: MachineOptions = {},
  ) {
    const { tv, microcode } = scenario;
    const { lateCarry, underrunFill } = options;
    this.frameClocks = FRAME_CLOCKS[tv];
    this.schedule = new Schedule(tv, options.rspBudget);
    this.feed = new CommandFeed(
      scenario.commands,
      () => this.driver,
      (command) => this.observer.onCommand?.(command),
    );
    this.state = this.feed.state;
    this.rsp = new Rsp({ microcode, rdram: options.rdram });
    this.ai = new AudioInterface({ memory: this.rsp.rdram, tv, lateCarry, underrunFill });
    this.observer = options.observer ?? {};
    this.ai.write("CONTROL", 1);
    try {
      this.driver = new AudioThread(scenario, this.driverHost(options), options.driverObserver);
    } catch (error) {
      throw explainFault(error, 0);
    }
  }

  /** May be replaced between frames, as `driver.observer` may. */
  get observer(): MachineObserver {
    return this.ai.listener;
  }

  set observer(observer: MachineObserver) {
    this.ai.listener = observer;
  }

  /** Queues a command for the next frame, ahead of the scenario's own and in one batch with them. */
  send(command: GameCommand): void {
    this.feed.send(command);
  }

  /** Runs from one retrace to the next. True if the frame had a task. */
  runFrame(): boolean {
    const { frame } = this.state;
    try {
      this.feed.deliver();
      const hasTask = this.schedule.beginFrame(frame) && this.driver.update(this.feed.cpuCount);
      // The task writes over the buffer whose tail is still playing, so it must wait for the next retrace, as in the games.
      this.ai.advance(this.frameClocks);
      const { task } = this.driver;
      const cycles = hasTask ? this.rsp.run(task.listAddress, task.commandCount, this.observer.commandCycles) : 0;
      this.schedule.endFrame(frame, cycles);
      if (hasTask) this.observer.onTask?.(task, this.schedule.timing);
      this.state.frame++;
      return hasTask;
    } catch (error) {
      throw explainFault(error, frame);
    }
  }

  private driverHost({ answerAiRead }: MachineOptions): DriverHost {
    const { ai, schedule } = this;
    const observer = (): MachineObserver => this.observer;
    const { rdram } = this.rsp;
    const cartridge = new Cartridge(this.scenario.cart, rdram);
    return {
      rdram,
      readAi(offset: number): number {
        const register = registerAt(offset) ?? "LEN";
        const answer = answerAiRead?.(register);
        if (answer === undefined) return ai.read(register);
        observer().onAccess?.("read", register, answer);
        return answer;
      },
      writeAi(offset: number, value: number): void {
        const register = registerAt(offset);
        if (register) ai.write(register, value);
      },
      transfer(cartAddress: number, ramAddress: number, size: number): void {
        observer().onTransfer?.(cartAddress, ramAddress, size);
        cartridge.transfer(cartAddress, ramAddress, size);
        schedule.addTransfer(transferCycles(cartAddress, size));
      },
    };
  }
}
