import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { complete } from "../../../../common/steps.js";
import { readLog } from "../../../../harness/trace/replay/log.js";
import { describeFault, describeReplay, replayLog } from "../../../../harness/trace/replay/replay.js";
import { fixturePath } from "../../../support/shared.js";

function replay(lines) {
  const wrong = [];
  const log = readLog(lines, () => {});
  return { ...complete(replayLog(log, (fault) => wrong.push(fault))), wrong };
}

const PERIOD = 1521;
const FRAME = 813_722;
const START = 10 * FRAME;

/** An emulator's AI, written apart from ours, with the faults that such code has. It logs what happens to it. */
class OtherAi {
  lines = [];
  queue = [];
  clock = START;
  ticks = 0;
  pending = false;

  constructor(faults) {
    this.faults = { speed: 1, length: (left) => left[0] ?? 0, fixedBits: 0x0310_0000, ...faults };
    this.write("CONTROL", 1);
    this.write("DACRATE", PERIOD - 1);
  }

  log(kind, fields) {
    const { clock } = this;
    this.lines.push(JSON.stringify({ frame: Math.floor(clock / FRAME), clock, kind, ...fields }));
  }

  interrupt() {
    this.pending = true;
    if (this.faults.logsInterrupts) this.log("ai.interrupt");
  }

  /** Until that many clocks have passed, or `stop` says so after a tick. */
  wait(clocks, stop = () => false) {
    const end = this.clock + clocks;
    const nextTick = () => START + Math.ceil(((this.ticks + 1) * PERIOD) / this.faults.speed);
    while (nextTick() <= end) {
      this.clock = nextTick();
      this.ticks++;
      if (this.queue.length > 0) this.queue[0].left -= 4;
      if (this.queue[0]?.left === 0) {
        this.queue.shift();
        if (this.faults.interruptsAtEnd || this.queue.length > 0) this.interrupt();
      }
      if (stop()) return;
    }
    this.clock = end;
  }

  write(register, value) {
    this.log("ai.write", { register, value });
    if (register === "STATUS") this.pending = false;
    if (register !== "LEN") return;
    if (this.queue.push({ size: value, left: value }) === 1 && !this.faults.interruptsAtEnd) this.interrupt();
  }

  read(register) {
    const { queue, faults } = this;
    const status = (faults.fixedBits | [0, 0x4000_0000, 0xc000_0001][queue.length]) >>> 0;
    const value =
      register === "STATUS"
        ? status
        : faults.length(
            queue.map(({ left }) => left),
            queue[0],
          );
    this.log("ai.read", { register, value });
    return value;
  }

  offer(bytes) {
    if (this.read("STATUS") >>> 31 === 0) this.write("LEN", bytes);
  }
}

/** As Nintendo's drivers: once a frame, a buffer that tops the queue up. */
function eachFrame(ai, frames = 40) {
  for (let frame = 0; frame < frames; frame++) {
    const left = ai.read("LEN");
    ai.offer(left > 1200 ? 2048 : 2304);
    ai.wait(50_000);
    ai.read("LEN");
    ai.wait(FRAME - 50_000);
  }
  return ai.lines;
}

/** As libdragon: the queue is filled again at each interrupt, and LEN is never read. */
function onInterrupt(ai) {
  for (let turn = 0; turn < 20; turn++) {
    if (ai.pending) ai.write("STATUS", 0);
    for (const _ of [0, 1]) ai.offer(3200);
    if (!ai.pending) ai.wait(10 * FRAME, () => ai.pending);
    ai.wait(30);
  }
  return ai.lines;
}

/** One short buffer a frame, so that the queue runs dry after each. Interrupts are cleared, and otherwise ignored. */
function withGaps(ai) {
  const sleep = (until) => {
    while (ai.clock < until) {
      if (ai.pending) ai.write("STATUS", 0);
      ai.wait(until - ai.clock, () => ai.pending);
    }
  };
  for (let frame = 0; frame < 6; frame++) {
    ai.wait(20_000);
    ai.offer(1200);
    sleep(ai.clock + 150_000);
    ai.read("LEN");
    sleep(ai.clock + FRAME);
  }
  return ai.lines;
}

