import { Op } from "../../driver/index.js";
import { Machine } from "../../harness/machine.js";
import type { Scenario } from "../../harness/scenario.js";
import { hasSound } from "./ending.js";

const FRAMES_AHEAD = 600;

/**
 * The DAC's rate when the first sound comes, if a change of spec can make that differ from the rate at start-up.
 * Found by playing ahead on a machine of its own.
 */
export function soundingRate(scenario: Scenario, frames: number = FRAMES_AHEAD): number | undefined {
  if (!scenario.commands.some(({ op }) => op === Op.reset)) return undefined;
  let rate: number | undefined;
  const onSamples = (samples: Int16Array, count: number): void => {
    if (hasSound(samples, count)) rate ??= machine.ai.sampleRate;
  };
  const machine = new Machine(scenario, { observer: { onSamples } });
  while (rate === undefined && machine.state.frame < Math.min(frames, FRAMES_AHEAD)) machine.runFrame();
  return rate ?? machine.ai.sampleRate;
}
