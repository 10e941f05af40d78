import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { readWav } from "../../common/wav/read.js";
import { demoSong, openCapture, renderWav } from "../../src/index.js";
import { fixtureFiles } from "../support/captures.js";
import { runCli, scratchFolder, startCli } from "../support/cli.js";
import { fixturePath } from "../support/shared.js";
import { tune } from "../support/tunes.js";

function workspace(files = { "a.seq": tune({ channels: [0, 5] }) }) {
  const cwd = scratchFolder();
  const at = (path) => join(cwd, path);
  for (const [path, bytes] of Object.entries(files)) {
    fs.mkdirSync(join(at(path), ".."), { recursive: true });
    fs.writeFileSync(at(path), bytes);
  }
  return {
    cwd,
    at,
    read: (path) => fs.readFileSync(at(path)),
    list: (path = ".") => fs.readdirSync(at(path)),
    render: (line, env) => runCli(["render", ...line.split(" ")], { cwd, env }),
  };
}

describe("render", () => {
  it("writes the demo, with no warning", () => {
    const { render, read } = workspace({});
    const { status, stdout, stderr } = render("--demo --seconds 1.5 -o demo.wav");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^demo.wav: 1.50 s at 32006 Hz, peak RSP load \d/);
    expect(readWav(read("demo.wav"))).toMatchObject({ sampleRate: 32006, channels: 2, frames: 48009, warnings: [] });
  });

  it.each(["oot", "mm"])("plays the demo that the library compiles for %s", async (game) => {
    const { render } = workspace({});
    const { bytes } = renderWav(await demoSong(game), { seconds: 2 });
    expect(new Uint8Array(render(`--demo --game ${game} --seconds 2 -o -`).bytes)).toEqual(bytes);
  });

  it("writes the file that the library's renderWav gives for a capture", async () => {
    const { cwd, read } = workspace({});
    runCli(["render", fixturePath("captures", "oot", "melody"), "-o", "a.wav"], { cwd });
    const { bytes } = renderWav(await openCapture(fixtureFiles("oot/melody")));
    expect(readWav(bytes).frames / 32006).toBeCloseTo(2.51, 2);
    expect(read("a.wav").equals(bytes)).toBe(true);
  });

  it("warns when the built-in font stands in", () => {
    expect(workspace().render("a.seq -o /dev/null").stderr).toMatch(/^warning: a.seq: .*built-in/m);
  });

  it("gives the same files whatever the number of jobs, past a bad input and a name that collides", () => {
    const files = { "in/a.seq": tune(), "in/bad.ootrs": "junk", "in/more/A.seq": tune({ ticks: 9 }), "in/x.txt": "" };
    const { render, read, list } = workspace(files);
    const [serial, parallel] = ["1", "2"].map((jobs) => render(`in -o out${jobs} --jobs ${jobs}`));
    expect([serial.status, parallel.status]).toEqual([2, 2]);
    expect(parallel.stderr).toBe(serial.stderr);
    expect(serial.stderr).toContain("error: in/bad.ootrs: ");
    expect(list("out2")).toEqual(["A-2.wav", "a.wav"]);
    for (const name of list("out2")) expect(read(`out1/${name}`).equals(read(`out2/${name}`))).toBe(true);
  });

  it("writes a stem for each channel that sounds, equal to that channel alone", () => {
    const { render, read, list } = workspace();
    render("a.seq --stems -o stems");
    render("a.seq --solo 5 -o solo.wav");
    render("a.seq --mute 0-4 -o mute.wav");
    expect(list("stems")).toEqual(["a-ch00.wav", "a-ch05.wav"]);
    for (const name of ["solo.wav", "mute.wav"]) expect(read(name).equals(read("stems/a-ch05.wav"))).toBe(true);
    expect(read("solo.wav").equals(read("stems/a-ch00.wav"))).toBe(false);
  });

  it("passes the setup on", () => {
    const { render, read } = workspace();
    expect(render("a.seq --tv pal --rsp-budget 0.5% --seconds 1 -o pal.wav").stderr).toContain("ended late");
    render("a.seq --profile vanilla --spec 16 --seconds 1 -o slow.wav");
    expect(["pal.wav", "slow.wav"].map((name) => readWav(read(name)).sampleRate)).toEqual([31995, 22048]);
  });

  it("finds the late carry's buzz by moving the heap", () => {
    const { render, read } = workspace();
    const melody = fixturePath("captures", "oot", "melody");
    const heapOfCarryCapture = "--heap-address 0x8018F7C0";
    render(`${melody} ${heapOfCarryCapture} -o with.wav`);
    render(`${melody} ${heapOfCarryCapture} --no-late-carry -o without.wav`);
    render(`${melody} -o plain.wav`);
    expect([read("with.wav").equals(read("plain.wav")), read("without.wav").equals(read("plain.wav"))]).toEqual([
      true,
      false,
    ]);
  });

  it("names the variable whose ROM cannot be read", () => {
    const { status, stderr } = workspace().render("a.seq -o a.wav", { N64_AUDIO_ROM: "gone.z64" });
    expect(status).toBe(2);
    expect(stderr).toContain("N64_AUDIO_ROM gone.z64: cannot read gone.z64: there is no such file");
  });
});

