import type { Player } from "../page/player.js";
import { channelColour } from "./canvas.js";
import { byId, make, setChildren, setFill, setText, type Update } from "./dom.js";
import { meterShare } from "./format.js";

/** A cell for each of the driver's voices, in the colour of the channel that has it. */
export function voicesView(player: Player): Update {
  const grid = byId("voices");
  let cells: HTMLElement[] = [];
  return () => {
    const voices = player.session?.transport.view?.voices ?? [];
    if (cells.length !== voices.length) {
      cells = voices.map(() => make("span"));
      setChildren(grid, cells);
    }
    for (const [index, voice] of voices.entries()) {
      const cell = cells[index];
      cell.className = voice ? (voice.released ? "released" : "held") : "";
      setText(cell, voice ? String(voice.channel) : "");
      setFill(cell, meterShare(voice?.level ?? 0));
      if (voice) cell.style.setProperty("--colour", channelColour(voice.channel));
    }
    setText(byId("voice-count"), `${voices.filter((voice) => voice !== null).length} of ${voices.length}`);
  };
}
