// Every `n64-audio` line of a ```sh block is run, in order for each page, in a folder with the files that they name.
import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fmVoice, note, solo, wait } from "../formats/eau/build.js";
import { ootrs } from "../support/archives.js";
import { runCli, scratchFolder, startCli } from "../support/cli.js";
import { buildRom } from "../support/roms.js";
import { fixturePath } from "../support/shared.js";
import { tune } from "../support/tunes.js";
import { PAGES } from "./pages.js";

const examples = PAGES.map(({ path, text }) => {
  const blocks = [...text.matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block).join("");
  const commands = [...blocks.matchAll(/(?:^|npx )n64-audio ([^#\n]*)/gm)].map(([, line]) => line.trim().split(/ +/));
  return { path, commands };
}).filter(({ commands }) => commands.length > 0);

const rom = buildRom("ntsc-1.0");
const song = ootrs({ "a.seq": tune({ channels: [0, 1, 2], ending: "loop" }) });

function exampleFolder() {
  const cwd = scratchFolder();
  // Only those that the pages name, so that `verify captures/oot` does not repeat the test of every fixture.
  mkdirSync(join(cwd, "captures", "oot"), { recursive: true });
  for (const name of ["oot/melody", "oot/cache-sync"]) {
    symlinkSync(fixturePath("captures", name), join(cwd, "captures", name), "junction");
  }
  writeFileSync(join(cwd, "song.seq"), tune());
  writeFileSync(join(cwd, "song.eau"), solo({ voice: fmVoice() }, note(60, 256), wait(500)));
  writeFileSync(join(cwd, "oot.z64"), rom);
  writeFileSync(join(cwd, "song.ootrs"), song);
  return cwd;
}

it("finds the manual's commands", () => {
  expect(examples.flatMap(({ commands }) => commands).length).toBeGreaterThan(30);
});

it.each(examples)("runs the commands of $path", async ({ commands }) => {
  const cwd = exampleFolder();
  for (const args of commands) {
    if (args[0] === "play") {
      const { child, ended } = startCli(args, { cwd });
      expect(String(await Promise.race([once(child.stdout, "data"), ended]))).toMatch(/^http:/);
    } else {
      const { status, stderr } = runCli(args, { cwd });
      expect(status, `${args.join(" ")}\n${stderr}`).toBe(0);
    }
  }
});
