import { Ai } from "../ai/audio-interface.js";
import type { UnderrunFill } from "../ai/filler.js";
import { type AiRegister, registerAt } from "../ai/registers.js";
import { FRAME_CLOCKS } from "../ai/timing.js";
import { AudioThread, type DriverHost, type GameCommand, RUNAWAY_COMMANDS } from "../driver/index.js";
import { CommandInterpreter, type Rdram } from "../rsp/rsp.js";
import { Cartridge, transferCycles } from "./cartridge.js";
import { CommandFeed, type FeedState } from "./command-feed.js";
import { explainFault, PlaybackFault } from "./fault.js";
import { combineHooks, type Hooks } from "./observers.js";
import type { Scenario } from "./scenario.js";
import { Schedule } from "./schedule.js";

/** Tracing, checking, MIDI export and rendering are all observers, and any number can watch one run. */
export interface Observer extends Hooks {
  /** Comes before any other hook. At power-on the driver has yet to start, so do not read `machine.driver` here. */
  onAttach?(machine: Machine): void;
}

/** How the hardware behaves. The defaults are those of the captures. */
export interface HardwareOptions {
  /** The share of each frame, above 0 and up to 1, that graphics leaves to audio. See schedule.ts. */
  rspBudget?: number;
  /** Off, the AI lacks the late carry, as in some emulators. */
  lateCarry?: boolean;
  underrunFill?: UnderrunFill;
}

/** Only these, out of flags or options that hold more. */
export function hardwareOf({ rspBudget, lateCarry, underrunFill }: HardwareOptions): HardwareOptions {
  return { rspBudget, lateCarry, underrunFill };
}

type ListRunner = Pick<CommandInterpreter, "run">;

export interface MachineOptions extends HardwareOptions {
  /** The host's memory, in place of the machine's own. */
  rdram?: Rdram;
  /** Makes something to run the tasks in place of the kernels. */
  listRunner?(rdram: Rdram): ListRunner;
  /** These also get the events of the driver's start-up. */
  observers?: readonly Observer[];
  /** Answers the driver's AI reads in place of the AI, unless it gives undefined. */
  answerAiRead?(register: AiRegister): number | undefined;
}

/** The AI, the RSP, the driver and the cartridge on one clock and one memory. */
export class Machine {
  readonly rsp: CommandInterpreter;
  readonly ai: Ai;
  readonly driver: AudioThread;
  readonly schedule: Schedule;
  readonly cartridge: Cartridge;
  readonly feed: CommandFeed;
  readonly state: FeedState;
  private readonly listRunner: ListRunner;
  private readonly frameClocks: number;
  private observers: readonly Observer[] = [];
  private hooks: Hooks = {};
  /** The latest task's cycles by command. They are kept only while an observer has `onTask`. */
  private readonly commandCycles = new Uint32Array(RUNAWAY_COMMANDS + 1);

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
      scenario,
      () => this.driver,
      (command) => this.hooks.onCommand?.(command),
    );
    this.state = this.feed.state;
    this.rsp = new CommandInterpreter({ microcode, rdram: options.rdram });
    this.listRunner = options.listRunner?.(this.rsp.rdram) ?? this.rsp;
    this.cartridge = new Cartridge(scenario.cart, this.rsp.rdram);
    this.ai = new Ai({ memory: this.rsp.rdram, tv, lateCarry, underrunFill });
    this.observe(...(options.observers ?? []));
    this.ai.write("CONTROL", 1);
    try {
      this.driver = new AudioThread(scenario, this.driverHost(options), this.hooks);
    } catch (error) {
      throw this.reported(error, 0);
    }
  }

  /** Adds observers between two frames. */
  observe(...added: Observer[]): void {
    for (const observer of added) observer.onAttach?.(this);
    this.setObservers([...this.observers, ...added]);
  }

  unobserve(removed: Observer): void {
    this.setObservers(this.observers.filter((observer) => observer !== removed));
  }

  /** Queues a command for the next frame, ahead of the scenario's own and in one batch with them. */
  send(command: GameCommand): void {
    this.feed.send(command);
  }

  /** Runs from one retrace to the next. True if the frame had a task. */
  runFrame(): boolean {
    const { frame } = this.state;
    let hasTask: boolean;
    this.hooks.onRetrace?.();
    try {
      this.feed.deliver();
      hasTask = this.schedule.beginFrame(frame) && this.driver.update(this.feed.cpuCount);
      // The task writes over the buffer whose tail is still playing, so it must wait for the next retrace, as in the games.
      this.ai.advance(this.frameClocks);
      const { task } = this.driver;
      this.schedule.endFrame(frame, hasTask ? this.runTask() : 0);
      if (hasTask) this.hooks.onTask?.(task, this.schedule.timing, this.commandCycles);
    } catch (error) {
      throw this.reported(error, frame);
    }
    this.state.frame++;
    this.hooks.onFrame?.(hasTask);
    return hasTask;
  }

  /** Returns the task's RSP cycles. */
  private runTask(): number {
    const { listAddress, commandCount } = this.driver.task;
    const { hooks, rsp, commandCycles } = this;
    if (!hooks.onRspWrite || this.listRunner !== rsp)
      return this.listRunner.run(listAddress, commandCount, hooks.onTask && commandCycles);
    const writes: [address: number, size: number, command: number][] = [];
    let running = 0;
    const cycles = rsp.watch(
      { microcode: rsp.microcode, listAddress, commandCount },
      {
        command(index, ownCycles): void {
          commandCycles[index] = ownCycles;
          running = index + 1;
        },
        transfer: (toRdram, _, address, size) => void (toRdram && writes.push([address, size, running])),
      },
    );
    for (const write of writes) hooks.onRspWrite(...write);
    return cycles;
  }

  private setObservers(observers: readonly Observer[]): void {
    this.observers = observers;
    this.hooks = this.ai.listener = combineHooks(observers);
    // At power-on there is no driver yet.
    if (this.driver) this.driver.observer = this.hooks;
  }

  private reported(error: unknown, frame: number): unknown {
    const explained = explainFault(error, frame);
    if (explained instanceof PlaybackFault) this.hooks.onFault?.(explained);
    return explained;
  }

  private driverHost({ answerAiRead }: MachineOptions): DriverHost {
    const { ai, cartridge, schedule } = this;
    const hooks = (): Hooks => this.hooks;
    const { rdram } = this.rsp;
    return {
      rdram,
      readAi(offset: number): number {
        const register = registerAt(offset) ?? "LEN";
        const answer = answerAiRead?.(register);
        if (answer === undefined) return ai.read(register);
        hooks().onAccess?.("read", register, answer);
        return answer;
      },
      writeAi(offset: number, value: number): void {
        const register = registerAt(offset);
        if (register) ai.write(register, value);
      },
      transfer(cartAddress: number, ramAddress: number, size: number): void {
        hooks().onTransfer?.(cartAddress, ramAddress, size);
        cartridge.transfer(cartAddress, ramAddress, size);
        schedule.addTransfer(transferCycles(cartAddress, size));
      },
    };
  }
}