/** With no use for interrupts: waits for silence by reading STATUS. */
function polling(ai) {
  for (let turn = 0; turn < 6; turn++) {
    while (ai.read("STATUS") & 0x4000_0000) ai.wait(4000);
    ai.write("STATUS", 0);
    ai.write("LEN", 400);
  }
  return ai.lines;
}

/** A log that begins while a buffer plays, and has a write to DACRATE only after that. */
const underWay = (game) => (ai) => {
  ai.offer(1200);
  ai.write("STATUS", 0);
  ai.lines = [];
  ai.read("STATUS");
  ai.write("DACRATE", PERIOD - 1);
  ai.wait(FRAME);
  if (ai.pending) ai.write("STATUS", 0);
  ai.read("STATUS");
  return game(ai);
};

/** The speed that a cause gives, as a multiple of the true one. */
function speedIn([cause, ...others]) {
  expect(others).toEqual([]);
  const [, ratio, way] = /^The DAC is (?:about )?([\d.]+) times too (fast|slow)\.$/.exec(cause);
  return way === "fast" ? Number(ratio) : 1 / ratio;
}

const causesOf = (game, faults) => replay(game(new OtherAi(faults))).causes;

describe("the cause of a log's wrong reads", () => {
  it("is none for a sound emulator", () => {
    for (const game of [eachFrame, onInterrupt, withGaps, polling]) {
      for (const logsInterrupts of [false, true]) {
        expect(replay(game(new OtherAi({ logsInterrupts })))).toMatchObject({ timedFrom: 0, wrong: [], causes: [] });
        expect(replay(underWay(game)(new OtherAi({ logsInterrupts })))).toMatchObject({ wrong: [], causes: [] });
      }
    }
  });

  it.each([100, 700, 1300])("is none for a log that begins in silence, %d clocks into a tick of the DAC", (phase) => {
    for (const game of [eachFrame, onInterrupt, polling]) {
      const ai = new OtherAi({ logsInterrupts: true });
      ai.wait(500 * PERIOD + phase);
      ai.lines = [];
      ai.write("DACRATE", PERIOD - 1);
      expect(replay(game(ai))).toMatchObject({ timedFrom: 0, wrong: [], causes: [] });
    }
  });

  it("is none for a log that begins under way and counts no frames", () => {
    const lines = underWay(eachFrame)(new OtherAi()).map((line) => line.replace(/"frame":\d+/, '"frame":0'));
    expect(replay(lines).wrong).toEqual([]);
  });

  it("is none for a log that begins with the interrupt of a buffer from before it", () => {
    const ai = new OtherAi({ logsInterrupts: true });
    ai.offer(400);
    ai.lines = ai.lines.slice(-1);
    ai.wait(FRAME);
    ai.write("DACRATE", PERIOD - 1);
    expect(replay(eachFrame(ai)).wrong).toEqual([]);
  });

  it("is only the speed when a fast DAC leaves LEN at 0 for every read", () => {
    const ai = new OtherAi({ speed: 2 });
    for (let frame = 0; frame < 10; frame++) {
      ai.read("LEN");
      ai.offer(2304);
      ai.wait(FRAME);
    }
    expect(replay(ai.lines).causes).toEqual([expect.stringMatching(/^The DAC is at least 1.07\d times too fast/)]);
  });

  it("is the speed of n64js's DAC, in a log that starts in frame 10", () => {
    const result = replay(readFileSync(fixturePath("traces", "fast-dac.jsonl"), "utf8").split("\n"));
    expect(result.wrongReads).toBeGreaterThan(0);
    expect(describeReplay(result).slice(1)).toEqual([
      "The DAC is about 1.93 times too fast. That is the ratio between the CPU's clock and the NTSC VI clock.",
    ]);
  });

  it.each([2, 1.25, 1.05, 0.8, 0.5])("is a DAC at %d times the speed, whether or not the game reads LEN", (speed) => {
    expect(speedIn(causesOf(eachFrame, { speed }))).toBeCloseTo(speed, 1);
    expect(speedIn(causesOf(onInterrupt, { speed }))).toBeCloseTo(speed, 2);
  });

  it("is found after a change of rate in a log that begins under way", () => {
    const changing = (speed) => {
      const ai = new OtherAi({ speed });
      eachFrame(ai, 5);
      ai.write("DACRATE", PERIOD - 1);
      return replay(eachFrame(ai).slice(8));
    };
    expect(changing(1)).toMatchObject({ wrong: [], timedFrom: expect.toSatisfy((line) => line > 0) });
    expect(speedIn(changing(1.25).causes)).toBeCloseTo(1.25, 1);
  });

  it.each([
    [/^LEN counts both buffers/, { length: ([playing = 0, waiting = 0]) => playing + waiting }],
    [/^LEN always reads 0/, { length: () => 0 }],
    [/^LEN does not count down/, { length: (_, playing) => playing?.size ?? 0 }],
    [/^LEN is never more than two samples off/, { length: ([playing = 0]) => playing & ~7 }],
    [/^STATUS has the wrong bits 0x03100000/, { fixedBits: 0 }],
  ])("is %s", (cause, faults) => {
    expect(causesOf(eachFrame, faults)).toEqual([expect.stringMatching(cause)]);
  });

  it("is both faults of an emulator that has two", () => {
    const faults = { speed: 0.5, length: ([playing = 0, waiting = 0]) => playing + waiting };
    expect(causesOf(eachFrame, faults)).toEqual([
      expect.stringMatching(/too slow/),
      expect.stringMatching(/both buffers/),
    ]);
  });
});

