import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runCli, scratchFolder, startCli } from "../support/cli.js";
import { fixturePath } from "../support/shared.js";

describe("the command", () => {
  it("gives an example in every help", () => {
    const { stdout, status } = runCli(["--help"]);
    const commands = [
      ...stdout
        .split("Commands:")[1]
        .split("Examples:")[0]
        .matchAll(/^ {2}(?!help)(\w+)/gm),
    ];
    expect(status).toBe(0);
    expect(commands.length).toBeGreaterThanOrEqual(3);
    for (const [, name] of commands)
      expect(runCli([name, "--help"]).stdout).toContain(`Examples:\n  n64-audio ${name}`);
  });

  it.each([[[]], [["frobnicate"]], [["verify"]], [["render", "--demo"]], [["verify", "x", "--jobs", "0"]]])(
    "ends with status 2 on the usage %j",
    (args) => {
      const { status, stdout, stderr } = runCli(args);
      expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
      expect(stderr).toMatch(/^(error|Usage): /);
    },
  );

  it("keeps the control characters of a file away from the terminal", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "capture.json"), JSON.stringify({ format: 1, kind: "\u001b[2J\n\u009b" }));
    const { stderr, status } = runCli(["verify", folder]);
    expect(status).toBe(2);
    expect(stderr).toContain('kind is "\\u001b[2J\\u000a\\u009b"');
  });

  it("is quiet when the reader of its results leaves", async () => {
    const { child, ended } = startCli(["verify", fixturePath("captures", "oot", "silence")]);
    child.stdout.destroy();
    expect(await ended).toEqual({ status: 0, signal: null, stderr: "" });
  });
});
