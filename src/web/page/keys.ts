import type { Player } from "./player.js";

const SKIP_SECONDS = 5;

const ACTIONS: Readonly<Record<string, (player: Player) => void>> = {
  " ": (player) => player.togglePlay(),
  ArrowLeft: (player) => player.skip(-SKIP_SECONDS),
  ArrowRight: (player) => player.skip(SKIP_SECONDS),
  Home: (player) => player.seek(0),
  ".": (player) => player.session?.transport.step(),
  l: (player) => player.toggleLoop(),
  L: (player) => player.toggleLoop(),
  Escape: (player) => player.dismiss(),
};

/** The keys that a focused control or a scrolling list needs for itself. */
function belongsTo(target: Element, key: string): boolean {
  if (target.matches("select")) return true;
  if (target.matches("button")) return key === " ";
  return target.matches(".scrolls") && key === "Home";
}

export function bindKeys(player: Player): void {
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(ACTIONS, key)) return;
    if (target instanceof Element && belongsTo(target, key)) return;
    event.preventDefault();
    ACTIONS[key](player);
  });
}
