import { type Overlay, windowsOf } from "./overlay.js";
import { energy } from "./signal.js";
import { best, powerToDb, sum } from "./statistics.js";

/** Near silence, as a share of the power of the reference's loudest window: 40 dB down. */
const QUIET_REFERENCE = 1e-4;
/** The recording may be 10 dB louder there, for its own noise. Any more is a sound that the reference lacks. */
const QUIET_RECORDING = 1e-3;

export interface WindowSnr {
  /** Where the window starts, on the reference's clock. */
  seconds: number;
  /** Infinity where there is no error. */
  db: number;
  nearSilence: boolean;
}

export interface SignalToError {
  db: number;
  /** One for each 100 ms. */
  windows: WindowSnr[];
  /** The lowest of those that are not near silence. */
  worst?: WindowSnr;
}

export function signalToError(overlay: Overlay): SignalToError {
  const sums = windowsOf(overlay).map(({ seconds, reference, recording }) => {
    const signal = energy(reference);
    const power = signal / reference.length;
    return {
      seconds,
      signal,
      power,
      error: errorEnergy(reference, recording),
      recordingPower: energy(recording) / recording.length,
    };
  });
  const loudest = best(sums, ({ power }) => power)?.power ?? 0;
  const windows = sums.map(({ seconds, signal, error, power, recordingPower }) => ({
    seconds,
    db: ratioDb(signal, error),
    nearSilence: power <= QUIET_REFERENCE * loudest && recordingPower <= QUIET_RECORDING * loudest,
  }));
  return {
    db: ratioDb(sum(sums.map(({ signal }) => signal)), sum(sums.map(({ error }) => error))),
    windows,
    worst: best(
      windows.filter(({ nearSilence }) => !nearSilence),
      ({ db }) => -db,
    ),
  };
}

export function windowsBelow({ windows }: SignalToError, limitDb: number): WindowSnr[] {
  return windows.filter(({ db, nearSilence }) => !nearSilence && db < limitDb);
}

function errorEnergy(reference: Float32Array, recording: Float32Array): number {
  let total = 0;
  for (let index = 0; index < reference.length; index++) total += (recording[index] - reference[index]) ** 2;
  return total;
}

function ratioDb(signal: number, error: number): number {
  return error === 0 ? Infinity : powerToDb(signal / error);
}
