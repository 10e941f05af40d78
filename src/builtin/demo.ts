import type { GameId } from "../../driver/config.js";
import { compileSong } from "../music/compile/song.js";
import { builtinInstruments } from "../music/instruments.js";
import type { Song } from "../song/song.js";
import { demoScore } from "./demo-score.js";

/** The song that plays when no other is given. */
export function demoSong(game: GameId = "oot"): Song {
  // Calls and loops would save a few hundred bytes, and double the time that this takes.
  return compileSong(demoScore(), { game, instruments: builtinInstruments(), volume: 127, compress: false }).song;
}
