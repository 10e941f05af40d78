import { tracksOf } from "../../../src/music/eau/notes.js";
import { printEau } from "../../../src/music/eau/print.js";
import { NativeRender } from "../../../src/render/eau.js";
import { collect } from "./build.js";
import { playPrinted } from "./driver.js";
import { centsBetween, compareSpectra, strongestHz } from "./measure.js";

export const SPECTRUM_LIMIT_DB = 3;

export function nativeSides(eau, seconds, channels = undefined) {
  const { left, right } = collect((write) => new NativeRender(eau, [{ write, channels }], { seconds }));
  return [left, right];
}

/** Prints a file, plays it through the driver, and lines that up with the native render by the first note. */
export function playBothWays(eau, seconds, options = {}) {
  const song = printEau(eau, { title: "Test", game: "oot", ...options });
  const { onsets, problems, from } = playPrinted(song, seconds);
  const wanted = tracksOf(eau)
    .flatMap(({ notes }) => notes.map(({ ms }) => ms))
    .filter((ms) => ms < 1000 * seconds)
    .sort((a, b) => a - b);
  const delayMs = onsets[0] - wanted[0];
  const onsetMs = Math.max(...wanted.map((ms, index) => Math.abs(onsets[index] - delayMs - ms)));
  const [native, printed] = [nativeSides(eau, seconds), from(delayMs)];
  return { song, problems, onsets, delayMs, onsetMs, native, printed, ...compareSpectra(native, printed) };
}

/** How far the printed sound's partial is from the native one's strongest, within a semitone of it. */
export function centsApart(native, printed) {
  const hz = strongestHz(native);
  return centsBetween(strongestHz(printed, hz / 1.06, hz * 1.06), hz);
}
