import { describe, expect, it } from "vitest";
import { frameSeconds } from "../../ai/timing.js";
import { Schedule } from "../../harness/schedule.js";
import { RSP_CLOCK } from "../../rsp/rsp.js";

const FRAME_CYCLES = frameSeconds("ntsc") * RSP_CLOCK;

/** One character a retrace: "." updated, "L" built a late task, "x" missed. Costs are in frames, by update. */
function timeline(budget, tasks, transfers = []) {
  const schedule = new Schedule("ntsc", budget);
  let update = 0;
  return Array.from({ length: 8 }, (_, frame) => {
    const updates = schedule.beginFrame(frame);
    if (updates) schedule.addTransfer((transfers[update] ?? 0) * FRAME_CYCLES);
    schedule.endFrame(frame, updates ? (tasks[update++] ?? 0.1) * FRAME_CYCLES : 0);
    return schedule.timing.missed ? "x" : schedule.timing.late ? "L" : ".";
  }).join("");
}

describe("the schedule", () => {
  it("never waits without a budget", () => {
    expect(timeline(undefined, [3], [3])).toBe("........");
  });

  it("drops the retraces that come while a task runs on, which it starts a frame after it was built", () => {
    expect(timeline(0.5, [0.1, 0.49])).toBe("........");
    expect(timeline(0.5, [0.1, 0.51])).toBe(".L.x....");
    expect(timeline(0.5, [0.1, 1.2])).toBe(".L.xx...");
  });

  it("drops the retraces that come during a long load from the cartridge", () => {
    expect(timeline(1, [], [0, 0.9, 2.5])).toBe("...xx...");
  });
});
