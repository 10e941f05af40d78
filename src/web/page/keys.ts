import type { Player } from "./player.js";

const SKIP_SECONDS = 5;

const ACTIONS: Readonly<Record<string, (player: Player) => void>> = {
  " ": (player) => player.togglePlay(),
  ArrowLeft: (player) => player.skip(-SKIP_SECONDS),
  ArrowRight: (player) => player.skip(SKIP_SECONDS),
  Home: (player) => player.seek(0),
  ".": (player) => player.session?.transport.step(),
  ",": (player) => player.session?.transport.stepBack(),
  "]": (player) => player.session?.debugger.stepInstruction(1),
  "[": (player) => player.session?.debugger.stepInstruction(-1),
  "}": (player) => player.session?.debugger.runToBreakpoint(1),
  "{": (player) => player.session?.debugger.runToBreakpoint(-1),
  d: (player) => player.toggleDebugger(),
  D: (player) => player.toggleDebugger(),
  l: (player) => player.toggleLoop(),
  L: (player) => player.toggleLoop(),
  Escape: (player) => player.dismiss(),
};

/** The keys that a control or a scrolling list needs for itself, when it was reached by keyboard. */
function belongsTo(target: Element, key: string): boolean {
  if (target.matches("select")) return !"[]{},.".includes(key);
  if (target.matches("button")) return key === " ";
  if (target.matches("#volume")) return key === "Home" || key.startsWith("Arrow");
  return target.matches(".scrolls") && key === "Home";
}

export function bindKeys(player: Player): void {
  // A click leaves the focus on a control too, but whoever presses Space after it means the music.
  let focusedByPointer = false;
  document.addEventListener("pointerdown", () => {
    focusedByPointer = true;
  });
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Tab") focusedByPointer = false;
    // Many keyboards type brackets with AltGr, which also reports Ctrl and Alt.
    const isChord = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (isChord || !Object.hasOwn(ACTIONS, key)) return;
    if (!(target instanceof HTMLElement) || target.matches("input[type=text]")) return;
    if (belongsTo(target, key)) {
      if (!focusedByPointer) return;
      // Some browsers press a button when the key comes up, whatever became of its going down.
      target.blur();
    }
    event.preventDefault();
    ACTIONS[key](player);
  });
}
