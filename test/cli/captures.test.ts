import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { editLines } from "../support/captures.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { fixturePath } from "../support/shared.js";

/** A folder with oot/one-note, oot/silence, mm/silence and their assets. */
function workspace() {
  const cwd = scratchFolder();
  for (const name of ["assets", "oot/one-note", "oot/silence", "mm/silence"]) {
    cpSync(fixturePath("captures", name), join(cwd, name), { recursive: true });
  }
  return { at: (path) => join(cwd, path), run: (...args) => runCli(args, { cwd }) };
}

describe("verify", () => {
  it("ends with status 1 on a difference, and reports the same whatever the number of jobs", () => {
    const { at, run } = workspace();
    const frames = at("oot/one-note/frames.jsonl.gz");
    writeFileSync(frames, editLines((lines) => lines[7].notes++)(readFileSync(frames)));
    const [serial, parallel] = ["1", "3"].map((jobs) => run("verify", "oot", "mm", "--jobs", jobs));
    expect(parallel).toEqual(serial);
    expect(serial.status).toBe(1);
    expect(serial.stdout).toMatch(
      /^FAIL {2}oot\/one-note: frame 7, voices enabled\n.*\n2 of 3 captures match, worst cycle/s,
    );
  });

  it("reports bad inputs and finishes the rest", () => {
    const { at, run } = workspace();
    rmSync(at("oot/one-note/capture.json"));
    symlinkSync("..", at("oot/up"));
    const { status, stdout, stderr } = run("verify", "nowhere", "assets", "oot", "-j", "1");
    expect(status).toBe(2);
    expect(stderr.trim().split("\n")).toEqual([
      "error: nowhere: there is no such file or folder",
      "error: assets: the folder holds no captures or dumps",
      "error: oot/one-note: not a capture: there is no capture.json",
    ]);
    expect(stdout).toContain("ok    oot/silence: 48 frames identical");
  });
});

describe("record", () => {
  it("writes captures that verify on their own, numbering names that collide", () => {
    const { at, run } = workspace();
    rmSync(at("oot/silence/frames.jsonl.gz"));
    expect(run("record", "oot/silence", "mm/silence/capture.json", "--out", "new/ours").status).toBe(0);
    rmSync(at("assets"), { recursive: true });
    expect(readdirSync(at("new/ours"))).toEqual(["silence", "silence-2"]);
    expect(run("verify", "new", "-j", "1").stdout).toContain("2 of 2 captures match");
  });

  it("writes over an earlier run of its own, but never over its input", () => {
    const { at, run } = workspace();
    for (const _ of [1, 2]) expect(run("record", "oot/silence", "-o", "ours").status).toBe(0);
    symlinkSync("oot", at("link"));
    const { status, stderr } = run("record", "oot/silence", "-o", "link");
    expect(status).toBe(2);
    expect(stderr).toContain("it is the input oot/silence/");
    expect(existsSync(at("oot/silence/output.wav"))).toBe(false);
  });

  it("leaves nothing behind when the run stops on a fault", () => {
    const { at, run } = workspace();
    writeFileSync(at("oot/one-note/Audioseq.bin"), Uint8Array.of(0xfb, 0, 0));
    mkdirSync(at("ours"));
    expect(run("record", "oot/one-note", "-o", "ours").stderr).toMatch(/^error: oot\/one-note: frame 0: player 0/);
    expect(readdirSync(at("ours"))).toEqual([]);
  });
});

describe("a capture as an input", () => {
  it.each(["little", "big"])("may have its capture.json in %s-endian UTF-16", (order) => {
    const { at, run } = workspace();
    const path = at("oot/silence/capture.json");
    const bytes = Buffer.from(`\ufeff${readFileSync(path, "utf8")}`, "utf16le");
    writeFileSync(path, order === "big" ? bytes.swap16() : bytes);
    expect(run("verify", "oot/silence")).toMatchObject({ status: 0, stderr: "" });
  });

  it("is passed over by render if it has only RSP tasks and was not named", () => {
    const { at, run } = workspace();
    cpSync(fixturePath("captures", "rsp", "chain-edges"), at("oot/tasks"), { recursive: true });
    expect(run("render", "oot", "--seconds", "0.1", "-o", "wavs").status).toBe(0);
    expect(readdirSync(at("wavs"))).toEqual(["one-note.wav", "silence.wav"]);
    expect(run("render", "oot/tasks", "oot/silence", "-o", "more").stderr).toContain("nothing to play");
    expect(run("render", "oot/tasks/capture.json", "oot/silence", "-o", "more").stderr).toContain("nothing to play");
  });

  it("is not rendered under the name of another format", () => {
    const { at, run } = workspace();
    const { status, stderr } = run("render", "oot/silence", "-o", "out.mp3");
    expect([status, existsSync(at("out.mp3"))]).toEqual([2, false]);
    expect(stderr).toContain("render writes WAV");
  });
});
