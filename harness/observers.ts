import type { AiListener } from "../ai/options.js";
import type { AudioThread, DriverObserver, GameCommand } from "../driver/index.js";
import type { PlaybackFault } from "./fault.js";
import type { FrameTiming } from "./schedule.js";

/** The events of a machine, its driver and its AI. Every hook is optional, and an absent one costs nothing. */
export interface Hooks extends DriverObserver, AiListener {
  /** A frame is about to run. */
  onRetrace?(): void;
  /** A command from the game, whether the scenario's or sent live. */
  onCommand?(command: GameCommand): void;
  onTransfer?(cartAddress: number, ramAddress: number, size: number): void;
  /** After a task has run, while its list and its output are still in RDRAM. The objects are reused. */
  onTask?(task: AudioThread["task"], timing: Readonly<FrameTiming>, commandCycles: Uint32Array): void;
  /** Each DMA to RDRAM by the command of this index, once its task has run. This slows the RSP. */
  onRspWrite?(address: number, size: number, command: number): void;
  /** A frame has run to its end, and the machine's state counts it. */
  onFrame?(hasTask: boolean): void;
  /** Before the fault is thrown. */
  onFault?(fault: PlaybackFault): void;
}

type Hook = (...args: unknown[]) => void;

/** One set of hooks that calls those of all the observers in order, each on its own object. */
export function combineHooks(observers: readonly Hooks[]): Hooks {
  const combined: Record<string, Hook> = {};
  for (const observer of observers) {
    for (const name of methodNames(observer)) {
      const [earlier, hook] = [combined[name], (Reflect.get(observer, name) as Hook).bind(observer)];
      combined[name] = earlier ? inTurn(earlier, hook) : hook;
    }
  }
  return combined;
}

function inTurn(first: Hook, second: Hook): Hook {
  return (...args) => {
    first(...args);
    second(...args);
  };
}

/** An object's own methods and those that it inherits. */
function methodNames(value: object | null): Set<string> {
  if (value === null || value === Object.prototype) return new Set();
  const own = Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([name, { value }]) => name !== "constructor" && typeof value === "function")
    .map(([name]) => name);
  return new Set([...own, ...methodNames(Object.getPrototypeOf(value))]);
}
