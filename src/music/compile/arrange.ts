import { lastIndexWhere } from "../../../common/search.js";
import { LAYERS } from "../../../driver/index.js";
import { CHANNEL_COUNT, type Loop, loopOf, type Note, type Part, type Score } from "../../data/score.js";
import { sustainedNotes } from "../pedal.js";
import type { Voicing } from "../voicing.js";
import type { Grid } from "./grid.js";
import { type Layer, type Strike, spreadOverLayers } from "./layers.js";
import type { Report } from "./report.js";

/** A channel of the sequence. Several may play one part. */
export interface Channel {
  number: number;
  part: Part;
  loop: Loop | undefined;
  layers: Layer[];
}

/** A part on the grid, with its claim to channels. */
interface Claim {
  part: Part;
  loop: Loop | undefined;
  strikes: Strike[];
  /** How many notes each further channel would carry. */
  shares: number[];
  numbers: number[];
}

/** Gives every part a channel, and those left over to the parts that play more than four notes at once. */
export function arrange(score: Score, voicing: Voicing, grid: Grid, report: Report): Channel[] {
  const claims = score.parts.map((part) => makeClaim(score, part, voicing, grid, report));
  handOutChannels(claims.filter(({ strikes }) => strikes.length > 0));
  return claims.flatMap((claim) => fillChannels(claim, report)).sort((a, b) => a.number - b.number);
}

/** A loop on the grid lasts at least a tick. */
export function loopOnGrid(loop: Loop | undefined, grid: Grid): Loop | undefined {
  return loop && { start: grid.at(loop.start), end: Math.max(grid.at(loop.end), grid.at(loop.start) + 1) };
}

function makeClaim(score: Score, part: Part, voicing: Voicing, grid: Grid, report: Report): Claim {
  const span = loopOf(score, part);
  const loop = loopOnGrid(span, grid);
  const strikes: Strike[] = [];
  const releases = releaseRates(part);
  for (const note of sustainedNotes(part, span?.end ?? score.length)) {
    const sound = voicing(note);
    if (!sound) {
      report.add(note.tick, part, `a note is left out, as the font has no sound for ${describeSound(note)}`);
      continue;
    }
    if (sound.caveat) report.add(note.tick, part, sound.caveat);
    // Rounding must not carry a note into the loop from before it, nor out of its end.
    const boundary = loop && span ? (note.tick < span.start && loop.start > 0 ? loop.start : loop.end) : undefined;
    const start = Math.min(grid.at(note.tick), (boundary ?? Number.POSITIVE_INFINITY) - 1);
    const end = Math.max(start + 1, grid.at(note.tick + note.length));
    const release = releases[lastIndexWhere(releases, ({ tick }) => tick <= note.tick)]?.rate;
    strikes.push({ ...sound, start, end, velocity: note.velocity, release, origin: note.tick });
  }
  strikes.sort((a, b) => a.start - b.start || b.pitch - a.pitch);
  const shares: number[] = [];
  spreadOverLayers(strikes, CHANNEL_COUNT * LAYERS, loop).layers.forEach((layer, index) => {
    const share = Math.floor(index / LAYERS);
    shares[share] = (shares[share] ?? 0) + layer.strikes.length;
  });
  return { part, loop, strikes, shares, numbers: [] };
}

/** A program brings its own rate, unless one is asked for at the same tick. */
function releaseRates({ messages = [] }: Part): { tick: number; rate?: number }[] {
  const rates: { tick: number; rate?: number }[] = [];
  for (const { tick, controller, instruction } of messages) {
    if (instruction?.mnemonic === "releaserate") rates.push({ tick, rate: instruction.operands[0] });
    else if (controller === "program" && rates.at(-1)?.tick !== tick) rates.push({ tick });
  }
  return rates;
}

function describeSound({ patch, key }: Note): string {
  return patch.drums ? `drum key ${key}` : `program ${patch.program}`;
}

function handOutChannels(claims: Claim[]): void {
  const free = new Set(Array.from({ length: CHANNEL_COUNT }, (_, number) => number));
  const admitted = claims.toSorted((a, b) => b.strikes.length - a.strikes.length).slice(0, CHANNEL_COUNT);
  for (const claim of claims.filter((each) => admitted.includes(each))) {
    if (free.delete(claim.part.channel)) claim.numbers.push(claim.part.channel);
  }
  const need = ({ shares, numbers }: Claim): number =>
    numbers.length === 0 ? Number.MAX_VALUE : (shares[numbers.length] ?? 0);
  for (const number of free) {
    const neediest = admitted.toSorted((a, b) => need(b) - need(a))[0];
    if (neediest && need(neediest) > 0) neediest.numbers.push(number);
  }
}

function fillChannels({ part, loop, strikes, numbers }: Claim, report: Report): Channel[] {
  if (numbers.length === 0) {
    for (const { origin } of strikes) report.add(origin, part, "a note is left out, as all 16 channels are taken");
    return [];
  }
  const capacity = numbers.length * LAYERS;
  const { layers, shortened, dropped } = spreadOverLayers(strikes, capacity, loop);
  const crowded = `more than ${capacity} notes sound at once and no channel is spare`;
  for (const { origin } of dropped) report.add(origin, part, `a note is left out, as ${crowded}`);
  for (const { origin, start, end } of shortened) {
    const wholeLoop = loop !== undefined && end - start === loop.end - loop.start;
    report.add(origin, part, `a note is cut short, as ${wholeLoop ? "it outlasts the loop" : crowded}`);
  }
  return numbers.map((number, index) => {
    const own = layers.slice(index * LAYERS, (index + 1) * LAYERS);
    const spilled = `more than ${index * LAYERS} notes sound at once; sequence channel ${number} takes some`;
    if (index > 0) report.add(own[0].strikes[0].origin, part, spilled);
    return { number, part, loop, layers: own };
  });
}
