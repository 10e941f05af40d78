import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runCli, scratchFolder } from "../support/cli.js";
import { buildRom, romTune } from "../support/roms.js";

function workspace() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "game.z64"), buildRom("hack"));
  writeFileSync(join(cwd, "tune.seq"), romTune(2));
  return {
    cwd,
    same: (a, b) => readFileSync(join(cwd, a)).equals(readFileSync(join(cwd, b))),
    render: (line, env) => runCli(["render", "--seconds", "0.5", ...line.split(" ")], { cwd, env }),
  };
}

describe("render with a ROM", () => {
  it("plays one sequence or all of them, and says what it found", () => {
    const { cwd, render, same } = workspace();
    expect(render("game.z64 --sequence 2 -o two.wav").stderr).toContain("game.z64: Sequence table: 4 entries");
    expect(render("game.z64 --all -o all").status).toBe(0);
    expect(readdirSync(join(cwd, "all"))).toHaveLength(3);
    expect(same("two.wav", "all/game - sequence-002.wav")).toBe(true);
  });

  it("plays a sound effect of the ROM that --rom names, and every ambience", () => {
    const { cwd, render } = workspace();
    expect(render("--rom game.z64 --sfx 0x4802 --seconds 0.1 -o one.wav").stdout).toContain("one.wav: 0.10 s");
    expect(render("game.z64 --ambience --all --mood night --seconds 0.05 --jobs 1 -o all").status).toBe(0);
    expect(readdirSync(join(cwd, "all")).sort().at(-1)).toBe("game - ambience-19.wav");
  });

  it("checks only the sound effect that is named", () => {
    const { stdout } = runCli(["check", "game.z64", "--sfx", "0x4802", "--jobs", "1"], { cwd: workspace().cwd });
    expect(stdout.match(/^game\.z64/gm)).toHaveLength(1);
  });

  it("asks what to play", () => {
    expect(workspace().render("game.z64 -o a.wav").stderr).toContain(
      "choose what to play with --sequence, or render it with --all",
    );
  });

  it("follows an override", () => {
    const { status, stderr } = workspace().render("game.z64 --sequence 2 --rom-override audioseq=0x7000000 -o a.wav");
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("0x7000000, expected Audioseq") });
  });

  it("gives a song the game's font, by flag or by variable, and does not write over the ROM", () => {
    const { render, same } = workspace();
    expect(render("tune.seq --font 3 --rom game.z64 -o flag.wav").stderr).not.toContain("built-in");
    render("tune.seq --font 3 -o variable.wav", { N64_AUDIO_ROM: "game.z64" });
    expect(same("flag.wav", "variable.wav")).toBe(true);
    expect(render("tune.seq -o game.z64", { N64_AUDIO_ROM: "game.z64" }).stderr).toContain("it is the input game.z64");
  });
});
