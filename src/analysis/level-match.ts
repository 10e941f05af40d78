import { type Overlay, type OverlayWindow, windowsOf } from "./overlay.js";
import { best, median, sum } from "./statistics.js";

/** Sums over one window, with each channel's mean taken out. */
interface Moments {
  reference: number;
  recording: number;
  product: number;
  referenceMeans: number[];
  recordingMeans: number[];
}

export interface LevelMatch {
  /** Of the recording over the reference; negative if it is upside down. */
  gain: number;
  /** Whether the two are the same sound at all, in whole or in good part. */
  related: boolean;
}

/**
 * Brings the overlay's recording, in place, to the reference's level and takes out its constant offset. Windows that
 * disagree with the rest have little say, or one dropout would spoil the figure for every other window.
 */
export function matchLevels(overlay: Overlay): LevelMatch {
  const { recording, channels } = overlay;
  const all = windowsOf(overlay).map((window) => momentsOf(window, channels));
  const loudest = best(all, ({ reference }) => reference)?.reference ?? 0;
  const sounding = all.filter((window) => window.reference > 1e-4 * loudest && window.recording > 0);
  if (!areRelated(sounding)) return { gain: 1, related: false };
  const gain = robustGain(sounding);
  for (let channel = 0; channel < channels; channel++) {
    const offset = median(all.map((window) => window.recordingMeans[channel] - gain * window.referenceMeans[channel]));
    for (let index = channel; index < recording.length; index += channels) {
      recording[index] = (recording[index] - offset) / gain;
    }
  }
  return { gain, related: true };
}

function momentsOf({ reference, recording }: OverlayWindow, channels: number): Moments {
  const moments: Moments = { reference: 0, recording: 0, product: 0, referenceMeans: [], recordingMeans: [] };
  const frames = reference.length / channels;
  for (let channel = 0; channel < channels; channel++) {
    let [a, b, aa, bb, ab] = [0, 0, 0, 0, 0];
    for (let index = channel; index < reference.length; index += channels) {
      a += reference[index];
      b += recording[index];
      aa += reference[index] * reference[index];
      bb += recording[index] * recording[index];
      ab += reference[index] * recording[index];
    }
    moments.reference += aa - (a * a) / frames;
    moments.recording += bb - (b * b) / frames;
    moments.product += ab - (a * b) / frames;
    moments.referenceMeans.push(a / frames);
    moments.recordingMeans.push(b / frames);
  }
  return moments;
}

/** Either they go together fairly well throughout, or closely for a tenth of the time. */
function areRelated(windows: Moments[]): boolean {
  const matches = windows.map(({ reference, recording, product }) => product / Math.sqrt(reference * recording));
  const close = matches.filter((match) => Math.abs(match) > 0.95);
  return Math.abs(sum(matches)) > 0.4 * windows.length || close.length > 0.1 * windows.length;
}

/** Least squares, with each window weighted by how little is left unexplained in it. */
function robustGain(windows: Moments[]): number {
  const floor = (window: Moments): number => 1e-9 * window.recording;
  let weights = windows.map(
    (window) => 1 / (window.recording - window.product ** 2 / window.reference + floor(window)),
  );
  const weighted = (value: (window: Moments) => number): number =>
    sum(windows.map((window, at) => weights[at] * value(window)));
  const leastSquares = (): number => weighted(({ product }) => product) / weighted(({ reference }) => reference);
  for (let round = 0; round < 8; round++) {
    const gain = leastSquares();
    weights = windows.map(
      (window) => 1 / (window.recording - 2 * gain * window.product + gain ** 2 * window.reference + floor(window)),
    );
  }
  return leastSquares();
}
