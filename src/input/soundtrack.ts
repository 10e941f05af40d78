import { frameSeconds } from "../../ai/timing.js";
import { InputError } from "../../common/errors.js";
import { Machine, type Observer } from "../../harness/machine.js";
import { RDRAM_BYTES } from "../../harness/rdram.js";
import type { Rdram } from "../../rsp/rdram.js";
import type { Rom } from "../formats/rom/rom.js";
import { LENGTHS } from "../staging/lengths.js";
import type { PlayOptions } from "../staging/playable.js";
import { stageRomSequence } from "../staging/stage-rom.js";

/**
 * Those of a ROM's sequences that stay silent when started by themselves, as does a phrase that another sequence calls,
 * or one that waits for the game. One that fails or does not fit is not counted, so that playing it will say why.
 */
export function silentAlone(rom: Rom, ids: readonly number[], options: PlayOptions): number[] {
  // Fresh memory for each would take far longer than the few frames that most need.
  const rdram: Rdram = { bytes: new Uint8Array(RDRAM_BYTES), layout: "big-endian" };
  return ids.filter((id) => isSilentAlone(rom, id, options, rdram));
}

function isSilentAlone(rom: Rom, id: number, options: PlayOptions, rdram: Rdram): boolean {
  let isSilent = true;
  const listener: Observer = {
    onSamples(samples, frames): void {
      isSilent &&= samples.subarray(0, 2 * frames).every((sample) => sample === 0);
    },
    loadRefused(): void {
      isSilent = false;
    },
  };
  try {
    const { scenario } = stageRomSequence(rom, id, options);
    const machine = new Machine(scenario, { rdram, observers: [listener] });
    const { driver, state } = machine;
    const framesIn = (seconds: number): number => seconds / frameSeconds(scenario.tv);
    // What the last note mixed has yet to reach the DAC when the sequence ends.
    for (let end = framesIn(LENGTHS.quietTail); isSilent && state.frame < end; ) {
      machine.runFrame();
      if (driver.enabledPlayers() !== 0)
        end = Math.min(state.frame + framesIn(LENGTHS.quietTail), framesIn(LENGTHS.longestSilence));
    }
    return isSilent;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
