import { InputError } from "../../../common/errors.js";
import { type GameId, MAX_INSTRUMENTS } from "../../../driver/index.js";
import type { Font } from "../../data/font.js";
import type { Score } from "../../data/score.js";
import type { Song } from "../../data/song.js";
import type { Eau } from "../../formats/eau/model.js";
import { customFont } from "../../formats/font/custom-font.js";
import { compileSong } from "../compile/song.js";
import { pitchedSound, type Voicing } from "../voicing.js";
import { tracksOf } from "./notes.js";
import { matchDistortedLevel } from "./print/distortion.js";
import { findFamilies } from "./print/families.js";
import { fontOf, makePrint } from "./print/font.js";
import { describeLosses } from "./print/losses.js";
import { printedParts } from "./print/parts.js";
import { record } from "./print/record.js";
import { planTakes } from "./print/takes.js";
import { alignToDriver } from "./print/timing.js";
import { fitVoices } from "./print/voices.js";
import { millisecondScore } from "./score.js";
import { SynthCache } from "./synth/player.js";

/** A second of VADPCM takes 18 kB, so this is at most 2.2 MB. */
const DEFAULT_SAMPLE_SECONDS = 120;
/** Printed bends may take this many instruments. The rest go to keys, lengths and velocities. */
const FAMILY_ROOM = MAX_INSTRUMENTS / 2;
const NOTICEABLE_DB = 0.5;

export interface PrintOptions {
  title: string;
  game: GameId;
  /** The most that the samples may last in all. Less makes a smaller song, in which more notes share a sample. */
  sampleSeconds?: number;
}

/** Prints the voices into samples and a font, and compiles the events, to give a song that the driver plays. */
export function printEau(eau: Eau, { title, game, sampleSeconds = DEFAULT_SAMPLE_SECONDS }: PrintOptions): Song {
  if (!(sampleSeconds >= 1)) throw new InputError(`The samples need at least 1 second in all, not ${sampleSeconds}`);
  const { score, font } = printVoices(eau, sampleSeconds);
  const voicing: Voicing = ({ patch, key }) => pitchedSound(patch.program, key);
  const instruments = { font: customFont(font), voicing };
  return compileSong(alignToDriver(score), { title, game, instruments, volume: 127 }).song;
}

/** The score's programs are the font's instruments. */
function printVoices(eau: Eau, sampleSeconds: number): { score: Score; font: Font } {
  const tracks = tracksOf(eau);
  const { families, bentByDriver } = findFamilies(tracks, FAMILY_ROOM);
  const plan = planTakes(eau, families, { takes: MAX_INSTRUMENTS, ms: 1000 * sampleSeconds });
  const cache = new SynthCache();
  const recordings = plan.takes.map((take) => record(eau, take, cache)).filter(({ ceilings }) => ceilings.length > 0);
  for (const track of tracks) matchDistortedLevel(eau, track, recordings, cache);
  const voiceWarnings = fitVoices(eau, recordings);
  const prints = recordings.map(makePrint);
  const { parts, level, pansMerged } = printedParts(prints, bentByDriver);

  const score = millisecondScore(eau, tracks, parts);
  const { warnings } = score;
  warnings.push(...describeLosses(tracks, plan, bentByDriver), ...voiceWarnings);
  if (pansMerged) warnings.push("some drums share a pan, as there are too few channels to give each its own");
  const quieterDb = -20 * Math.log10(level);
  if (quieterDb > NOTICEABLE_DB)
    warnings.push(`it is ${quieterDb.toFixed(1)} dB quieter, so that its loudest note fits`);
  return { score, font: fontOf(prints) };
}
