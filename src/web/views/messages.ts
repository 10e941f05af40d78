import { RETAIL } from "../../data/games.js";
import type { Player } from "../page/player.js";
import { byId, make, setChildren, setText, type Update, whenChanged } from "./dom.js";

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

/** Stays for as long as the song does not sound as it would in the game. */
export function standInView(player: Player): Update {
  return () => {
    const { session } = player;
    byId("stand-ins").hidden = !session?.playsStandIns;
    if (!session?.playsStandIns) return;
    const { name } = RETAIL[session.song.game];
    setText(byId("stand-in-reason"), `This song uses sounds from ${name}. To hear the real ones, open your ROM of it.`);
  };
}
