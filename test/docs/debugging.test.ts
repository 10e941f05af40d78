import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { EVENT_KINDS } from "../../harness/trace/events.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { fixturePath, projectRoot } from "../support/shared.js";

const page = readFileSync(join(projectRoot, "docs", "debugging.md"), "utf8");

describe("the debugging page", () => {
  it("shows what the commands of its worked example print", () => {
    const cwd = scratchFolder();
    symlinkSync(fixturePath("captures"), join(cwd, "captures"));
    const transcripts = [...page.matchAll(/```console\n(.*?)```/gs)].map(([, text]) => text).join("");
    const steps = [...transcripts.matchAll(/^\$ n64-audio (.*)\n((?:[^$].*\n)*)/gm)];
    expect(steps).toHaveLength(8);
    for (const [, command, shown] of steps) {
      expect(runCli(command.split(" "), { cwd }), command).toMatchObject({ stdout: shown, stderr: "" });
    }
  });

  it("lists every kind of event", () => {
    expect(EVENT_KINDS.filter((kind) => !page.includes(`\`${kind}\``))).toEqual([]);
  });
});
