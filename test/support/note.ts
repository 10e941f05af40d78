import { compileSong } from "../../src/music/compile/song.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { noteOf, partOf, scoreOf } from "../music/support.js";
import { heard } from "./staged.js";

/** The left channel of one held note of a font, as the driver plays it, from where it starts to sound. */
export function playNote({ font = { source: "builtin" }, instrument, pitch }, sixtieths = 30) {
  const score = scoreOf([partOf(0, [noteOf(0, 960, 60)], { reverb: [[0, 0]] })]);
  const { song } = compileSong(score, { game: "oot", instruments: { font, voicing: () => ({ instrument, pitch }) } });
  const left = heard(stageSong(song), sixtieths).filter((_, index) => index % 2 === 0);
  return left.subarray(left.findIndex((sample) => sample !== 0));
}
