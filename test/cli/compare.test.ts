import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runCli, scratchFolder } from "../support/cli.js";
import { fixturePath } from "../support/shared.js";

const melody = fixturePath("captures", "oot/melody");

describe("compare", () => {
  it("names the first difference between two captures, or the one that is damaged", () => {
    const other = fixturePath("captures", "oot/one-note");
    expect(runCli(["compare", melody, melody])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Same/) });
    const { status, stdout } = runCli(["compare", melody, other, "--json"]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ kind: "captures", passed: false, difference: { where: "frame 0" } });

    const cwd = scratchFolder();
    cpSync(fixturePath("captures", "assets"), join(cwd, "assets"), { recursive: true });
    cpSync(melody, join(cwd, "oot/cut"), { recursive: true });
    writeFileSync(join(cwd, "oot/cut/frames.jsonl.gz"), "");
    const damaged = runCli(["compare", melody, "oot/cut"], { cwd });
    expect([damaged.status, damaged.stderr]).toEqual([2, expect.stringMatching(/^error: oot\/cut: frames.jsonl.gz/)]);
  });

  it("aligns a resampled render with a capture's output.wav, and writes the report", () => {
    const cwd = scratchFolder();
    runCli(["record", melody, "-o", "ours"], { cwd });
    runCli(["render", melody, "--rate", "48000", "-o", "line-in.wav"], { cwd });
    const compare = (...flags) => runCli(["compare", "ours/melody", "line-in.wav", ...flags], { cwd });
    expect(compare().status).toBe(1);
    const { status, stdout } = compare("--align", "--min-snr", "40", "--report", "report.html", "--json");
    const { alignment } = JSON.parse(stdout);
    expect(status).toBe(0);
    // The render begins with two buffers of silence, and the capture's file is labelled 32006 Hz for 32006.45.
    expect(alignment.delaySeconds * 32006.45).toBeCloseTo(2 * 560, 0);
    expect(alignment.driftPpm).toBeCloseTo(-14.1, 0);
    expect(readFileSync(join(cwd, "report.html"), "utf8")).toContain("<svg");
  });

  it("spells infinity out in JSON, and passes on a file's warnings", () => {
    const cwd = scratchFolder();
    runCli(["render", melody, "--seconds", "0.5", "-o", "a.wav"], { cwd });
    const padded = Buffer.concat([readFileSync(join(cwd, "a.wav")), Buffer.alloc(3)]);
    writeFileSync(join(cwd, "b.wav"), padded);
    const { status, stdout, stderr } = runCli(["compare", "a.wav", "b.wav", "--json"], { cwd });
    expect([status, JSON.parse(stdout).snr.db]).toEqual([0, "Infinity"]);
    expect(stderr).toMatch(/^warning: b.wav: /);
  });
});
