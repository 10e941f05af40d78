import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { InputError } from "../../../common/errors.js";
import { numberOption, withExamples } from "../options.js";
import { type GameAudioFlags, gameAudioOptions } from "../play-options.js";
import { inputSite } from "../serve/input-site.js";
import { type Site, serve } from "../serve/server.js";
import { note, say, warn } from "../terminal.js";

// The bundled command lies as deep in the package as this file.
const WEB_PLAYER_URL = new URL("../../../dist/web", import.meta.url);

interface PlayFlags extends GameAudioFlags {
  listen?: number;
  open: boolean;
}

export function define(command: Command): void {
  command
    .argument("[input]", "a song, pack, ROM or capture, or a folder of them (default: the demo)")
    .addOption(numberOption("--listen <port>", "the TCP port on 127.0.0.1 (default: any free one)", 0, 0xffff))
    .option("--no-open", "print the address without opening a browser")
    .action(play);
  for (const option of gameAudioOptions()) command.addOption(option);
  withExamples(command, "play", "play song.ootrs --rom oot.z64", "play captures/oot/melody --listen 8064 --no-open");
}

/** Returns once the server listens. That keeps the process alive, and holds nothing that needs closing. */
async function play(path: string | undefined, flags: PlayFlags): Promise<void> {
  const { url } = await serve(new Map([...pageSite(), ...inputSite(path, flags)]), flags.listen ?? 0);
  say(url);
  note("The player is at this address until you press Ctrl-C.");
  if (flags.open && process.stdout.isTTY) openBrowser(url);
}

/** The player's own files. */
function pageSite(): Site {
  const folder = fileURLToPath(WEB_PLAYER_URL);
  if (!existsSync(join(folder, "index.html"))) throw new InputError("the web player is not built: run `npm run build`");
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

function openBrowser(url: string): void {
  // Detached, so that Ctrl-C ends the server and not the user's browser.
  spawn(OPENERS[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => warn("no browser could be started: open the address yourself"))
    .unref();
}
