// Finds what goes wrong when two songs play together, and what cures it.

import type { Steps } from "../../common/steps.js";
import { quote } from "../../common/text.js";
import { type CachePolicy, type Profile, randomizerFor } from "../data/profiles.js";
import type { StageOptions } from "../staging/playable.js";
import { type Pair as SongPair, stagePair } from "../staging/stage-pair.js";
import { type CachedKind, evictedFindings, isCachedKind, tooLargeFindings } from "./cache-findings.js";
import type { FindingCode } from "./codes.js";
import type { Finding } from "./finding.js";
import { faultFindings, incidentFindings } from "./play-findings.js";
import { Trial, type TrialOptions } from "./trial.js";

/** How long both are heard. An eviction comes as the second one loads. */
const SECONDS_TOGETHER = 5;

/** What two songs can run short of together although each has enough alone. */
const SHORTAGES: readonly FindingCode[] = [
  "note-stolen",
  "note-dropped",
  "stream-starved",
  "table-overflow",
  "command-overflow",
];

type Pair = SongPair<StageOptions & TrialOptions>;

/** New policies for one of the two songs, in the caches of a profile. */
interface Cure {
  index: number;
  policy: CachePolicy;
  profile: Profile;
}

function play(pair: Pair): Steps<Trial> {
  const { seconds = pair.seconds + SECONDS_TOGETHER } = pair.options;
  return new Trial(stagePair(pair), { ...pair.options, seconds }).run();
}

/** From the smallest change to the largest. */
function cures({ profile, songs }: Pair): Cure[] {
  const profiles = profile === "vanilla" ? [profile, randomizerFor(songs[0].song.game)] : [profile];
  return [
    ...profiles.flatMap((under) => [1, 0].map((index): Cure => ({ index, policy: "persistent", profile: under }))),
    { index: 1, policy: "permanent", profile },
  ];
}

function describeCure(pair: Pair, { index, policy, profile }: Cure, kinds: CachedKind[]): Partial<Finding> {
  const { title } = pair.songs[index].song;
  const caches = profile === pair.profile ? "" : `, in the larger caches of ${profile}`;
  const pool = policy === "permanent" ? " The game's permanent pool has to grow to hold it." : "";
  const advice =
    `Give the ${kinds.join(" and the ")} of ${quote(title)} the ${policy} cache policy${caches}. ` +
    `Played again that way, both load and nothing is thrown out.${pool}`;
  return { advice, details: { cure: { title, kinds, policy, profile } } };
}

/** Plays the pair under each remedy in turn, and gives the first that works. */
function* findCure(pair: Pair, failed: Trial): Steps<Partial<Finding>> {
  const kinds = [...new Set(failed.watcher.losses.map(({ victim }) => victim.kind))].filter(isCachedKind);
  for (const cure of cures(pair)) {
    const songs: Pair["songs"] = [...pair.songs];
    const { song, policies } = songs[cure.index];
    const changes = Object.fromEntries(kinds.map((kind) => [kind, cure.policy]));
    songs[cure.index] = { song, policies: { ...policies, ...changes } };
    const trial = yield* play({ ...pair, songs, profile: cure.profile });
    const works = trial.watcher.losses.length === 0 && tooLargeFindings(trial, cure.profile).length === 0;
    if (works) return describeCure(pair, cure, kinds);
  }
  return { details: { cure: null } };
}

/** What goes wrong with the two together, beyond the findings of the checked song `alone`. */
export function* pairFindings(pair: Pair, alone: readonly Finding[]): Steps<Finding[]> {
  const trial = yield* play(pair);
  const cure = trial.watcher.losses.length > 0 ? yield* findCure(pair, trial) : {};
  const isNew = ({ code }: Finding): boolean => !alone.some((known) => known.code === code);
  const shortages = incidentFindings(trial).filter(({ code }) => SHORTAGES.includes(code));
  const together = [...shortages, ...faultFindings(trial)]
    .filter(isNew)
    .map((found) => ({ ...found, message: `with both songs playing: ${found.message}` }));
  const refused = tooLargeFindings(trial, pair.profile).filter(
    ({ code, details }) => !alone.some((known) => known.code === code && known.details.size === details.size),
  );
  return [...evictedFindings(trial, cure), ...refused, ...together];
}
