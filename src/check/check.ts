// Says what will go wrong with a song in the game, by playing it through the driver. See docs/check.md.

import type { Steps } from "../../common/steps.js";
import { plural } from "../../common/text.js";
import { type Profile, randomizerFor } from "../data/profiles.js";
import type { Song, SongKind } from "../data/song.js";
import { NAMES_NO_FONT } from "../formats/containers/bare.js";
import { DEFAULT_CATEGORIES } from "../formats/containers/categories.js";
import { NOT_ITS_OWN_SOUND } from "../formats/m64/translate.js";
import type { Entry } from "../input/entry.js";
import { gameAudioFor, isAboutChoice, type SetupOptions } from "../input/options.js";
import type { Playable, SongPolicies, StageOptions } from "../staging/playable.js";
import { type CachedSong, type Companion, cachedSong, pairOf } from "../staging/stage-pair.js";
import { stageSong } from "../staging/stage-song.js";
import { evictedFindings, isCachedKind, tooLargeFindings } from "./cache-findings.js";
import { type CheckReport, type Finding, finding, sortFindings, unconfirmed } from "./finding.js";
import { lengthFindings, levelFindings, loadFindings } from "./measurements.js";
import { pairFindings } from "./pair.js";
import {
  deadChannelFindings,
  faultFindings,
  incidentFindings,
  missingSampleFindings,
  standInFindings,
} from "./play-findings.js";
import { Trial, type TrialOptions } from "./trial.js";

export interface CheckOptions extends Omit<StageOptions, "second">, TrialOptions {
  /** By default those that the profile gives a song of its kind. */
  policies?: Partial<SongPolicies>;
  with?: Companion;
}

function trialFindings(trial: Trial, profile: Profile | null, kind?: SongKind): Finding[] {
  const refused = tooLargeFindings(trial, profile);
  if (refused.length > 0 && trial.watcher.notes === 0) return refused;
  return [
    ...refused,
    ...evictedFindings(trial),
    ...faultFindings(trial),
    ...incidentFindings(trial),
    ...deadChannelFindings(trial),
    ...trial.playable.songs.flatMap((song) => [...missingSampleFindings(trial, song), ...standInFindings(trial, song)]),
    ...levelFindings(trial),
    ...loadFindings(trial).map((found) => (trial.standIns.channels === 0 ? found : unconfirmed(found))),
    ...lengthFindings(trial, kind),
  ];
}

/** Only a randomizer's file says whether its song should loop, and not if it is meant for cutscenes or single slots. */
function purposeOf({ container, kind, groups }: Song): SongKind | undefined {
  const isGeneral =
    container === "ootrs" || groups.length === 0 || groups.some((group) => DEFAULT_CATEGORIES[kind].includes(group));
  return container && isGeneral ? kind : undefined;
}

/** A song that does not fit is played again from the permanent pool, so that its other faults show in the same check. */
function* soloFindings(
  first: Trial,
  { song, policies }: CachedSong,
  profile: Profile,
  options: CheckOptions,
): Steps<Finding[]> {
  const refused = tooLargeFindings(first, profile);
  if (refused.length === 0 || first.watcher.notes > 0) return trialFindings(first, profile, purposeOf(song));
  const roomy = { ...policies };
  for (const { kind } of first.watcher.refusals) if (isCachedKind(kind)) roomy[kind] = "permanent";
  const again = yield* new Trial(stageSong(song, { ...options, policies: roomy }), options).run();
  return [...refused, ...trialFindings(again, profile, purposeOf(song))];
}

function reportOn({ title, scenario, profile, fileWarnings }: Playable, findings: Finding[]): CheckReport {
  const spec = profile && (scenario.firstSpec ?? 0);
  return { title, game: scenario.game, profile, spec, findings: [...irregular(fileWarnings), ...findings] };
}

function ootmmFindings({ container, font }: Song): Finding[] {
  if (!container || font.source !== "custom" || font.samples.length === 0) return [];
  const brought = plural(font.samples.length, ".zsound file");
  return [finding("skipped-by-ootmm", `it brings ${brought}, and OoTMM skips any archive that holds one`)];
}

function* checkSong(song: Song, options: CheckOptions): Steps<CheckReport> {
  const profile = options.profile ?? randomizerFor(song.game);
  const own = cachedSong(song, profile, options);
  const playable = stageSong(song, { ...options, policies: own.policies });
  const findings = yield* soloFindings(yield* new Trial(playable, options).run(), own, profile, options);
  findings.push(...ootmmFindings(song));
  if (options.with) findings.push(...(yield* pairFindings(pairOf(song, options.with, options), findings)));
  return reportOn(playable, findings);
}

function* checkPlayable(playable: Playable, options: CheckOptions): Steps<CheckReport> {
  return reportOn(playable, trialFindings(yield* new Trial(playable, options).run(), playable.profile));
}

/** Reads what `check` needs of an entry. The result is plain data, so it can cross to a worker. */
export async function prepareCheck(
  entry: Entry,
  setup: SetupOptions & TrialOptions,
): Promise<Parameters<typeof check>> {
  const { findGameAudio: _, ...options } = setup;
  if (entry.ownCartridge) return [await entry.stage(setup), options];
  const song = await entry.read();
  return [song, { ...options, gameAudio: await gameAudioFor(song, setup) }];
}

/**
 * Plays something and reports on it. A fault while it plays is a finding, not an error.
 * A song is staged here, since finding a cache policy that works takes several setups.
 */
export function* check(music: Song | Playable, options: CheckOptions = {}): Steps<CheckReport> {
  const steps = "scenario" in music ? checkPlayable(music, options) : checkSong(music, options);
  // Each run counts its progress from 0.
  for (let furthest = 0; ; ) {
    const step = steps.next();
    if (step.done) return { ...step.value, findings: sortFindings(step.value.findings) };
    furthest = Math.max(furthest, step.value);
    yield furthest;
  }
}

/** What to do about a reader's warning that finds no fault with the file. */
function harmlessAdvice(warning: string): string | undefined {
  if (warning.startsWith(NAMES_NO_FONT)) return "Give --font N to check it with the font that it is written for.";
  if (warning === NOT_ITS_OWN_SOUND) return "Give --font N to check it with one of Ocarina of Time's fonts.";
  return isAboutChoice(warning) ? "Leave the flag out for this input." : undefined;
}

/** The warnings from reading a file, as findings. */
function irregular(warnings: readonly string[]): Finding[] {
  return warnings.map((warning) => {
    const advice = harmlessAdvice(warning);
    return finding("irregular-file", warning, advice ? { severity: "info", advice } : {});
  });
}
