import { ENVELOPE_COMMAND, type Envelope, type EnvelopePoint } from "./font.js";

/** A point of an envelope in plain units: the amplitude, from 0 to 1, reached `seconds` after the previous point. */
export interface EnvelopeStage {
  seconds: number;
  level: number;
}

const RETRACES_PER_SECOND = 60;
const DELAYS_PER_SECOND = 4 * RETRACES_PER_SECOND;
const FULL_SCALE = 32767;
const FASTEST_RELEASES = [0.75, 0.66, 0.5, 0.33, 0.25];

/** An envelope that passes through the stages in straight lines and holds the last level. */
export function envelopeFromStages(stages: readonly EnvelopeStage[]): Envelope {
  const points = stages.map(
    ({ seconds, level }): EnvelopePoint => ({
      delay: Math.min(FULL_SCALE, Math.max(1, Math.round(seconds * DELAYS_PER_SECOND))),
      value: Math.round(FULL_SCALE * Math.sqrt(Math.min(1, Math.max(0, level)))),
    }),
  );
  return [...points, { delay: ENVELOPE_COMMAND.hold, value: 0 }];
}

/** The stages of an envelope up to its first command. One that stops the note gives a last stage at level 0. */
export function envelopeStages(envelope: Envelope): EnvelopeStage[] {
  const stages: EnvelopeStage[] = [];
  for (const { delay, value } of envelope) {
    if (delay === ENVELOPE_COMMAND.stop) stages.push({ seconds: 0, level: 0 });
    if (delay <= 0) break;
    stages.push({ seconds: delay / DELAYS_PER_SECOND, level: Math.min(1, (value / FULL_SCALE) ** 2) });
  }
  return stages;
}

/** How long a note at full level takes to fade, in a straight line, once it ends. Index 0 never fades. */
export function releaseSeconds(decayIndex: number): number {
  return releaseRetraces(decayIndex) / RETRACES_PER_SECOND;
}

function releaseRetraces(index: number): number {
  if (index > 250) return FASTEST_RELEASES[index - 251];
  if (index >= 128) return 251 - index;
  if (index >= 16) return 4 * (143 - index);
  return index > 0 ? 60 * (23 - index) : Number.POSITIVE_INFINITY;
}

/** The decay index whose fade is nearest to `seconds`. */
export function decayIndexFor(seconds: number): number {
  const error = (index: number): number => Math.abs(releaseSeconds(index) - seconds);
  let best = 1;
  for (let index = 2; index <= 255; index++) if (error(index) < error(best)) best = index;
  return best;
}
