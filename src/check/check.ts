// Says what will go wrong with a song in the game, by playing it through the driver. See docs/check.md.

import type { Steps } from "../../common/steps.js";
import { type Profile, patchedSequence, randomizerFor } from "../data/profiles.js";
import type { Song, SongKind } from "../data/song.js";
import { DEFAULT_CATEGORIES } from "../formats/containers/categories.js";
import type { Source } from "../input/source.js";
import { refuseSongOptions, stageCapture } from "../input/stage.js";
import { type CachedSong, type Companion, cachedSong, pairOf } from "../staging/stage-pair.js";
import { stageRomSequence } from "../staging/stage-rom.js";
import { stageSong } from "../staging/stage-song.js";
import type { SongPolicies, StageOptions } from "../staging/staged.js";
import { evictedFindings, isCachedKind, tooLargeFindings } from "./cache-findings.js";
import { irregular } from "./file-findings.js";
import { type CheckReport, type Finding, sortFindings, unconfirmed } from "./finding.js";
import { missingSampleFindings, standInFindings, standInsOf } from "./font-findings.js";
import { lengthFindings, levelFindings, loadFindings } from "./measurements.js";
import { pairFindings } from "./pair.js";
import { deadChannelFindings, faultFindings, incidentFindings } from "./play-findings.js";
import { Trial, type TrialOptions } from "./trial.js";

export interface CheckOptions extends Omit<StageOptions, "second">, TrialOptions {
  /** By default those that the profile gives a song of its kind. */
  policies?: Partial<SongPolicies>;
  with?: Companion;
}

function play(playable: Trial["playable"], options: TrialOptions): Steps<Trial> {
  return new Trial(playable, options).run();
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
    ...loadFindings(trial).map((found) => (standInsOf(trial).channels === 0 ? found : unconfirmed(found))),
    ...lengthFindings(trial, kind),
  ];
}

/** Only a randomizer's file says whether its song should loop, and not if it is meant for cutscenes or single slots. */
function purposeOf({ container, game, kind, groups }: Song): SongKind | undefined {
  const isGeneral =
    game === "oot" || groups.length === 0 || groups.some((group) => DEFAULT_CATEGORIES[kind].includes(group));
  return container && isGeneral ? kind : undefined;
}

function fileFindings(song: Song, profile: Profile): Finding[] {
  const warnings = [...song.warnings];
  patchedSequence(song, profile, warnings);
  return irregular(warnings);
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
  const again = yield* play(stageSong(song, { ...options, policies: roomy }), options);
  return [...refused, ...trialFindings(again, profile, purposeOf(song))];
}

function* checkSong(song: Song, options: CheckOptions): Steps<CheckReport> {
  const profile = options.profile ?? randomizerFor(song.game);
  const own = cachedSong(song, profile, options);
  const staged = stageSong(song, { ...options, policies: own.policies });
  const findings = [
    ...fileFindings(song, profile),
    ...(yield* soloFindings(yield* play(staged, options), own, profile, options)),
  ];
  if (options.with) findings.push(...(yield* pairFindings(pairOf(song, options.with, options), findings)));
  return { title: song.title, game: staged.game, profile, spec: staged.spec, findings };
}

function* checkAny(source: Source, options: CheckOptions): Steps<CheckReport> {
  if (source.kind === "song") return yield* checkSong(source.song, options);
  refuseSongOptions(source, options);
  if (source.kind === "rom") {
    const staged = stageRomSequence(source.rom, source.sequence, options);
    const { game, profile, spec, songs } = staged;
    const findings = [...irregular(source.rom.warnings), ...trialFindings(yield* play(staged, options), profile)];
    return { title: songs[0].title, game, profile, spec, findings };
  }
  const playable = stageCapture(source.name, source.capture, options);
  const findings = [...irregular(playable.warnings), ...trialFindings(yield* play(playable, options), null)];
  return { title: source.name, game: playable.scenario.game, profile: null, spec: null, findings };
}

/** Plays a song, a ROM's sequence or a capture, and reports on it. A fault while it plays is a finding, not an error. */
export function* checkSource(source: Source, options: CheckOptions = {}): Steps<CheckReport> {
  const steps = checkAny(source, options);
  // Each playing counts its progress from 0.
  for (let furthest = 0; ; ) {
    const step = steps.next();
    if (step.done) return { ...step.value, findings: sortFindings(step.value.findings) };
    furthest = Math.max(furthest, step.value);
    yield furthest;
  }
}
