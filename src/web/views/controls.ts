import { clockTime } from "../../../common/text.js";
import type { Player } from "../page/player.js";
import { byId, setAttribute, setText, type Update } from "./dom.js";
import { wholeTime } from "./format.js";
import { stereoMeter } from "./meter.js";

/** The transport's buttons and read-outs. */
export function controlsView(player: Player): Update {
  const [play, loop] = [byId("play"), byId("loop")];
  play.addEventListener("click", () => player.togglePlay());
  loop.addEventListener("click", () => player.toggleLoop());
  byId("rewind").addEventListener("click", () => player.seek(0));
  byId("step").addEventListener("click", () => player.session?.transport.step());
  byId("step-back").addEventListener("click", () => player.session?.transport.stepBack());
  const volume = byId<HTMLInputElement>("volume");
  volume.valueAsNumber = 100 * player.speaker.volume;
  volume.addEventListener("input", () => player.speaker.setVolume(volume.valueAsNumber / 100));
  const meter = stereoMeter();
  byId("output").append(meter.element);

  return () => {
    setAttribute(loop, "aria-pressed", player.mix.loop);
    if (!player.session) return;
    const { transport, outline, song } = player.session;
    const { playing, position, view } = transport;
    play.classList.toggle("playing", playing);
    setAttribute(play, "aria-label", playing ? "Pause" : "Play");
    setText(byId("time"), clockTime(position * song.frameSeconds));
    setText(byId("length"), outline.complete ? wholeTime(outline.frames * song.frameSeconds) : "…");
    setText(byId("frame"), String(view?.frame ?? Math.floor(position)));
    setText(byId("tempo"), view?.beatsPerMinute ? String(Math.round(view.beatsPerMinute)) : "–");
    meter.show(view?.peaks ?? [0, 0], playing);
  };
}
