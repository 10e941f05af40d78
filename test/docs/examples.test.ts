/**
 * Every ```ts block of the manual is type-checked against the built package, from a project of its own, and run.
 * A comment after a `console.log` is what it has to print. A ```ts browser block is only type-checked.
 */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, beforeAll, expect, it } from "vitest";
import { ootrs } from "../support/archives.js";
import { CLI_ENV } from "../support/cli.js";
import { projectRoot } from "../support/shared.js";
import { PAGES } from "./pages.js";

const examples = PAGES.flatMap(({ path, text }) =>
  [...text.matchAll(/^```ts( browser)?\r?\n(.*?)^```/gms)].map(([, browser, code], index) => ({
    name: `${basename(path, ".md")}-${index + 1}`,
    runs: browser === undefined,
    code,
  })),
);

let project = "";
let compiler = {};
const node = (...args) => spawnSync(process.execPath, args, { cwd: project, env: CLI_ENV, encoding: "utf8" });

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "n64-audio-docs-"));
  mkdirSync(join(project, "node_modules"));
  symlinkSync(projectRoot, join(project, "node_modules", "n64-audio"), "junction");
  for (const name of ["@types", "vite"]) {
    symlinkSync(join(projectRoot, "node_modules", name), join(project, "node_modules", name), "junction");
  }
  const compilerOptions = { strict: true, target: "ES2022", module: "NodeNext", types: ["node", "vite/client"] };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(join(project, "song.ootrs"), ootrs());
  for (const { name, code } of examples) writeFileSync(join(project, `${name}.mts`), code);
  compiler = node(join(projectRoot, "node_modules", "typescript", "bin", "tsc"));
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

it("has examples whose types check", () => {
  expect(examples.length).toBeGreaterThan(5);
  expect(compiler).toMatchObject({ stdout: "", stderr: "", status: 0 });
});

it.each(examples.filter(({ runs }) => runs))("prints what example $name says", ({ name, code }) => {
  const { status, stdout, stderr } = node(`${name}.mjs`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
  expect(stripVTControlCharacters(stdout).split("\n")).toEqual(expect.arrayContaining(promised));
});
