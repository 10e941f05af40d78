import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readWav } from "../../common/wav/read.js";
import { playNative } from "../formats/eau/build.js";
import { ootrsWithFont, zip } from "../support/archives.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { EAU, MIDI, soundFont } from "../support/inputs.js";
import { pcmOf } from "../support/samples.js";

function workspace(files) {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  return {
    cwd,
    run: (line) => runCli(line.split(" "), { cwd }),
    read: (name) => readFileSync(join(cwd, name)),
    list: (folder = "") => readdirSync(join(cwd, folder)).sort(),
  };
}

describe("convert", () => {
  it("packs MIDI with a SoundFont into a song that renders as the MIDI does", async () => {
    const { run, read } = workspace({ "a.mid": MIDI, "a.sf2": await soundFont() });
    expect(run("convert a.mid --font a.sf2 -o a.ootrs").status).toBe(0);
    run("convert a.ootrs -o packed.wav");
    run("render a.mid --font a.sf2 -o direct.wav");
    expect(read("packed.wav").equals(read("direct.wav"))).toBe(true);
  });

  it("names the offset in a truncated file, and writes nothing", () => {
    const { run, list } = workspace({ "a.mid": MIDI.subarray(0, 30) });
    const { status, stderr } = run("convert a.mid -o a.ootrs");
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/a\.mid.*offset 0x16, expected/) });
    expect(list()).toEqual(["a.mid"]);
  });

  it("refuses to write over its input, and a flag that does not apply", () => {
    const { run } = workspace({ "a.mid": MIDI });
    expect(run("convert a.mid -o a.mid").stderr).toContain("it is the input a.mid");
    expect(run("convert a.mid --codec adpcm -o a.wav").stderr).toContain("apply only to .aifc output");
  });

  it("loops on request, and warns of flags that have no use", () => {
    const { status, stderr } = workspace({ "a.mid": MIDI }).run(
      "convert a.mid --loop --spec 1 --rom-override font-table=16 -o a.ootrs",
    );
    expect({ status, flags: stderr.match(/--[\w-]+(?= is ignored)|does not loop/g) }).toEqual({
      status: 0,
      flags: ["--rom-override", "--spec"],
    });
  });
});

describe("render --native", () => {
  it("plays EAU with its own voices, and refuses other inputs one by one", () => {
    const { run, read, list } = workspace({ "a.eau": EAU, "b.mid": MIDI });
    const { status, stderr } = run("render a.eau b.mid --native -o out");
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringContaining("b.mid: --native plays only EAU"),
    });
    expect(list("out")).toEqual(["a.wav"]);
    expect(readWav(read("out/a.wav")).sampleRate).toBe(32000);
    expect(pcmOf(read("out/a.wav")).samples).toEqual(playNative(EAU).samples);
  });

  it("loops with --loop", () => {
    const { run, read } = workspace({ "a.eau": EAU });
    run("render a.eau --native --loop -o a.wav");
    expect(pcmOf(read("a.wav")).samples.length).toBeGreaterThan(2 * playNative(EAU).samples.length);
  });

  it("refuses the driver's flags", () => {
    expect(workspace({}).run("render a.eau --native --spec 1 -o a.wav").stderr).toMatch(/--native.*cannot.*--spec/);
  });
});

describe("inspect and extract", () => {
  const pack = zip({ "../a.ootrs": ootrsWithFont(), "b/A.ootrs": ootrsWithFont(), "\u202e.ootrs": "junk" });

  it("prints a pack as JSON, with a bad member's error in its place", () => {
    const { status, stdout } = workspace({ "pack.zip": pack }).run("inspect pack.zip --json");
    const members = [
      { format: "ootrs" },
      { format: "ootrs" },
      { input: "pack.zip/\u202e.ootrs", error: expect.any(String) },
    ];
    expect({ status, data: JSON.parse(stdout) }).toMatchObject({ status: 2, data: { format: "pack", members } });
    expect(stdout).not.toContain("\u202e");
  });

  it("gives each song of a pack a folder of its own, inside the output", () => {
    const { run, list } = workspace({ "pack.zip": pack });
    run("extract pack.zip -o out");
    expect([list(), list("out"), list("out/a")]).toEqual([
      ["out", "pack.zip"],
      ["A-2", "a"],
      ["fonts", "samples", "sequences"],
    ]);
  });

  it("leaves nothing of a song that it cannot write whole", () => {
    const { cwd, run } = workspace({ "a.ootrs": ootrsWithFont() });
    mkdirSync(join(cwd, "out/samples/font-000/drum-0.wav"), { recursive: true });
    expect(run("extract a.ootrs -o out").stderr).toContain("it is a folder");
    expect(existsSync(join(cwd, "out/sequences"))).toBe(false);
  });
});
