import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { ProgressBar } from "../../src/pool/progress-bar.js";

function written(isTTY) {
  const writes = [];
  const bar = new ProgressBar("Working", Float32Array.of(1, 0.5, 0.5, 0), {
    isTTY,
    write: (text) => writes.push(text),
  });
  vi.advanceTimersByTime(100);
  bar.close();
  vi.advanceTimersByTime(1000);
  return writes;
}

describe("the progress bar", () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  it("sums all tasks on one line of a terminal, and wipes it at the end", () => {
    expect(written(true)).toEqual(["\r\x1b[KWorking [############------------] 50%  1/4", "\r\x1b[K"]);
  });

  it("stays out of a pipe", () => {
    expect(written(false)).toEqual([]);
  });
});
