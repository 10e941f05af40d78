import type { Player } from "../page/player.js";
import { byId, make, setChildren, type Update, whenChanged } from "./dom.js";

export function messagesView(player: Player): Update {
  byId("dismiss").addEventListener("click", () => {
    player.dismiss();
    byId("play").focus();
  });
  const paragraph = (text: string): HTMLElement => make("p", "", text);
  return whenChanged(
    () => [player.errors, player.notes],
    () => {
      const { errors, notes } = player;
      byId("messages").classList.toggle("empty", errors.length + notes.length === 0);
      setChildren(byId("errors"), errors.map(paragraph));
      setChildren(byId("notes"), notes.map(paragraph));
    },
  );
}
