import type { RenderSnapshot } from "../../render/snapshots.js";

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
