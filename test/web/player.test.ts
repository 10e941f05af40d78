import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { readWav, wavToPcm16 } from "../../common/wav/read.js";
import { checksumSamples } from "../../src/output/sink-protocol.js";
import { ootrs, ootrsWithFont, zip } from "../support/archives.js";
import { launchBrowser, NO_BROWSER, skipsBrowser } from "../support/browser.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { buildRom } from "../support/roms.js";
import { fixturePath } from "../support/shared.js";
import { tune } from "../support/tunes.js";
import { drop, eventually, openPlayer, playCommand, staticHost, textOf, workletReport } from "./rig.js";
import { firstDifference, loadFirst, renderByFrame, SCRIPT } from "./support.js";

if (skipsBrowser) process.stderr.write(`The web player's browser tests are skipped: ${NO_BROWSER}.\n`);

const titled = (title, options) => ootrs({ "a.meta": `${title}\n0x03\nbgm\n`, "a.seq": tune(options) });

function saved(name, bytes) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

/** The file that `n64-audio render` writes. */
const rendered = (...args) => runCli(["render", ...args, "-o", "-"]).bytes;
const samplesOf = (wav) => wavToPcm16(readWav(wav)).samples;

/** Waits for the song to be played out, and compares all that the worklet was ever sent. */
async function expectHeard(page, samples) {
  const frames = samples.length / 2;
  expect(samples.some((sample) => sample > 500)).toBe(true);
  await eventually(async () => (await workletReport(page)).receivedFrames).toBeGreaterThanOrEqual(frames);
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  expect(await workletReport(page)).toMatchObject({
    receivedFrames: frames,
    checksum: checksumSamples(samples, frames),
    droppedFrames: 0,
  });
}

