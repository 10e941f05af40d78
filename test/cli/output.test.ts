import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../common/errors.js";
import { InputFiles } from "../../src/cli/input-files.js";
import { writeOutput, writeOutputs } from "../../src/cli/output.js";
import { OutputNames } from "../../src/cli/output-names.js";
import { cliPath, scratchFolder } from "../support/cli.js";

describe("writing files", () => {
  it("writes through a link, and keeps the link", async () => {
    const folder = scratchFolder();
    fs.symlinkSync("target", join(folder, "link"));
    await writeOutput(join(folder, "link"), Buffer.from("new"), new InputFiles());
    expect(fs.readFileSync(join(folder, "target"), "utf8")).toBe("new");
    expect(fs.lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  });

  it("refuses links that go round in a circle", async () => {
    const link = join(scratchFolder(), "link");
    fs.symlinkSync("link", link);
    await expect(writeOutput(link, Buffer.from("new"), new InputFiles())).rejects.toThrow("go round in a circle");
  });

  it("writes none of a set if one cannot be written", async () => {
    const folder = scratchFolder();
    const attempt = writeOutputs((outputs) => {
      outputs.folder(join(folder, "set"));
      outputs.file(join(folder, "set", "first")).append(new Uint8Array(100_000));
      outputs.file(join(folder, "set", "x".repeat(300)));
    });
    await expect(attempt).rejects.toThrow("the name is too long");
    expect(fs.readdirSync(folder)).toEqual([]);
  });
});

describe("reading files", () => {
  it("refuses one over the limit without reading it", () => {
    const path = join(scratchFolder(), "sparse");
    fs.writeFileSync(path, "");
    fs.truncateSync(path, LIMITS.fileBytes + 1);
    expect(() => new InputFiles().read(path)).toThrow("over the limit of 1024 MiB");
  });
});

describe.skipIf(!fs.existsSync("/dev/full"))("a full disk", () => {
  it("is named plainly when standard output leads to it", () => {
    const stdio = ["ignore", fs.openSync("/dev/full", "w"), "pipe"];
    const { status, stderr } = spawnSync(process.execPath, [cliPath, "--version"], { stdio, encoding: "utf8" });
    fs.closeSync(stdio[1]);
    expect([status, stderr]).toEqual([2, "error: cannot write to standard output: the disk is full\n"]);
  });
});

describe("names of outputs", () => {
  it("lose the marks that turn text round or break a line", () => {
    expect(new OutputNames().claim("a\u202egnp\u2028b")).toBe("a_gnp_b");
  });

  it("are distinct in any letter case, and stay inside the folder", () => {
    const wish = fc.oneof(
      fc.constantFrom("a", "A", "a-2", "..", "../x", "", "nul", "é".repeat(300)),
      fc.string({ unit: "binary" }),
    );
    const property = fc.property(fc.array(wish), (wishes) => {
      const names = new OutputNames();
      const claimed = wishes.map((each) => names.claim(each));
      expect(new Set(claimed.map((name) => name.toLowerCase())).size).toBe(wishes.length);
      for (const name of claimed) {
        expect(name).toMatch(/^[^./\\\p{Cc}][^/\\\p{Cc}]*$/u);
        expect(Buffer.byteLength(name)).toBeLessThan(220);
      }
    });
    fc.assert(property);
  });
});
