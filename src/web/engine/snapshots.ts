import { MachineSnapshots } from "../../../harness/snapshot/machine.js";
import type { Symbols } from "../../debug/symbols.js";
import type { Render, RenderProgress } from "../../render/render.js";

export interface RenderSnapshot {
  machine: Uint8Array;
  progress: RenderProgress;
  overlays: Symbols["overlays"];
}

/** Saves a render between frames, and takes it, or another with the same playable and options, back there. */
export class RenderSnapshots {
  private readonly machines: MachineSnapshots[];

  /** `symbols` observes the render. */
  constructor(
    private readonly render: Render,
    private readonly symbols: Symbols,
  ) {
    this.machines = [render.machine, ...render.partials].map((machine) => new MachineSnapshots(machine));
  }

  /** Undefined where the render could not go on from it exactly. That is never so at frame 0. */
  save(): RenderSnapshot | undefined {
    const progress = this.render.saveProgress();
    return progress && { machine: this.machines[0].save(), progress, overlays: this.symbols.overlays };
  }

  /** Every output goes on from the full mix, so the echo of a channel that it leaves out is heard until it dies. */
  restore({ machine, progress, overlays }: RenderSnapshot): void {
    for (const snapshots of this.machines) snapshots.restore(machine);
    this.render.restoreProgress(progress);
    this.symbols.overlays = overlays;
  }
}

const FIRST_SPACING = 300;
const MAX_SNAPSHOTS = 64;

/** Snapshots spread evenly over a song. They thin out as it grows, so its length does not decide their memory. */
export class SnapshotStore<Snapshot = RenderSnapshot> {
  private kept: { frame: number; snapshot: Snapshot }[];
  private spacing = FIRST_SPACING;

  constructor(start: Snapshot) {
    this.kept = [{ frame: 0, snapshot: start }];
  }

  /** Call after every frame, in order. `save` is used only when a snapshot is due. */
  offer(frame: number, save: () => Snapshot | undefined): void {
    const snapshot = frame % this.spacing === 0 ? save() : undefined;
    if (snapshot === undefined || this.kept.push({ frame, snapshot }) <= MAX_SNAPSHOTS) return;
    this.spacing *= 2;
    this.kept = this.kept.filter((entry) => entry.frame % this.spacing === 0);
  }

  latestBy(frame: number): { frame: number; snapshot: Snapshot } {
    return this.kept.findLast((entry) => entry.frame <= frame) ?? this.kept[0];
  }
}
