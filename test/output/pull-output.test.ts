import { expect, it } from "vitest";
import { PullOutput } from "../../src/output/pull-output.js";

it("runs the emulation just as far as the device needs, and plays it to its end", () => {
  const frame = Int16Array.from({ length: 640 }, (_, i) => (i % 2 ? -8192 : 16384));
  let produced = 0;
  const output: PullOutput = new PullOutput(48000, () => {
    if (produced === 5) return false;
    output.push(frame, 320, 32000);
    produced++;
    return true;
  });
  const [left, right] = [new Float32Array(1000), new Float32Array(1000)];
  expect([output.pull(left, right), produced]).toEqual([1000, 3]);
  expect(left[500]).toBeCloseTo(0.5, 4);
  expect(right[500]).toBeCloseTo(-0.25, 4);
  expect([output.pull(left, right), output.pull(left, right)]).toEqual([1000, 400]);
  expect([left[400], right[999]]).toEqual([0, 0]);
});
