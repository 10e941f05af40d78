import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startCli } from "../support/cli.js";
import { projectRoot } from "../support/shared.js";

/** A guard against hangs only. Every wait is for a condition. */
const PATIENCE = 150_000;
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE });

/** Serves a folder below a path, with no headers of its own, as any static host would. */
export async function staticHost(folder = join(projectRoot, "dist", "web")) {
  const base = "/some/where/";
  const server = createServer(({ url }, response) => {
    const path = join(folder, url.slice(base.length) || "index.html");
    if (!url.startsWith(base) || !existsSync(path)) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "text/plain" }).end(readFileSync(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}${base}`;
}

export async function playCommand(...args) {
  return String(await once(startCli(["play", ...args]).child.stdout, "data")).trim();
}

/** Runs in the page: keeps the worklet's own latest report, and the node that it is connected to. */
function overhearWorklet() {
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(...args) {
      super(...args);
      this.port.addEventListener("message", ({ data }) => Object.assign(window, { workletReport: data }));
    }

    connect(amplifier) {
      Object.assign(window, { amplifier });
      return super.connect(amplifier);
    }
  };
}

/** Opens the player and waits for its first song. The test fails on an error, or on a request for another place. */
export async function openPlayer(browser, url, options = {}) {
  const page = await browser.newPage(options);
  const complaints = [];
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || complaints.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
  await page.addInitScript(overhearWorklet);
  await page.goto(url);
  await page.locator("#setup", { hasText: "Hz" }).waitFor();
  return page;
}

export const textOf = (page, selector) => eventually(() => page.locator(selector).textContent());

export const workletReport = (page) => page.evaluate(() => window.workletReport ?? { receivedFrames: 0 });

/** After a click, since a browser lets a page make sound only once the user has touched it. */
export async function drop(page, files) {
  await page.locator("footer").click();
  const plain = Object.entries(files).map(([name, bytes]) => [name, [...bytes]]);
  await page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of entries) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, plain);
}
