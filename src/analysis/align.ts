import type { SincShape } from "../../common/resample/sinc.js";
import { bestTrack } from "./best-track.js";
import { channelOf, energy, frameCount, mixDown, type Signal, thin } from "./signal.js";
import { best } from "./statistics.js";
import { inverse, PairReader, type TimeMap } from "./time-map.js";
import { refineTrack, type Survey } from "./tracking.js";

/** The search runs on sketches: mono copies at a low rate, with room to spare below their Nyquist frequency. */
const SKETCH_RATE = 4000;
const SKETCH_SHAPE: SincShape = { reach: 5, cutoff: 0.3, beta: 5 };
/** A sketch with less of the signal's power than this is made again at twice the rate. */
const LEAST_SKETCHED_POWER = 0.02;
const FINE_SHAPE: SincShape = { reach: 16, cutoff: 0.3, beta: 8 };
const FINE_ROUNDS = 3;

/** Finds where the reference's sound is in the recording. Both have the same number of channels. */
export function findTimeMap(reference: Signal, recording: Signal): TimeMap | undefined {
  const guides = guidesFor(reference, recording);
  const [referenceSketch, recordingSketch] = sketches(guides);
  if (energy(referenceSketch.samples) === 0 || energy(recordingSketch.samples) === 0) return undefined;
  // Probes come from the shorter one, which is the more likely to lie wholly within the other.
  const swapped = frameCount(recordingSketch) < frameCount(referenceSketch);
  const rough = swapped ? bestTrack(recordingSketch, referenceSketch) : bestTrack(referenceSketch, recordingSketch);
  if (!rough) return undefined;
  const pair = new PairReader(...guides, FINE_SHAPE);
  const scale = Math.ceil(reference.sampleRate / referenceSketch.sampleRate);
  const survey: Survey = { windows: 64, windowFrames: 256 * scale, radius: scale + 2 };
  let track = swapped ? { ...rough, ...inverse(rough) } : rough;
  for (let round = 0; round < FINE_ROUNDS; round++) track = refineTrack(pair, track, survey);
  return { delay: track.delay, stretch: track.stretch };
}

/** The mix of each signal, or one channel if the channels cancel, as they can in the games' surround mode. */
function guidesFor(reference: Signal, recording: Signal): [Signal, Signal] {
  const mix = mixDown(reference);
  if (power(mix) >= 0.1 * power(reference)) return [mix, mixDown(recording)];
  const channels = Array.from({ length: reference.channels }, (_, channel) => channel);
  const loudest = best(channels, (channel) => power(channelOf(reference, channel))) ?? 0;
  return [channelOf(reference, loudest), channelOf(recording, loudest)];
}

function power({ samples }: Signal): number {
  return energy(samples) / samples.length;
}

function sketches([reference, recording]: [Signal, Signal]): [Signal, Signal] {
  const highestRate = Math.min(reference.sampleRate, recording.sampleRate);
  for (let wanted = SKETCH_RATE; ; wanted *= 2) {
    const rate = Math.min(wanted, highestRate);
    const thinned = thin(reference, rate, SKETCH_SHAPE);
    if (rate === highestRate || power(thinned) >= LEAST_SKETCHED_POWER * power(reference)) {
      return [withoutRumble(thinned), withoutRumble(thin(recording, rate, SKETCH_SHAPE))];
    }
  }
}

/** Removes, in place, the offset and hum that a line input adds, and the bass whose phase it shifts. */
function withoutRumble(signal: Signal): Signal {
  const { samples } = signal;
  let baseline = 0;
  for (let index = 0; index < samples.length; index++) {
    baseline += 0.2 * (samples[index] - baseline);
    samples[index] -= baseline;
  }
  return signal;
}
