import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { projectRoot } from "./shared.js";

export const cliPath = join(projectRoot, "dist", "cli", "main.js");

/** The user's own ROM must not change what the tests hear, and extra certificates only slow each start of Node. */
export const CLI_ENV = { ...process.env, N64_AUDIO_ROM: "", N64_AUDIO_AUDIOBIN: "", NODE_EXTRA_CA_CERTS: undefined };

function settings({ cwd, env }) {
  if (!existsSync(cliPath)) throw new Error("The command is not built: run `npm run build` first");
  return { cwd, env: { ...CLI_ENV, ...env } };
}

/** Runs the built command to its end. Options: `cwd`, `env`, and `cli` for another copy of it. `bytes` is standard output undecoded. */
export function runCli(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [options.cli ?? cliPath, ...args], {
    ...settings(options),
    maxBuffer: 1 << 28,
  });
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
}

/** Starts the built command. `ended` resolves to `{status, signal, stderr}`. It is killed when the test ends. */
export function startCli(args, options = {}) {
  const child = spawn(process.execPath, [options.cli ?? cliPath, ...args], settings(options));
  onTestFinished(() => void child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, stderr })));
  return { child, ended };
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "n64-audio-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
