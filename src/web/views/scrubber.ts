import type { Player } from "../page/player.js";
import { currentTheme, Picture } from "./canvas.js";
import { byId, setAttribute, setFill, type Update, whenChanged } from "./dom.js";
import { wholeTime } from "./format.js";

const BAR_PITCH = 3;

/** A slider over a picture of the whole song's level. */
export function scrubberView(player: Player): Update {
  const slider = byId<HTMLInputElement>("seek");
  const picture = new Picture(byId("waveform"), player.changed);
  slider.addEventListener("input", () => player.seek(slider.valueAsNumber));
  const drawWaveform = whenChanged(
    () => [player.session, player.session?.outline.frames, picture.width, currentTheme()],
    () => drawPeaks(picture, player.session?.outline.peaks ?? [], currentTheme().accent),
  );

  return () => {
    if (!player.session) return;
    const { transport, outline, song } = player.session;
    drawWaveform();
    setAttribute(slider, "max", String(outline.frames));
    slider.valueAsNumber = Math.floor(transport.position);
    setAttribute(slider, "aria-valuetext", wholeTime(transport.position * song.frameSeconds));
    setFill(byId("scrubber"), transport.position / Math.max(1, outline.frames));
  };
}

/** Each bar is the mean of its frames' peaks, which shows more of a song's shape than their maximum does. */
function drawPeaks(picture: Picture, peaks: readonly number[], colour: string): void {
  const { pen, width, height } = picture.blank();
  const count = Math.floor(width / BAR_PITCH);
  const bars = Array.from({ length: count }, (_, bar) => {
    const span = peaks.slice(Math.floor((bar * peaks.length) / count), Math.ceil(((bar + 1) * peaks.length) / count));
    return span.reduce((sum, peak) => sum + peak / span.length, 0);
  });
  const tallest = Math.max(0.05, ...bars);
  pen.fillStyle = colour;
  for (const [bar, level] of bars.entries()) {
    const length = Math.max(1, (level / tallest) * (height - 4));
    pen.fillRect(bar * BAR_PITCH, (height - length) / 2, BAR_PITCH - 1, length);
  }
}
