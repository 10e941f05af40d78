import { RETAIL } from "../../data/games.js";
import type { Player } from "../page/player.js";
import { byId, make, setAttribute, setChildren, setText, type Update, whenChanged } from "./dom.js";

/** The song's title and the playlist. */
export function headerView(player: Player): Update {
  const { playlist } = player;
  const list = byId<HTMLSelectElement>("playlist");
  list.addEventListener("change", () => player.select(Number(list.value)));
  byId("previous").addEventListener("click", () => player.select(player.selected - 1));
  byId("next").addEventListener("click", () => player.select(player.selected + 1));

  const fillList = whenChanged(
    () => [playlist.length],
    () =>
      setChildren(
        list,
        playlist.flatMap(({ id, name }) => Object.assign(make("option", "", name), { value: id })),
      ),
  );
  const showSelection = whenChanged(
    () => [playlist.length, player.selected],
    () => {
      list.value = String(player.selected);
      setAttribute(byId("previous"), "aria-disabled", player.selected === 0);
      setAttribute(byId("next"), "aria-disabled", player.selected === playlist.length - 1);
    },
  );
  const showSong = whenChanged(
    () => [player.session],
    () => {
      if (!player.session) return;
      const { title, game, tv, sampleRate } = player.session.song;
      setText(byId("title"), title);
      setText(byId("setup"), `${RETAIL[game].name} driver · ${tv.toUpperCase()} · ${Math.round(sampleRate)} Hz`);
      document.title = `${title} · n64-audio`;
    },
  );
  return () => {
    fillList();
    showSelection();
    showSong();
    setText(byId("busy"), player.busy ? "Reading…" : "");
  };
}
