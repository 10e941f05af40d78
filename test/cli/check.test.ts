import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeOotrs } from "../../src/formats/containers/write.js";
import { fontOfSize, song } from "../check/support.js";
import { ootrs, zip } from "../support/archives.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { buildRom } from "../support/roms.js";

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  return (...args) => runCli(["check", ...args], { cwd });
}

describe("check", () => {
  const music = writeOotrs(song({ title: "Music", font: fontOfSize(0x2000) }));
  const fanfare = writeOotrs(song({ title: "Fanfare", kind: "fanfare", ending: "end", font: fontOfSize(0x3000) }));

  it("exits with 1 for an eviction, and with 0 under the policy that it advises", () => {
    const run = folderWith({ "music.ootrs": music, "fanfare.ootrs": fanfare });
    const evicted = run("music.ootrs", "--with", "fanfare.ootrs", "--with-policy", "temporary");
    expect(evicted.stdout).toMatch(/error +evicted +0:01\.00 .*\n.*\n +Give the font of "Fanfare" the persistent/);
    expect(evicted.status).toBe(1);
    expect(run("music.ootrs", "--with", "fanfare.ootrs", "--with-policy", "temporary,font=persistent").status).toBe(0);
  });

  it("shares its flags with trace and render, which show the eviction and let it be heard", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "music.ootrs"), music);
    writeFileSync(join(cwd, "fanfare.ootrs"), fanfare);
    const pair = (policy) => ["music.ootrs", "--with", "fanfare.ootrs", "--with-policy", policy, "--seconds", "9"];
    const evictions = (policy) => runCli(["trace", ...pair(policy), "--kind", "load.evict"], { cwd }).stdout;
    expect(evictions("temporary")).toMatch(/^ +60 .*load\.evict .*font 0.*font 1/m);
    expect(evictions("persistent")).not.toContain("load.evict");
    const playsOn = (policy) =>
      runCli(["render", ...pair(policy), "-o", "-"], { cwd })
        .bytes.subarray(-200_000)
        .some((byte, i) => i % 2 && byte > 1 && byte < 0xfe);
    expect([playsOn("temporary"), playsOn("persistent")]).toEqual([false, true]);
  });

  it("stops a pair at --seconds", () => {
    const run = folderWith({ "music.ootrs": music, "fanfare.ootrs": fanfare });
    const until = (seconds) =>
      run("music.ootrs", "--with", "fanfare.ootrs", "--with-policy", "temporary", "--seconds", seconds);
    expect([until("0.5").status, until("1.5").status]).toEqual([0, 1]);
  });

  it("checks a pack on the pool with the game's fonts, goes on past a bad member, and exits with 2", () => {
    const pack = zip({ "a.ootrs": music, "b.ootrs": "no zip", "c.ootrs": ootrs() });
    const run = folderWith({ "pack.zip": pack, "oot.z64": buildRom("hack") });
    const { status, stdout, stderr } = run("pack.zip", "--rom", "oot.z64", "--json", "--jobs", "2");
    const { songs, summary } = JSON.parse(stdout);
    expect(songs).toMatchObject([
      { input: "pack.zip (a)", title: "Music", profile: "ootr" },
      { input: "pack.zip (b)", error: expect.any(String) },
      { input: "pack.zip (c)" },
    ]);
    expect(summary).toMatchObject({ checked: 2, unreadable: 1, withErrors: 0, codes: { info: { loudness: 2 } } });
    expect(stderr).toMatch(/error: pack\.zip \(b\)/);
    expect(status).toBe(2);
  });

  it.each([
    [["--with", "absent.ootrs"], /cannot read absent\.ootrs/],
    [["--with-policy", "temporary"], /need --with/],
    [["--policy", "font=forever"], /one of permanent, persistent/],
  ])("refuses %j", (flags, message) => {
    const { status, stderr } = runCli(["check", "--demo", ...flags]);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });
});
