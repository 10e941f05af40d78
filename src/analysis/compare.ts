import { InputError } from "../../common/errors.js";
import type { SincShape } from "../../common/resample/sinc.js";
import type { Wav } from "../../common/wav/read.js";
import { findTimeMap } from "./align.js";
import { compareSamples, type SampleDifferences } from "./exact.js";
import { matchLevels } from "./level-match.js";
import { directOverlay, mappedOverlay, type Overlay } from "./overlay.js";
import { energy, mixDown, type Signal, signalOf, thin } from "./signal.js";
import { type SignalToError, signalToError, windowsBelow } from "./snr.js";

const MEASURABLE_RATES = { min: 2000, max: 768_000 };
/** Flat to a third of the new rate. */
const THINNING: SincShape = { reach: 10, cutoff: 0.5, beta: 9 };
/** With no limit given, aligned recordings diverge where the signal to error falls below this. */
const DIVERGENCE_DB = 20;

export interface CompareOptions {
  /** Take out the recording's delay, gain and clock drift first. */
  align?: boolean;
  /** Pass only if every 100 ms that is not near silence has this signal to error, in dB. */
  minSnr?: number;
}

export type FileSummary = Pick<Wav, "sampleRate" | "channels" | "frames" | "encoding">;

/** What is at time t in the reference is at `delaySeconds + t * (1 + driftPpm / 1e6)` in the recording. */
export interface Alignment {
  delaySeconds: number;
  driftPpm: number;
  /** Negative if the recording is upside down. */
  gain: number;
  /** The part of the reference that the recording holds. */
  startSeconds: number;
  endSeconds: number;
  /** In Hz, if both had to be filtered. */
  bandwidth?: number;
}

/** Plain data. Times are on the reference's clock. */
export interface Comparison extends CompareOptions {
  passed: boolean;
  reference: FileSummary;
  recording: FileSummary;
  /** Without `align`. */
  differences?: SampleDifferences;
  /** With `align`, unless the two are unrelated. */
  alignment?: Alignment;
  /** Absent if the two cannot be laid over each other: they are unrelated, or unaligned and of different formats. */
  snr?: SignalToError;
  divergenceSeconds?: number;
}

export interface ComparedSound {
  comparison: Comparison;
  /** The samples behind the figures, for the report. */
  overlay: Overlay;
}

type Findings = Omit<Comparison, "reference" | "recording"> & { overlay: Overlay };

export function compareWavs(reference: Wav, recording: Wav, { align, minSnr }: CompareOptions = {}): ComparedSound {
  if (Number.isNaN(minSnr)) throw new InputError("The least signal to error must be a number of dB");
  if (align || minSnr !== undefined) [reference, recording].forEach(checkMeasurable);
  const { overlay, ...findings } = (align ? compareAligned : compareDirectly)(reference, recording, minSnr);
  return {
    comparison: { align, minSnr, reference: summaryOf(reference), recording: summaryOf(recording), ...findings },
    overlay,
  };
}

function summaryOf({ sampleRate, channels, frames, encoding }: Wav): FileSummary {
  return { sampleRate, channels, frames, encoding };
}

/** Files with different channels can only be compared in mono. */
function signalsOf(reference: Wav, recording: Wav): [Signal, Signal] {
  const [a, b] = [reference, recording].map(signalOf);
  return a.channels === b.channels ? [a, b] : [mixDown(a), mixDown(b)];
}

function compareDirectly(reference: Wav, recording: Wav, minSnr?: number): Findings {
  const overlay = directOverlay(...signalsOf(reference, recording));
  const differences = compareSamples(reference, recording);
  const sameFormat = reference.sampleRate === recording.sampleRate && reference.channels === recording.channels;
  const snr = sameFormat && isMeasurable(reference) ? signalToError(overlay) : undefined;
  if (snr && minSnr !== undefined) {
    const divergenceSeconds = windowsBelow(snr, minSnr)[0]?.seconds;
    return { passed: divergenceSeconds === undefined, differences, snr, divergenceSeconds, overlay };
  }
  const shorterEnd = reference.frames === recording.frames ? undefined : Math.min(reference.frames, recording.frames);
  const frame = differences.first?.frame ?? shorterEnd;
  const divergenceSeconds = frame === undefined ? undefined : frame / reference.sampleRate;
  return { passed: sameFormat && frame === undefined, differences, snr, divergenceSeconds, overlay };
}

function compareAligned(referenceFile: Wav, recordingFile: Wav, minSnr?: number): Findings {
  const [fullReference, recording] = signalsOf(referenceFile, recordingFile);
  const reference = withinReach(fullReference, recording.sampleRate);
  const trivial = alreadyAligned(reference, recording);
  const found = trivial ? undefined : findTimeMap(reference, recording);
  const { overlay, map } = mappedOverlay(reference, recording, found ?? { delay: 0, stretch: 1 });
  const { gain, related } = matchLevels(overlay);
  if (!related && !trivial) return { passed: false, overlay };
  const snr = signalToError(overlay);
  const divergenceSeconds = windowsBelow(snr, minSnr ?? DIVERGENCE_DB)[0]?.seconds;
  const alignment = {
    delaySeconds: map.delay,
    driftPpm: (map.stretch - 1) * 1e6,
    gain,
    startSeconds: overlay.startFrame / overlay.sampleRate,
    endSeconds: (overlay.startFrame + overlay.reference.length / overlay.channels) / overlay.sampleRate,
    bandwidth: overlay.bandwidth,
  };
  return {
    passed: minSnr === undefined || divergenceSeconds === undefined,
    alignment,
    snr,
    divergenceSeconds,
    overlay,
  };
}

/** Filtering a reference far above the recording's rate would cost much and compare nothing more. */
function withinReach(reference: Signal, recordingRate: number): Signal {
  const factor = Math.floor(reference.sampleRate / (1.5 * recordingRate));
  return factor < 2 ? reference : thin(reference, reference.sampleRate / factor, THINNING);
}

/** True if there is nothing to find, even where there is no sound to find it by. */
function alreadyAligned(reference: Signal, recording: Signal): boolean {
  const [ours, theirs] = [reference.samples, recording.samples];
  if (energy(ours) === 0) return energy(theirs) === 0;
  const sameShape = reference.sampleRate === recording.sampleRate && ours.length === theirs.length;
  return sameShape && ours.every((sample, index) => sample === theirs[index]);
}

function isMeasurable({ sampleRate }: Wav): boolean {
  return sampleRate >= MEASURABLE_RATES.min && sampleRate <= MEASURABLE_RATES.max;
}

function checkMeasurable(file: Wav): void {
  if (isMeasurable(file)) return;
  const { min, max } = MEASURABLE_RATES;
  throw new InputError(`Signal to error is measured on files at ${min} to ${max} Hz, not one at ${file.sampleRate} Hz`);
}
