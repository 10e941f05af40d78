import { describe, expect, it } from "vitest";
import { describeError } from "../../../harness/capture/culprit.js";
import { taskMismatch } from "../../../harness/capture/differences.js";
import { ListRunner } from "../../../harness/capture/task-runners.js";
import { command, listBytes, noise } from "../../rsp/support.js";
import { fixtureCapture } from "../../support/captures.js";

/** What is said of an emulator that runs `theirs` in place of the capture's list. */
function contextOf(capture, task, theirs) {
  const expected = new ListRunner({ ...capture, tasks: capture.tasks.with(task, theirs) }).run(task);
  return taskMismatch(capture, expected, new ListRunner(capture).run(task))?.context;
}

const indicesIn = (lines) => lines.flatMap((line) => /command (\d+):/.exec(line)?.[1] ?? []).map(Number);

function captureOf(commands) {
  const [memory, result] = [[{ address: 0, bytes: noise(1) }], { address: 0x8000, size: 0x1000 }];
  return { kind: "rsp", microcode: "oot", memory, listAddress: 0x4000, result, tasks: [listBytes(commands)] };
}

describe("the culprit of a difference", () => {
  const mix = (out, gain) => command("Mix", { in: 0x400, out, bytes: 32, gain });

  it("is found far down a long list, with none of the commands that had no part in it", () => {
    const list = (gain) => [
      command("Load", { from: 0, to: 0x400, bytes: 0x400 }),
      ...Array.from({ length: 233 }, (_, i) => (i + 1 === 78 ? mix(0x500, gain) : mix(0x600, i))),
      command("Save", { from: 0x400, to: 0x8000, bytes: 0x400 }),
    ];
    const context = contextOf(captureOf(list(0x4000)), 0, listBytes(list(0x4010)));
    expect(context[0]).toMatch(/^error: \d+ samples differ, the first by \d+ and the worst by 16 \(-66 dBFS\)$/);
    expect(indicesIn(context)).toEqual([234, 78, 0]);
  });

  it("is followed back through RDRAM and through settings, to the earliest wrong output", () => {
    const list = (phase) => [
      command("Load", { from: 0, to: 0x400, bytes: 0x100 }),
      command("SetBuffers", { in: 0x400, out: 0x600, bytes: 32 }),
      command("ResampleHold", { pitch: 0x6000, phase }),
      command("Save", { from: 0x600, to: 0x8800, bytes: 32 }),
      command("Clear", { at: 0x600, bytes: 32 }),
      command("Load", { from: 0x8800, to: 0x700, bytes: 32 }),
      command("Save", { from: 0x700, to: 0x8000, bytes: 32 }),
    ];
    const context = contextOf(captureOf(list(0)), 0, listBytes(list(0xc000)));
    expect(indicesIn(context)).toEqual([6, 5, 3, 2, 1, 0, 3, 2, 1, 0]);
    expect(context[7]).toMatch(/^the earliest wrong output is at 0x0088\w\w, from command 3: .*SAVEBUFF/);
  });

  it("is disassembled however far back it is, while far commands that feed few wrong outputs are only numbered", () => {
    const list = (gain) => [
      command("Load", { from: 0, to: 0x400, bytes: 32 }),
      mix(0x500, gain),
      ...[0x8100, 0x8200].map((to) => command("Save", { from: 0x500, to, bytes: 32 })),
      ...Array.from({ length: 40 }, () => mix(0x500, 0x10)),
      command("Save", { from: 0x500, to: 0x8000, bytes: 32 }),
    ];
    const context = contextOf(captureOf(list(0x100)), 0, listBytes(list(0x200)));
    expect(indicesIn(context.slice(24, 28))).toEqual([21, 20, 1, 0]);
    expect(context[28].trim()).toBe("and commands 4-19");
  });

  it("is no command for a byte that none writes", () => {
    const save = (to) => [
      command("Load", { from: 0, to: 0x400, bytes: 32 }),
      command("Save", { from: 0x400, to, bytes: 32 }),
    ];
    expect(contextOf(captureOf(save(0x8100)), 0, listBytes(save(0x8000)))[1]).toMatch(/^no command writes to 0x00800/);
  });

  it("includes whichever MIXER of a reference chain has had its gain changed", () => {
    const capture = fixtureCapture("rsp/chain");
    const mixers = capture.tasks.flatMap((list, task) =>
      [...list.keys()].filter((at) => at % 8 === 0 && list[at] === 12).map((at) => ({ task, list, at })),
    );
    const cases = mixers.slice(0, 3).flatMap(({ task, list, at }) => {
      const context = contextOf(capture, task, list.with(at + 2, list[at + 2] ^ 0x20));
      return context ? [{ named: indicesIn(context), index: at / 8 }] : [];
    });
    expect(cases).not.toEqual([]);
    for (const { named, index } of cases) expect(named).toContain(index);
  });

  it("has an error measured in samples", () => {
    expect(describeError(Uint8Array.of(0x7f, 0xff, 0, 0), Uint8Array.of(0x80, 0, 0, 0))).toMatch(
      /1 sample differs, by 65535/,
    );
  });
});
