import { MachineSnapshots } from "../../harness/snapshot/machine.js";
import type { Render, RenderProgress } from "./render.js";

export interface RenderSnapshot {
  machine: Uint8Array;
  progress: RenderProgress;
}

/** Saves a render between frames, and takes it, or another with the same playable and options, back there. */
export class RenderSnapshots {
  private readonly machines: MachineSnapshots[];

  constructor(private readonly render: Render) {
    this.machines = [render.machine, ...render.partials].map((machine) => new MachineSnapshots(machine));
  }

  /** Undefined where the render could not go on from it exactly. That is never so at frame 0. */
  save(): RenderSnapshot | undefined {
    const progress = this.render.saveProgress();
    return progress && { machine: this.machines[0].save(), progress };
  }

  /** Every output goes on from the full mix, so the echo of a channel that it leaves out is heard until it dies. */
  restore({ machine, progress }: RenderSnapshot): void {
    for (const snapshots of this.machines) snapshots.restore(machine);
    this.render.restoreProgress(progress);
  }
}
