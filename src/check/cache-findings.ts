// Loads that found no room, and loads that took the room of something in use.

import { numbered, quote } from "../../common/text.js";
import type { GameId, Refusal, Resource } from "../../driver/index.js";
import { isSameResource, type Loss } from "../../harness/diagnostics/watcher.js";
import { type Profile, profileSpecs, randomizerFor } from "../data/profiles.js";
import { cacheRoom } from "../staging/heap.js";
import type { StagedSong } from "../staging/playable.js";
import { CODES } from "./codes.js";
import { type Finding, finding, unconfirmed } from "./finding.js";
import { lacksFont, type Trial } from "./trial.js";

export type CachedKind = "sequence" | "font";

export const isCachedKind = (kind: Resource["kind"]): kind is CachedKind => kind === "sequence" || kind === "font";

function ownerOf(trial: Trial, { kind, id }: Resource): StagedSong | undefined {
  return trial.playable.songs.find((song) => (kind === "font" ? song.fontIds.includes(id) : song.sequenceId === id));
}

function nameOf(trial: Trial, resource: Resource): string {
  const owner = ownerOf(trial, resource);
  if (!owner) return `${resource.kind} ${resource.id}`;
  return trial.playable.songs.length > 1 ? `the ${resource.kind} of ${quote(owner.title)}` : `the ${resource.kind}`;
}

/** Bytes that stand-in samples have added to a song's own font, and so to its cache. The game has neither. */
function padding(trial: Trial, resource: Resource & { size: number }): number {
  const owner = resource.kind === "font" ? ownerOf(trial, resource) : undefined;
  return owner?.standIn && !lacksFont(owner) ? resource.size - owner.sizes.font : 0;
}

function isStandIn(trial: Trial, resource: Resource): boolean {
  const owner = ownerOf(trial, resource);
  return resource.kind === "font" && owner !== undefined && lacksFont(owner);
}

function whereItFits(game: GameId, profile: Profile, fits: (profile: Profile) => number[]): string {
  const specs = fits(profile);
  if (specs.length > 0) return `It would fit in ${numbered("spec", specs)}.`;
  const randomizer = randomizerFor(game);
  const elsewhere = fits(randomizer).length > 0 ? `, but does under ${randomizer}` : "";
  return `It fits in no spec under ${profile}${elsewhere}.`;
}

function tooLarge(
  trial: Trial,
  refusal: Refusal & { frame: number },
  kind: CachedKind,
  profile: Profile | null,
): Finding {
  const { scenario, songs } = trial.playable;
  const { game } = scenario;
  const { cache } = refusal;
  const extra = padding(trial, refusal);
  const [size, room] = [refusal.size - extra, refusal.room - extra];
  const policy = ownerOf(trial, refusal)?.policies[kind] ?? cache;
  const takenByOther =
    songs.length > 1 ? cacheRoom(scenario.specs[scenario.firstSpec ?? 0], kind, cache) - refusal.room : 0;
  const fits = (under: Profile): number[] =>
    profileSpecs(game, under).flatMap((spec, id) => (cacheRoom(spec, kind, policy) >= size + takenByOther ? [id] : []));
  const code = `${kind}-too-large` as const;
  const message =
    `${nameOf(trial, refusal)} has ${size} bytes, ${size - room} over the ${room} that are free in the ${cache} cache, ` +
    "so the song does not play";
  const found = finding(code, message, {
    ...trial.at(refusal.frame),
    advice: `${CODES[code][1]} ${whereItFits(game, profile ?? "vanilla", fits)}`,
    details: { size, room, bytesOver: size - room, cache, fitsSpecs: fits(profile ?? "vanilla") },
  });
  return isStandIn(trial, refusal) ? unconfirmed(found) : found;
}

/** A sample bank or a sample that finds no room is streamed instead, which does no harm. */
export function tooLargeFindings(trial: Trial, profile: Profile | null): Finding[] {
  return trial.watcher.refusals.flatMap((refusal) =>
    // With room enough, it was refused only because both sides of the cache were being loaded.
    isCachedKind(refusal.kind) && refusal.size > refusal.room ? [tooLarge(trial, refusal, refusal.kind, profile)] : [],
  );
}

function evicted(trial: Trial, { frame, victim, intruder, place }: Loss, cure: Partial<Finding>): Finding {
  const describe = (resource: Resource): Record<string, unknown> & { size: number } => {
    const { kind, id } = resource;
    const load = trial.watcher.loads.find((each) => isSameResource(each, resource)) ?? { kind, id, size: 0 };
    return { kind, id, title: ownerOf(trial, resource)?.title ?? null, size: load.size - padding(trial, load) };
  };
  const [thrownOut, by] = [describe(victim), describe(intruder)];
  const message =
    `${nameOf(trial, intruder)} (${by.size} bytes) throws ${nameOf(trial, victim)} (${thrownOut.size} bytes) ` +
    `out of the temporary cache while it plays${place ? ", and that music stops" : ""}`;
  const found = finding("evicted", message, {
    ...trial.at(frame),
    place,
    ...cure,
    details: { thrownOut, by, ...cure.details },
  });
  return isStandIn(trial, victim) || isStandIn(trial, intruder) ? unconfirmed(found, "warning") : found;
}

/** `cure` holds the advice and details of a remedy that has been tried. */
export function evictedFindings(trial: Trial, cure: Partial<Finding> = {}): Finding[] {
  return trial.watcher.losses.map((loss) => evicted(trial, loss, cure));
}
