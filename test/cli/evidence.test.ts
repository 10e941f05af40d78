import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { verifyCapture } from "../../harness/capture/compare.js";
import { afterTask, dmemWith, dumpOf, inHostWords, STATES } from "../evidence/support.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { MARKER, romWithMicrocode } from "../support/small-microcode.js";
import { MIXING_TASK, osTask, TASK_ROM } from "../support/task-rom.js";
import { tune } from "../support/tunes.js";

function workspace(files) {
  const cwd = scratchFolder();
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), bytes);
  }
  return { read: (path) => readFileSync(join(cwd, path)), run: (...args) => runCli(args, { cwd }) };
}

describe("dumps on the command line", () => {
  const before = dumpOf();
  const after = afterTask(before, MIXING_TASK.list);
  const dmem = dmemWith(osTask({ list: TASK_ROM.list, listBytes: MIXING_TASK.list.length }));

  it("give status 0, 1 or 2, whether named or found in a plugin's folders", () => {
    const { run } = workspace({
      "tasks/0/before.bin": inHostWords(before),
      "tasks/0/after.bin": inHostWords(after),
      "tasks/0/dmem.bin": inHostWords(dmem),
      "tasks/1/before.bin": before,
      "tasks/1/after.bin": after.with(MIXING_TASK.output.address, 1),
      "cut.bin": after.subarray(0, 1000),
    });
    const named = (second) => run("verify", "--before", "tasks/1/before.bin", "--after", second, "--task", "80001800");
    expect(named("tasks/0/after.bin")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^ok .* identical\n$/),
    });
    expect(named("cut.bin")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/: after: not .* a whole dump/),
    });
    const { status, stdout } = run("verify", "tasks", "--jobs", "1");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^ok {4}tasks.0: .*\nFAIL {2}tasks.1: .*written by command 3: .*\n1 of 2 captures match/s);
  });
});

describe("a save state on the command line", () => {
  it("is inspected, traced, and recorded as a capture that verifies", () => {
    const { run, read } = workspace({});
    const inspected = JSON.parse(run("inspect", STATES.project64, "--json").stdout);
    expect(inspected).toMatchObject({
      format: "Project64 save state",
      ai: { DACRATE: 1520 },
      task: { path: "kernels" },
    });
    expect(run("trace", STATES.project64).stdout).toMatch(
      /rsp.task +4 commands.*rsp.command +2: MIXER .* \(145 cycles\)/s,
    );
    expect(run("record", STATES.project64, "--out", "ours").status).toBe(0);
    const comparison = complete(verifyCapture((name) => read(`ours/mixing/${name}`)));
    expect(comparison).toMatchObject({ agreed: 1, difference: undefined });
  });
});

describe("a ROM's own microcode on the command line", () => {
  it("is verified, and plays the ROM's sequences and songs", () => {
    const { run, read } = workspace({ "game.z64": romWithMicrocode(), "song.seq": tune() });
    expect(run("verify", "game.z64")).toMatchObject({ status: 1, stdout: expect.stringMatching(/^FAIL .* differ\n/) });
    const play = (...args) => run("render", ...args, "--rom-microcode", "--seconds", "0.1", "-o", "a.wav");
    for (const input of [
      ["game.z64", "--sequence", "1"],
      ["song.seq", "--rom", "game.z64"],
    ]) {
      expect(play(...input).status).toBe(0);
      expect(read("a.wav").readInt16LE(read("a.wav").length - 2)).toBe(MARKER);
    }
    const traced = run(
      "trace",
      "game.z64",
      "--sequence",
      "1",
      "--rom-microcode",
      "--frames",
      "1",
      "--kind",
      "rsp.command",
    );
    expect(Number(/INTERLEAVE .*\((\d+) cycles/.exec(traced.stdout)[1])).toBeGreaterThan(2000);
    expect(play("song.seq")).toMatchObject({ status: 2, stderr: expect.stringMatching(/needs a ROM of its game/) });
  });
});
