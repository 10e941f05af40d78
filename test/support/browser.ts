import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The headless shell comes first, as it opens a page in half the time. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome.exe"];

/** Keeps the browser from calling home, and from emulating a GPU. */
const FLAGS = [
  "--disable-gpu",
  "--disable-software-rasterizer",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const onPath = NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
const executablePath = process.env.N64_AUDIO_CHROMIUM || onPath.find((path) => existsSync(path));

export const NO_BROWSER =
  "there is no Chromium. Install it (on Debian, apt-get install chromium) or set N64_AUDIO_CHROMIUM to its path";

/** In CI a missing browser is a failure. */
export const skipsBrowser = executablePath === undefined && process.env.CI !== "true";

export async function launchBrowser() {
  if (executablePath === undefined) throw new Error(NO_BROWSER);
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath, args: FLAGS });
}