describe("an interrupt at the end of a buffer", () => {
  const COMES_AT_END = /^The interrupt comes at the end of a buffer/;

  it("fails a log that lists interrupts, though every read is right", () => {
    const ai = new OtherAi({ interruptsAtEnd: true, logsInterrupts: true });
    onInterrupt(ai);
    ai.wait(10 * FRAME);
    ai.read("STATUS");
    const { wrongReads, wrong, causes } = replay(ai.lines);
    expect(wrongReads).toBe(0);
    expect(wrong.map(describeFault)).toEqual([
      `after line 4, clock ${START}: a buffer starts, but the log has no interrupt then`,
      expect.stringMatching(/an interrupt, but no buffer starts then/),
    ]);
    expect(causes).toEqual([expect.stringMatching(COMES_AT_END)]);
  });

  it.each([
    ["its interrupts", true, /the log has no interrupt then|but no buffer starts then/],
    ["only when the game clears them", false, /the game clears an interrupt as a buffer ends/],
  ])("fails a log that shows %s, from power-on or under way", (_, logsInterrupts, fault) => {
    for (const game of [onInterrupt, withGaps, underWay(onInterrupt), underWay(withGaps)]) {
      const { wrong, causes } = replay(game(new OtherAi({ interruptsAtEnd: true, logsInterrupts })));
      expect(describeFault(wrong[0])).toMatch(fault);
      expect(causes).toEqual([expect.stringMatching(COMES_AT_END)]);
    }
  });

  it("is not taken for the start of the buffer that the game queues just after it", () => {
    expect(causesOf(polling, { interruptsAtEnd: true, logsInterrupts: true })).toEqual([
      expect.stringMatching(COMES_AT_END),
    ]);
  });

  it("is found in a log with no write to DACRATE", () => {
    const { timedFrom, causes } = replay(
      withGaps(new OtherAi({ interruptsAtEnd: true, logsInterrupts: true })).slice(2),
    );
    expect([timedFrom, causes]).toEqual([undefined, [expect.stringMatching(COMES_AT_END)]]);
  });

  it("is only suspected from a single clear", () => {
    const ai = new OtherAi({ interruptsAtEnd: true });
    ai.offer(1200);
    ai.wait(FRAME, () => ai.pending);
    ai.write("STATUS", 0);
    expect(replay(ai.lines)).toMatchObject({ wrong: [], causes: [expect.stringMatching(/^The interrupt may come/)] });
  });

  it("is not blamed for a DAC of the wrong speed", () => {
    expect(speedIn(causesOf(onInterrupt, { speed: 0.5, logsInterrupts: true }))).toBeCloseTo(0.5, 2);
  });
});
