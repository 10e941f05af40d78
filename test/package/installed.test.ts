// Installs the package outside the checkout and uses it there. It needs the npm registry, so `npm test` leaves it out.
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { ootrsWithFont } from "../support/archives.js";
import { launchBrowser, skipsBrowser } from "../support/browser.js";
import { runCli, startCli } from "../support/cli.js";
import { projectRoot } from "../support/shared.js";
import { staticHost } from "../web/rig.js";

const INSTALL_TIMEOUT = 900_000;

const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, encoding: "utf8", stdio: "pipe" });

const SOURCES = {
  "a tarball": (folder) => {
    npm(projectRoot, "pack", "--pack-destination", folder);
    return `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`;
  },
  // This is the last commit, not the working tree.
  "a git URL": () => `git+${pathToFileURL(projectRoot)}`,
};

const PAGE = `<link rel="icon" href="data:,"><script type="module">
  import { WorkletSink } from "n64-audio";
  import workletUrl from "n64-audio/worklet?worker&url";
  import { playBothWays } from "./consumer.ts";
  window.result = WorkletSink.create(new AudioContext(), { workletUrl }).then(playBothWays);
</script>`;

function expectSound({ whole, parts }) {
  expect(whole).toBeGreaterThan(0);
  expect(parts).toBe(whole);
}

describe.each(Object.keys(SOURCES))("installed from %s", (source) => {
  let cwd = "";
  const at = (...parts) => join(cwd, ...parts);
  const installed = () => ({ cwd, cli: at("node_modules", ".bin", "n64-audio") });
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });

  beforeAll(() => {
    cwd = mkdtempSync(join(tmpdir(), "n64-audio-user-"));
    writeFileSync(at("package.json"), JSON.stringify({ private: true, type: "module" }));
    writeFileSync(at("song.ootrs"), ootrsWithFont());
    copyFileSync(new URL("consumer.ts", import.meta.url), at("consumer.ts"));
    npm(cwd, "install", "--no-audit", "--no-fund", SOURCES[source](cwd));
  }, INSTALL_TIMEOUT);

  afterAll(() => rmSync(cwd, { recursive: true, force: true }));

  it("holds the build, the manual and the licence, and no tests or captures", () => {
    const folder = at("node_modules", "n64-audio");
    expect(readdirSync(folder).sort()).toEqual(["LICENSE", "README.md", "dist", "docs", "package.json"]);
    const files = readdirSync(folder, { recursive: true });
    expect(files.filter((file) => /\.test\.|fixtures|capture\.json|\.(wav|bin|gz)$/.test(file))).toEqual([]);
  });

  it("renders a song as the checkout does", () => {
    const args = ["render", "song.ootrs", "--seconds", "1", "-o"];
    execFileSync(installed().cli, [...args, "song.wav"], { cwd, stdio: "pipe" });
    expect(readFileSync(at("song.wav")).equals(runCli([...args, "-"], { cwd }).bytes)).toBe(true);
  });

  it("starts the pool", () => {
    const args = ["render", "song.ootrs", "--demo", "--seconds", "1", "--jobs", "2", "-o", "wavs"];
    const { status, stderr } = runCli(args, { ...installed(), env: { NODE_DEBUG: "worker" } });
    expect(stderr.match(/create new worker/g)).toHaveLength(2);
    expect([status, readdirSync(at("wavs")).length]).toEqual([0, 2]);
  });

  it("serves the player", async () => {
    const url = String(await once(startCli(["play"], installed()).child.stdout, "data")).trim();
    expect(await (await fetch(url)).text()).toContain("<title>n64-audio</title>");
    for (const file of ["page.js", "worker.js", "worklet.js"]) expect((await fetch(url + file)).status).toBe(200);
  });

  it("gives each entry with its types in Node", () => {
    const compilerOptions = { strict: true, target: "ES2022", module: "NodeNext", types: [] };
    writeFileSync(at("tsconfig.json"), JSON.stringify({ compilerOptions, files: ["consumer.ts"] }));
    expect(node(join(projectRoot, "node_modules", "typescript", "bin", "tsc"))).toMatchObject({
      stdout: "",
      status: 0,
    });
    const script = "import('./consumer.js').then(async (m) => console.log(JSON.stringify(await m.playBothWays())))";
    expectSound(JSON.parse(node("-e", script).stdout));
  });

  it.skipIf(skipsBrowser)("gives each entry through Vite", async () => {
    writeFileSync(at("index.html"), PAGE);
    await build({ root: cwd, base: "./", configFile: false, logLevel: "error", build: { outDir: "site" } });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(await staticHost(at("site")));
    expectSound(await page.evaluate(() => window.result));
  });
});