describe("render's output", () => {
  it("never replaces an input, by any name", () => {
    const { render, read, at } = workspace();
    const before = read("a.seq");
    fs.symlinkSync("a.seq", at("soft.wav"));
    fs.linkSync(at("a.seq"), at("hard.wav"));
    for (const out of ["./a.seq", "soft.wav", "hard.wav"]) {
      expect(render(`a.seq -o ${out}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("it is the input"),
      });
    }
    expect(read("a.seq")).toEqual(before);
  });

  it("stays as it was when a script stops on a fault", () => {
    const { render, read, list } = workspace({ "spin.seq": Uint8Array.of(0xd3, 0x20, 0xfb, 0, 2), "old.wav": "old" });
    const { status, stderr } = render("spin.seq -o old.wav");
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: spin.seq: frame 0: player 0, offset 0x0002: .*\n$/m);
    expect([list(), read("old.wav").toString()]).toEqual([["old.wav", "spin.seq"], "old"]);
  });

  it("can be had up to a fault that comes late, as the message says", () => {
    const { render } = workspace({ "late.seq": Uint8Array.of(0xd3, 0x20, 0xdd, 120, 0xfd, 0x81, 0, 0xfb, 0, 7) });
    expect(render("late.seq -o a.wav").stderr).toContain("--seconds 2 renders what comes before");
    expect(render("late.seq --seconds 2 -o a.wav").status).toBe(0);
  });

  it.each([
    ["a.seq -o gone/a.wav", "cannot write gone/a.wav: its folder does not exist"],
    ["a.seq a.seq -o one.wav", "there are 2 outputs, so one.wav has to be a folder"],
    ...(fs.existsSync("/dev/full") ? [["a.seq -o /dev/full", "cannot write /dev/full: the disk is full"]] : []),
  ])("gets a plain message for %s", (line, message) => {
    expect(workspace().render(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it("can be a pipe, which gets the file and nothing else", () => {
    const { render, read } = workspace();
    render("a.seq --seconds 1 -o a.wav");
    expect(render("a.seq --seconds 1 -o -").bytes.equals(read("a.wav"))).toBe(true);
    expect(readWav(render("a.seq -o -").bytes).frames).toBeGreaterThan(32006);
  });

  it("ends the work quietly when the pipe is closed", async () => {
    const { child, ended } = startCli(["render", "--demo", "--seconds", "20000", "-o", "-"]);
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await ended).toEqual({ status: 0, signal: null, stderr: "" });
  });

  it.each(["1", "2"])("is gone after Ctrl-C, with %s jobs", async (jobs) => {
    const { cwd, at, list } = workspace();
    fs.mkdirSync(at("out"));
    const args = ["render", "a.seq", "a.seq", "a.seq", "--seconds", "20000", "-o", "out", "--jobs", jobs];
    const { child, ended } = startCli(args, { cwd });
    while (list("out").length === 0 && child.exitCode === null) await setTimeout(10);
    child.kill("SIGINT");
    expect((await ended).signal).toBe("SIGINT");
    expect(list("out")).toEqual([]);
  });
});
