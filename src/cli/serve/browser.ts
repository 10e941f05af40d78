import { spawn } from "node:child_process";
import { warn } from "../terminal.js";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

export function openBrowser(url: string): void {
  // Detached, so that Ctrl-C ends the server and not the user's browser.
  spawn(OPENERS[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => warn("no browser could be started: open the address yourself"))
    .unref();
}
