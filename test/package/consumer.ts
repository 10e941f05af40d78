// A user's program that needs every entry. It is copied beside an installed package, and type-checked there.
import { AudioSubsystem, demoSong } from "n64-audio";
import { AudioInterface } from "n64-audio/ai";
import { Driver } from "n64-audio/driver";
import { Rsp } from "n64-audio/rsp";

const FRAMES = 30;
const NTSC_FRAME_CLOCKS = 813_722;

const energyOf = (samples: Int16Array): number => samples.reduce((sum, sample) => sum + sample * sample, 0);

/** The energy of the demo's opening, from the whole subsystem and from its parts wired by hand. */
export async function playBothWays(): Promise<{ whole: number; parts: number }> {
  const song = await demoSong();
  const energy = { whole: 0, parts: 0 };
  const audio = new AudioSubsystem(song);
  const rsp = new Rsp();
  const ai = new AudioInterface({
    rdram: rsp.rdram,
    onSamples: (samples, frames) => (energy.parts += energyOf(samples.subarray(0, 2 * frames))),
  });
  const driver = new Driver(song, { rdram: rsp.rdram, ai });
  for (let frame = 0; frame < FRAMES; frame++) {
    energy.whole += energyOf(audio.runFrame());
    const task = driver.runFrame();
    ai.advance(NTSC_FRAME_CLOCKS);
    if (task) rsp.run(task.listAddress, task.commandCount);
  }
  return energy;
}

// @ts-expect-error The types are real ones, not `any`.
export const misuse = (): number => new Rsp().run("list", 1);
