import { hex } from "../../../common/text.js";
import { RETAIL } from "../../data/games.js";
import { DEMO, type Player } from "../page/player.js";
import { byId, make, setAttribute, setChildren, setText, type Update, whenChanged } from "./dom.js";

/** The song's title and the playlist. */
export function headerView(player: Player): Update {
  const list = byId<HTMLSelectElement>("playlist");
  list.addEventListener("change", () => player.select(player.playlist[list.selectedIndex]));
  byId("previous").addEventListener("click", () => player.select(player.neighbour(-1)));
  byId("next").addEventListener("click", () => player.select(player.neighbour(1)));
  byId("remove").addEventListener("click", () => player.remove([player.selected]));
  byId("clear").addEventListener("click", () => player.remove(player.playlist));

  const fillList = whenChanged(
    () => [player.playlist],
    () =>
      setChildren(
        list,
        player.playlist.map(({ name }) => make("option", "", name)),
      ),
  );
  const showSelection = whenChanged(
    () => [player.playlist, player.selected],
    () => {
      list.selectedIndex = player.playlist.indexOf(player.selected);
      setAttribute(byId("previous"), "aria-disabled", !player.neighbour(-1));
      setAttribute(byId("next"), "aria-disabled", !player.neighbour(1));
      setAttribute(byId("remove"), "aria-disabled", player.selected === DEMO);
      setAttribute(byId("clear"), "aria-disabled", player.playlist.length === 1);
    },
  );
  const showSong = whenChanged(
    () => [player.session],
    () => {
      if (!player.session) return;
      const { title, game, tv, sampleRate, gameFonts } = player.session.song;
      setText(byId("title"), title);
      const fonts = Object.values(gameFonts).map((font) => `font ${hex(font, 2)}`);
      const setup = [`${RETAIL[game].name} driver`, ...fonts, tv.toUpperCase(), `${Math.round(sampleRate)} Hz`];
      setText(byId("setup"), setup.join(" · "));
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
