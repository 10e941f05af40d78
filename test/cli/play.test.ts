import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { inputSite } from "../../src/cli/serve/input-site.js";
import { serve } from "../../src/cli/serve/server.js";
import { ootrs } from "../support/archives.js";
import { runCli, scratchFolder, startCli } from "../support/cli.js";
import { fixturePath } from "../support/shared.js";

async function startServer() {
  const { url, server } = await serve(new Map([["index.html", Buffer.from("page")]]), 0);
  onTestFinished(() => void server.close());
  /** Unlike `fetch`, this sends the path and the Host header as they are given. */
  const ask = async (options) => {
    const [response] = await once(request(url, { agent: false, ...options }).end(), "response");
    return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join("") };
  };
  return { server, ask };
}

function namesServed(path, flags = {}, environment = "") {
  vi.stubEnv("N64_AUDIO_ROM", environment);
  vi.stubEnv("N64_AUDIO_AUDIOBIN", "");
  const site = inputSite(path, flags);
  const { inputs, supplies } = JSON.parse(Buffer.from(site.get("input.json")).toString());
  expect(new Set(site.keys())).toEqual(new Set(["input.json", ...[...inputs, ...supplies].map(({ url }) => url)]));
  return { inputs: inputs.map(({ name }) => name), supplies: supplies.map(({ name }) => name) };
}

function folderWith(...names) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "inner"));
  for (const name of names) writeFileSync(join(folder, name), ootrs());
  return (name = "") => join(folder, name);
}

describe("the player's server", () => {
  it("listens on loopback only, and answers GET and HEAD under a strict policy", async () => {
    const { server, ask } = await startServer();
    expect(server.address().address).toBe("127.0.0.1");
    const page = await ask({ path: "/?x=1" });
    expect(page).toMatchObject({ status: 200, body: "page", headers: { "content-type": "text/html; charset=utf-8" } });
    expect(page.headers["content-security-policy"]).toMatch(/^default-src 'none'/);
    expect(await ask({ method: "HEAD" })).toMatchObject({ status: 200, body: "", headers: { "content-length": "4" } });
  });

  it("refuses other methods, other hosts' names, and every path that is not on its list", async () => {
    const { ask } = await startServer();
    for (const method of ["POST", "PUT", "DELETE", "OPTIONS"]) expect((await ask({ method })).status).toBe(405);
    for (const host of ["example.test", "localhost.example.test", "127.0.0.1.example.test:80"]) {
      expect((await ask({ headers: { host } })).status).toBe(403);
    }
    expect((await ask({ headers: { host: "localhost:8064" } })).status).toBe(200);
    for (const path of ["/../package.json", "/%2e%2e/package.json", "/a/../index.html", "//", "/%", "/constructor"]) {
      expect((await ask({ path })).status).toBe(404);
    }
  });

  it("says plainly when the port is taken", async () => {
    const { server } = await startServer();
    await expect(serve(new Map(), server.address().port)).rejects.toThrow(/it is in use. Choose another with --listen/);
  });
});

describe("what it serves of the user's files", () => {
  it("is the one input and nothing beside it", () => {
    expect(namesServed(folderWith("a.ootrs", "b.ootrs")("a.ootrs"))).toEqual({ inputs: ["a.ootrs"], supplies: [] });
  });

  it("is only the songs of a folder", () => {
    const at = folderWith("a.ootrs", "inner/b.ootrs", "notes.txt");
    expect(namesServed(at()).inputs).toEqual(["a.ootrs", "inner/b.ootrs"]);
  });

  it("is a capture's inputs and not its recording", () => {
    expect(namesServed(fixturePath("captures", "oot", "melody")).inputs).toEqual([
      "melody/capture.json",
      "melody/../../assets/full-font.bin",
      "melody/Audioseq.bin",
      "melody/../../assets/stand-in-samples.bin",
    ]);
  });

  it("takes --rom as fonts for an input, or else as the input, and puts it before the environment's", () => {
    const at = folderWith("a.ootrs", "flag.z64", "set.z64");
    const flags = { rom: [at("flag.z64")] };
    expect(namesServed(at("a.ootrs"), flags, at("set.z64")).supplies).toEqual(["set.z64", "flag.z64"]);
    expect(namesServed(undefined, flags, at("set.z64"))).toEqual({ inputs: ["flag.z64"], supplies: ["set.z64"] });
  });
});

describe("n64-audio play", () => {
  it("prints its address and serves the page there until it is interrupted", async () => {
    const { child, ended } = startCli(["play"]);
    const url = String(await once(child.stdout, "data")).trim();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await fetch(url)).text()).toContain("<title>n64-audio</title>");
    child.kill("SIGINT");
    expect((await ended).signal).toBe("SIGINT");
  });

  it("does not start for an input that is not there", () => {
    const { status, stdout, stderr } = runCli(["play", "absent.ootrs"], { cwd: scratchFolder() });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toBe("error: cannot read absent.ootrs: there is no such file or folder\n");
  });
});
