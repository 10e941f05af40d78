import type { Stereo } from "../engine/frame-view.js";
import { make, setFill } from "./dom.js";
import { meterShare } from "./format.js";

const FALL_PER_MILLISECOND = 0.0015;

export interface Meter {
  element: HTMLElement;
  /** While `moving`, a bar rises at once and falls slowly. */
  show(levels: Stereo, moving: boolean): void;
}

export function stereoMeter(): Meter {
  const bars = [make("i"), make("i")];
  const element = make("span", "meter", ...bars);
  const shown = [0, 0];
  let shownAt = 0;
  const show = (levels: Stereo, moving: boolean): void => {
    const now = performance.now();
    const fall = moving ? (now - shownAt) * FALL_PER_MILLISECOND : 1;
    shownAt = now;
    for (const [side, bar] of bars.entries()) {
      shown[side] = Math.max(meterShare(levels[side]), shown[side] - fall);
      setFill(bar, shown[side]);
    }
  };
  return { element, show };
}
