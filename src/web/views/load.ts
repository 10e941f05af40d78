import { percent } from "../../../common/text.js";
import type { Player } from "../page/player.js";
import { currentTheme, Picture } from "./canvas.js";
import { byId, setText, type Update } from "./dom.js";

/** The top of the graph is the song's peak, rounded up to a multiple of this. */
const SCALE_STEP = 0.05;

/** The RSP's load over the last few seconds, a pixel to a frame. */
export function loadView(player: Player): Update {
  const picture = new Picture(byId("load-graph"), player.changed);
  return () => {
    if (!player.session) return;
    const { loads, peakLoad } = player.session.outline;
    const frame = player.session.transport.view?.frame ?? 0;
    setText(byId("load"), `${percent(loads[frame - 1] ?? 0)} · peak ${percent(peakLoad)}`);

    const theme = currentTheme();
    const { pen, width, height } = picture.blank();
    const top = SCALE_STEP * (Math.floor(peakLoad / SCALE_STEP) + 1);
    pen.fillStyle = theme.line;
    for (const y of [0, Math.round(height / 2)]) pen.fillRect(0, y, width, 1);
    pen.beginPath();
    for (let x = 0; x <= width; x++) pen.lineTo(x, height * (1 - (loads[frame - 1 - width + x] ?? 0) / top));
    pen.strokeStyle = pen.fillStyle = theme.cool;
    pen.stroke();
    pen.lineTo(width, height);
    pen.lineTo(0, height);
    pen.globalAlpha = 0.16;
    pen.fill();
    pen.globalAlpha = 1;
    pen.font = `10px ${theme.mono}`;
    pen.fillStyle = theme.dim;
    pen.fillText(`${Math.round(100 * top)}%`, 0, 12);
  };
}