describe.skipIf(skipsBrowser)("the web player in Chromium", () => {
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  it("sends the worklet the samples of `render` for a dropped song, from a static host's sub-path", async () => {
    const song = ootrsWithFont();
    const page = await openPlayer(browser, await staticHost());
    await drop(page, { "a.ootrs": song });
    await expectHeard(page, samplesOf(rendered(saved("a.ootrs", song))));
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  });

  it("plays the demo with nothing dropped, and shows it in every view", async () => {
    const page = await openPlayer(browser, await playCommand());
    await page.getByRole("button", { name: "Play", exact: true }).click();
    await textOf(page, "#channels").toMatch(/[A-G]♯?\d/);
    await textOf(page, "#voice-count").toMatch(/^[1-9]\d* of 24$/);
    await textOf(page, "#registers").toContain("DACRATE0x000005F0");
    await textOf(page, "#queue-depth").toMatch(/^[12] of 2$/);
    await textOf(page, "#load").toMatch(/^[1-9]\d*\.\d%/);
    await textOf(page, "#caches").toContain("sequence 0");
    await textOf(page, "#findings").toContain("LUFS");
  });

  it("gives the same samples after a seek as in playing through", async () => {
    // A rest of five seconds goes before the note, so that it sounds just past the snapshot at frame 300.
    const long = tune({ ticks: 540 });
    const sequence = Uint8Array.from([...long.subarray(0, -5), 0xc0, 0x81, 0xe0, ...long.subarray(-5)]);
    const page = await openPlayer(browser, await playCommand(saved("a.seq", sequence)));
    await textOf(page, "#length").toMatch(/\d/);
    await page.getByRole("slider", { name: "Position" }).fill("310");
    await textOf(page, "#frame").toBe("310");
    await page.keyboard.press("Space");
    const { samples, starts } = renderByFrame((await loadFirst({ "a.seq": sequence })).playable);
    await expectHeard(page, samples.subarray(starts[310]));
  });

  it("plays a capture folder that `play` was given", async () => {
    const capture = fixturePath("captures", "mm", "random");
    const page = await openPlayer(browser, await playCommand(capture));
    await page.keyboard.press("Space");
    await expectHeard(page, samplesOf(rendered(capture)));
  });

  it("plays and saves what `render` gives with the same ROM and solo", async () => {
    const args = [saved("a.ootrs", titled("Duet", { channels: [0, 2] })), "--rom", saved("a.z64", buildRom("hack"))];
    const expected = samplesOf(rendered(...args, "--solo", "2"));
    const page = await openPlayer(browser, await playCommand(...args));
    await page.getByRole("button", { name: "Solo channel 2" }).click();
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save WAV").click()]);
    expect(download.suggestedFilename()).toBe("Duet.wav");
    expect(firstDifference(samplesOf(readFileSync(await download.path())), expected)).toBe(-1);
    // With the ROM's soundtrack listed first, the song is the last of the playlist and nothing follows it.
    await page.getByRole("button", { name: "Play", exact: true }).click();
    await expectHeard(page, expected);
  });

  it("goes through a pack song by song", async () => {
    const page = await openPlayer(
      browser,
      await playCommand(saved("p.zip", zip({ "1.ootrs": titled("One"), "2.ootrs": titled("Two") }))),
    );
    expect(await page.locator("#playlist option").allTextContents()).toEqual(["Demo", "p / 1", "p / 2"]);
    await textOf(page, "h1").toBe("One");
    await page.keyboard.press("Space");
    await textOf(page, "h1").toBe("Two");
  });

  it("works by keyboard alone, with a name and a visible focus on every control", async () => {
    const page = await openPlayer(browser, await playCommand(saved("a.ootrs", titled("Keys", { ending: "loop" }))));
    const { keyboard } = page;
    const pressed = (name) =>
      eventually(() => page.getByRole("button", { name, exact: true }).getAttribute("aria-pressed"));
    await textOf(page, "#length").toMatch(/\d/);
    await keyboard.press(".");
    await textOf(page, "#trace-title").toBe("Trace of frame 0");
    await textOf(page, "#trace").toContain("voice.start");
    await keyboard.press("ArrowRight");
    await textOf(page, "#frame").toBe("300");
    await keyboard.press("Home");
    await textOf(page, "#frame").toBe("0");
    await keyboard.press("l");
    await pressed("Loop").toBe("true");

    const reached = [];
    while (reached.at(-1) !== "Findings") {
      await keyboard.press("Tab");
      const { name, outlined } = await page.evaluate(() => {
        const focused = document.activeElement;
        const ring = getComputedStyle(focused.closest("#scrubber") ?? focused);
        return { name: focused.ariaLabel ?? focused.textContent, outlined: ring.outlineStyle === "solid" };
      });
      expect({ name, outlined }).toEqual({ name: expect.stringMatching(/\w\w/), outlined: true });
      reached.push(name);
      if (name === "Mute channel 3") await keyboard.press("Space");
    }
    expect(reached).toEqual(
      expect.arrayContaining(["Song", "Open files", "Save WAV", "Play", "Position", "Solo channel 15"]),
    );
    await pressed("Mute channel 3").toBe("true");
    expect(await page.locator("#play").getAttribute("aria-label")).toBe("Play");
    await keyboard.press("Space");
    await textOf(page, "#frame").not.toBe("0");
  });

  it("plays and pauses on Space after a click, and turns the volume down", async () => {
    const pack = zip({ "1.ootrs": titled("One"), "2.ootrs": titled("Two", { ending: "loop" }), "3.ootrs": ootrs() });
    const page = await openPlayer(browser, await playCommand(saved("p.zip", pack)));
    const playButton = eventually(() => page.locator("#play").getAttribute("aria-label"));
    let pickers = 0;
    page.on("filechooser", () => pickers++);
    await page.getByRole("button", { name: "Next song" }).click();
    await textOf(page, "h1").toBe("Two");
    await page.keyboard.press("Space");
    await playButton.toBe("Pause");
    await textOf(page, "#frame").not.toBe("0");
    await page.getByRole("slider", { name: "Volume" }).fill("50");
    await eventually(() => page.evaluate(() => window.amplifier.gain.value)).toBeCloseTo(0.25);
    await page.getByRole("button", { name: "Open files" }).click();
    await page.keyboard.press("Space");
    await playButton.toBe("Play");
    expect([await page.locator("h1").textContent(), pickers]).toEqual(["Two", 1]);
    await page.reload();
    await eventually(() => page.locator("#volume").inputValue()).toBe("50");
  });

  it("lists a file once, removes songs, and offers a ROM while stand-ins play", async () => {
    const page = await openPlayer(browser, await playCommand());
    const playlist = eventually(() => page.locator("#playlist option").allTextContents());
    const banner = eventually(() => page.getByText("Stand-in instruments are playing").isVisible());
    const files = { "a.ootrs": titled("A", { ending: "loop" }), "b.ootrs": titled("B", { ending: "loop" }) };
    await banner.toBe(false);
    await drop(page, files);
    await textOf(page, "h1").toBe("A");
    await drop(page, { "b.ootrs": files["b.ootrs"] });
    await textOf(page, "h1").toBe("B");
    await playlist.toEqual(["Demo", "a", "b"]);
    await page.getByRole("button", { name: "Remove from the playlist" }).click();
    await textOf(page, "h1").toBe("A");
    await playlist.toEqual(["Demo", "a"]);

    await banner.toBe(true);
    await textOf(page, "#setup").toContain("font 0x03");
    await textOf(page, "#caches").toContain("font 0x03");
    await textOf(page, "#channels tr:first-child .sound").toBe("Piccolo");
    await textOf(page, "#verdict").toBe("no problems with the stand-ins");
    const [picker] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open a ROM").click()]);
    await picker.setFiles(saved("a.z64", buildRom("hack")));
    await banner.toBe(false);
    await textOf(page, "h1").toBe("A");
    await page.getByRole("button", { name: "Clear the playlist" }).click();
    await textOf(page, "h1").toBe("Morning Road");
    await playlist.toEqual(["Demo"]);
  });

  it("follows the light or dark preference, and keeps its gauges under forced colours", async () => {
    const page = await openPlayer(browser, await playCommand(saved("a.ootrs", ootrs())), { colorScheme: "light" });
    const style = (selector, property, pseudo) =>
      page
        .locator(selector)
        .first()
        .evaluate((element, args) => getComputedStyle(element, args[1])[args[0]], [property, pseudo]);
    const rollRed = eventually(() =>
      page.locator("#roll").evaluate((canvas) => canvas.getContext("2d").getImageData(1, 1, 1, 1).data[0]),
    );
    await rollRed.toBeGreaterThan(200);
    await page.emulateMedia({ colorScheme: "dark" });
    await rollRed.toBeLessThan(50);

    await page.emulateMedia({ forcedColors: "active" });
    await page.keyboard.press("l");
    const background = await style("body", "backgroundColor");
    await eventually(() => style("#loop", "backgroundColor")).not.toBe(await style("#step", "backgroundColor"));
    expect(await style("#scrubber", "backgroundColor", "::after")).not.toBe(background);
    expect(await style(".meter i", "backgroundImage")).toContain("gradient");
  });

  it("plays up to a breakpoint, steps from it both ways, and plays on", async () => {
    const page = await openPlayer(browser, await playCommand(saved("a.mus", SCRIPT)));
    const { keyboard } = page;
    await page.getByRole("button", { name: "Debug" }).click();
    await page.getByRole("option", { name: "pan 20" }).click();
    await keyboard.press("Space");
    await textOf(page, ".line.current").toMatch(/pan 202$/);
    await textOf(page, "#state").toMatch(/channel 2.*pan64/);
    await keyboard.press("]");
    await textOf(page, ".line.current").toContain("ldlayer 0, high");
    await textOf(page, "#state").toContain("pan20");
    await keyboard.press("]");
    await keyboard.press("]");
    await textOf(page, ".line.current").toContain("notedv E4, 930, 100 # <b>held</b>");

    await page.getByRole("option", { name: "notedv D3" }).click();
    await keyboard.press("Space");
    await textOf(page, ".line.current").toContain("notedv D3");
    await textOf(page, "#cursor").toBe("Frame 20, instruction 1");
    const { starts } = renderByFrame((await loadFirst({ "a.mus": Buffer.from(SCRIPT) })).playable);
    expect((await workletReport(page)).receivedFrames).toBe(starts[20] / 2);

    await page.locator("#channels tr").nth(2).locator(".sound").click();
    await textOf(page, "#state").toMatch(/channel 2.*layer 0.*voice \d+.*ADSR/);
    await keyboard.press("{");
    await textOf(page, ".line.current").toContain("pan 20");
    await keyboard.press("}");
    await textOf(page, "#frame").toBe("20");
    await keyboard.press("}");
    await textOf(page, "#cursor").toBe("There is no later breakpoint.");
    await keyboard.press(",");
    await textOf(page, "#trace-title").toBe("Trace of frame 19");
    await keyboard.press(",");
    await textOf(page, "#cursor").toBe("Before frame 19");
  });

  it("plays a ROM's effects and ambiences, and steers Hyrule Field from where it stands", async () => {
    const page = await openPlayer(browser, await playCommand(saved("a.z64", buildRom("hack"))));
    await page.locator("#playlist").selectOption({ label: "a / sequence-002" });
    await textOf(page, "h1").toBe("sequence-002");
    await textOf(page, "#length").toMatch(/\d/);
    await page.getByRole("slider", { name: "Position" }).fill("20");
    await textOf(page, "#frame").toBe("20");
    await page.getByRole("button", { name: "enemy" }).click();
    await page.getByRole("button", { name: "enemy", pressed: true }).waitFor();
    await page.keyboard.press(".");
    await textOf(page, "#trace-title").toBe("Trace of frame 20");
    await textOf(page, "#trace").toMatch(/player 0, port 2, value 1/);

    await page.getByLabel("Sound effect").selectOption("0x4807");
    await textOf(page, "h1").toBe("sfx-4807");
    await page.getByLabel("Ambience").selectOption("3");
    await textOf(page, "h1").toBe("ambience-03");
    await textOf(page, "#moods").toContain("night");
    await eventually(() => page.getByLabel("Sound effect").inputValue()).toBe("");
  });

  it("shows a bad file's error, keeps its song, and takes a good file afterwards", async () => {
    const page = await openPlayer(browser, await playCommand(saved("a.ootrs", titled("First"))));
    await drop(page, { "cut.ootrs": ootrs().subarray(0, 60) });
    await textOf(page, "[role=alert]").toMatch(/^cut\.ootrs: .*zip/i);
    await textOf(page, "h1").toBe("First");
    await page.setInputFiles("#file-picker", saved("b.ootrs", titled("Second")));
    await textOf(page, "h1").toBe("Second");
    await textOf(page, "[role=alert]").toBe("");
  });

  it("keeps a hostile title and file name as text, within a narrow window", async () => {
    const markup = `<img src=x onerror="document.title='owned'"><b id=planted>${"W".repeat(80)}`;
    const page = await openPlayer(browser, await playCommand(saved("a.ootrs", ootrs())), {
      viewport: { width: 360, height: 700 },
    });
    await drop(page, { [`${markup}.ootrs`]: titled(markup), [`${markup}.txt`]: [1] });
    await textOf(page, "h1").toBe(markup);
    await textOf(page, "#playlist").toContain(markup);
    await textOf(page, "[role=alert]").toContain(markup);
    expect(await page.locator("#planted, img[src=x]").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });
});
