import type { Steps } from "../../common/steps.js";
import { type HardwareOptions, Machine, type MachineOptions, type Observer } from "../../harness/machine.js";
import { mainPlayer, type Playable } from "../staging/playable.js";
import { EndFinder, type Ending } from "./ending.js";

const FRAMES_PER_STEP = 16;
/** Progress is a guess until the end is known: half way after a minute and a half. */
const TYPICAL_FRAMES = 5400;

export interface RunOptions extends HardwareOptions, Pick<MachineOptions, "listRunner"> {
  observers?: readonly Observer[];
  /** Exactly this many frames. By default a capture's own, and a song runs until its ending. */
  frames?: number;
}

/** The instruction-level RSP is loaded only for something that plays on a ROM's own microcode. */
export async function microcodeOptions({ microcodeImage }: Playable): Promise<Pick<RunOptions, "listRunner">> {
  if (!microcodeImage) return {};
  const { MicrocodeRunner } = await import("../../harness/microcode.js");
  return { listRunner: (rdram) => new MicrocodeRunner(rdram, microcodeImage) };
}

/** Plays something under a list of observers, and finds where it ends. Every tool that plays music does so through this. */
export class Runner {
  readonly machine: Machine;
  /** It is the first observer, so the others see its state for the same frame. */
  readonly finder: EndFinder;
  readonly frames: number | undefined;

  /** This and `run` throw a `PlaybackFault` where a console would crash or hang. */
  constructor(playable: Playable, options: RunOptions = {}) {
    const { observers = [], frames = playable.frames } = options;
    this.frames = frames;
    this.finder = new EndFinder(mainPlayer(playable));
    this.machine = new Machine(playable.scenario, { ...options, observers: [this.finder, ...observers] });
  }

  /** Set once a song has ended, or has played long enough to be faded. */
  get ending(): Ending | undefined {
    return this.finder.seen.ending;
  }

  get isPastFrames(): boolean {
    return this.machine.state.frame >= (this.frames ?? Infinity);
  }

  get isOver(): boolean {
    return this.frames === undefined ? this.ending !== undefined : this.isPastFrames;
  }

  /** `isOver` is asked before each frame, for a caller that has to stop sooner or go on for longer. */
  *run(isOver: () => boolean = () => this.isOver): Steps<void> {
    const { machine } = this;
    while (!isOver()) {
      machine.runFrame();
      const { frame } = machine.state;
      if (frame % FRAMES_PER_STEP === 0) yield Math.min(1, frame / (this.frames ?? frame + TYPICAL_FRAMES));
    }
  }
}
