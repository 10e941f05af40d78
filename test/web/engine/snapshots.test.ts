import { expect, it } from "vitest";
import { SnapshotStore } from "../../../src/web/engine/snapshots.js";

it("keeps few snapshots, evenly spread, however long the song is", () => {
  const store = new SnapshotStore(0);
  const frames = 6 * 3600 * 60;
  for (let frame = 1; frame <= frames; frame++) store.offer(frame, () => frame);
  const found = new Set();
  for (let frame = 0; frame <= frames; frame += 1000) {
    const { snapshot } = store.latestBy(frame);
    expect(frame - snapshot).toBeGreaterThanOrEqual(0);
    expect(frame - snapshot).toBeLessThan(frames / 32);
    found.add(snapshot);
  }
  expect(found.size).toBeLessThanOrEqual(64);
});

it("falls back on an earlier snapshot where none could be taken", () => {
  const store = new SnapshotStore("start");
  store.offer(300, () => undefined);
  expect(store.latestBy(400)).toEqual({ frame: 0, snapshot: "start" });
});
