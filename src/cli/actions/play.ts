import type { PlayFlags } from "../commands/play.js";
import { openBrowser } from "../serve/browser.js";
import { inputSite } from "../serve/input-site.js";
import { pageSite } from "../serve/page-site.js";
import { serve } from "../serve/server.js";
import { note, say } from "../terminal.js";

/** Returns once the server listens. That keeps the process alive, and holds nothing that needs closing. */
export async function play(path: string | undefined, flags: PlayFlags): Promise<void> {
  const { url } = await serve(new Map([...pageSite(), ...inputSite(path, flags)]), flags.listen ?? 0);
  say(url);
  note("The player is at this address until you press Ctrl-C.");
  if (flags.open && process.stdout.isTTY) openBrowser(url);
}
