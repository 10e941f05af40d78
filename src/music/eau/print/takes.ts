import type { Eau } from "../../../formats/eau/model.js";
import { msLeft } from "../notes.js";
import type { Family, Member } from "./families.js";
import { tailMs, traitsOf } from "./traits.js";

/** One sample to print, and the notes that will play it. */
export interface Take extends Family {
  /** The member that is printed. */
  model: Member;
  /** How many of the others would have sounded different from it. */
  unlikeMembers: number;
  lengthMs: number;
}

interface Budget {
  takes: number;
  /** The lengths of all the takes. */
  ms: number;
}

export interface Plan {
  takes: Take[];
  /** What there was no room for at all. */
  leftOut: Family[];
  /** Those of `takes` that are shorter than their notes and echoes. */
  cut: Take[];
}

/** The longest that the ringing of post stages, and a whole take, may be. */
interface Caps {
  tailMs: number;
  takeMs: number;
}

const LONGEST_TAKE_MS = 30_000;
const KEPT_TAIL_MS = 2000;
/** Notes nearer than this in every trait sound the same. */
const SAME_SOUND = 0.01;

interface Point {
  member: Member;
  traits: number[];
  weight: number;
}

/** Notes that share a take for now, and the best way to divide them. */
interface Cluster {
  take: Take;
  points: Point[];
  /** Members above `middle` on `axis` would get a take of their own, which removes about `error`. */
  axis: number;
  middle: number;
  error: number;
}

/**
 * Chooses the notes to print, as median cut chooses a palette: it starts with a take for each family, and keeps dividing
 * the take whose notes differ most, until the budget is spent or every note sounds as it should.
 */
export function planTakes(eau: Eau, families: readonly Family[], budget: Budget): Plan {
  const ranked = families.toSorted((a, b) => b.members.length - a.members.length);
  const clusters = ranked.slice(0, budget.takes).map((family) => clusterOf(eau, family, pointsOf(eau, family)));
  const caps = chooseCaps(clusters, budget);
  const totalMs = (some: readonly Cluster[]): number => cappedTotal(some, caps);

  const worth = (cluster: Cluster): number => cluster.error / (1 / budget.takes + totalMs([cluster]) / budget.ms);
  while (clusters.length < budget.takes && clusters.some(({ error }) => error > 0)) {
    const worst = clusters.reduce((a, b) => (worth(b) > worth(a) ? b : a));
    const halves = divide(eau, worst);
    if (totalMs(clusters) - totalMs([worst]) + totalMs(halves) > budget.ms) worst.error = 0;
    else clusters.splice(clusters.indexOf(worst), 1, ...halves);
  }
  const takes = clusters.map(({ take }) => ({ ...take, lengthMs: cappedMs(take, caps) }));
  const cut = takes.filter((take, index) => take.lengthMs < clusters[index].take.lengthMs);
  return { takes, cut, leftOut: ranked.slice(budget.takes) };
}

/** Long echoes give way first, so that half the budget is left for dividing. Notes are cut only if they must be. */
function chooseCaps(clusters: readonly Cluster[], budget: Budget): Caps {
  const caps = { tailMs: LONGEST_TAKE_MS, takeMs: LONGEST_TAKE_MS };
  while (cappedTotal(clusters, caps) > budget.ms / 2 && caps.tailMs > KEPT_TAIL_MS) caps.tailMs *= 0.9;
  while (cappedTotal(clusters, caps) > budget.ms) caps.takeMs *= 0.9;
  return caps;
}

function cappedMs({ lengthMs, model }: Take, caps: Caps): number {
  return Math.floor(Math.min(lengthMs, model.span.soundingMs + caps.tailMs, caps.takeMs));
}

function cappedTotal(clusters: readonly Cluster[], caps: Caps): number {
  return clusters.reduce((sum, { take }) => sum + cappedMs(take, caps), 0);
}

function pointsOf(eau: Eau, { track: { channel }, members }: Family): Point[] {
  return members.map((member) => ({
    member,
    traits: traitsOf(channel, eau.beatMs, member),
    weight: channel.trim * member.span.soundingMs + Number.EPSILON,
  }));
}

function divide(eau: Eau, { take, points, axis, middle }: Cluster): Cluster[] {
  const halves = [false, true].map((upper) => points.filter(({ traits }) => traits[axis] > middle === upper));
  return halves.map((half) => clusterOf(eau, take, half));
}

function clusterOf(eau: Eau, { track, wheel }: Family, points: Point[]): Cluster {
  const weighted = (value: (traits: number[]) => number): number =>
    points.reduce((sum, { traits, weight }) => sum + weight * value(traits), 0);
  const weight = weighted(() => 1);
  const centre = points[0].traits.map((_, axis) => weighted((traits) => traits[axis]) / weight);
  const errors = centre.map((middle, axis) =>
    points.some(({ traits }) => Math.abs(traits[axis] - middle) > SAME_SOUND)
      ? weighted((traits) => (traits[axis] - middle) ** 2)
      : 0,
  );
  const axis = errors.indexOf(Math.max(...errors));

  const distance = ({ traits }: Point): number => traits.reduce((sum, value, at) => sum + (value - centre[at]) ** 2, 0);
  const model = points.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const unlike = points.filter(({ traits }) =>
    traits.some((value, at) => Math.abs(value - model.traits[at]) > 2 * SAME_SOUND),
  );
  const family = { track, wheel, members: points.map(({ member }) => member) };
  const lengthMs = Math.ceil(
    Math.min(model.member.span.soundingMs + tailMs(track.channel, eau.beatMs), msLeft(eau, family.members[0].note.ms)),
  );
  return {
    take: { ...family, model: model.member, unlikeMembers: unlike.length, lengthMs },
    points,
    axis,
    middle: centre[axis],
    error: errors[axis],
  };
}
