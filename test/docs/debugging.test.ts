import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { EVENT_KINDS } from "../../harness/trace/describe.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { fixturePath, projectRoot } from "../support/shared.js";
import { transcriptsOf } from "./pages.js";

const read = (name) => readFileSync(join(projectRoot, "docs", name), "utf8");

describe("the debugging pages", () => {
  it.each([
    ["debugging.md", 8],
    ["debugger.md", 2],
  ])("show what their commands print in %s", (name, count) => {
    const cwd = scratchFolder();
    symlinkSync(fixturePath("captures"), join(cwd, "captures"));
    const steps = transcriptsOf(read(name));
    expect(steps).toHaveLength(count);
    for (const { args, shown } of steps) {
      expect(runCli(args, { cwd }), args.join(" ")).toMatchObject({ stdout: shown, stderr: "" });
    }
  });

  it("list every kind of event", () => {
    expect(EVENT_KINDS.filter((kind) => !read("debugging.md").includes(`\`${kind}\``))).toEqual([]);
  });
});
