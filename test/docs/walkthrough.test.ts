import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runCli, scratchFolder } from "../support/cli.js";
import { projectRoot } from "../support/shared.js";
import { transcriptsOf } from "./pages.js";

it("the walk-through shows what its commands print, but for the lines that it marks as left out", () => {
  const page = readFileSync(join(projectRoot, "docs/walkthrough.md"), "utf8");
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "note.mus"), /```text\n(.*?)```/s.exec(page)[1]);
  const steps = transcriptsOf(page);
  expect(steps).toHaveLength(6);
  for (const { args, shown } of steps) {
    const parts = shown.split(/^\.\.\.\n/m).map((part) => part.replace(/[^\w\s]/g, "\\$&"));
    expect(runCli(args, { cwd }).stdout).toMatch(new RegExp(`^${parts.join("(?:.*\\n)+")}$`));
  }
});
