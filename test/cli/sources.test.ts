import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { convertFile } from "../../src/library/tools.js";
import { runCli, scratchFolder } from "../support/cli.js";

const SOURCE = '#include "aseq.h"\n#include "own.h"\n#include "bank.h"\n#include "far.h"\ntempo A + B + C + D\nend\n';

describe("sequence source", () => {
  it("finds headers beside it, in its decompilation and through -I, and takes -D", () => {
    const cwd = scratchFolder();
    const source = "assets/audio/sequences/song.prg.seq";
    const files = {
      [source]: SOURCE,
      "assets/audio/sequences/own.h": "#define A 1",
      "include/tables/sfx/bank.h": "#define B 2",
      "elsewhere/far.h": "#define C 4",
    };
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), text);
    }
    expect(runCli(["convert", source, "-I", "elsewhere", "-D", "D=8", "-o", "out.aseq"], { cwd }).status).toBe(0);
    expect([...readFileSync(join(cwd, "out.aseq"))]).toEqual([0xdd, 15, 0xff]);
  });

  it("takes headers and macros from the library's caller", async () => {
    const headers = { "own.h": "#define A 1", "bank.h": Buffer.from("#define B 2"), "far.h": "#define C 4" };
    const { bytes } = await convertFile("song.seq", Buffer.from(SOURCE), "out.aseq", { headers, defines: { D: 8 } });
    expect([...bytes]).toEqual([0xdd, 15, 0xff]);
  });
});
