import FFT from "fft.js";

export const RATE = 32000;

export const between = (samples, fromMs, toMs) => samples.subarray((fromMs * RATE) / 1000, (toMs * RATE) / 1000);

export function mean(values, power = 1) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += power === 1 ? values[i] : values[i] ** power;
  return sum / values.length;
}

export const rms = (samples) => Math.sqrt(mean(samples, 2));
export const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
export const centsBetween = (hz, reference) => 1200 * Math.log2(hz / reference);

const transforms = new Map();

/** The power in each bin, under a Hann window, padded to `size`. */
function powerSpectrum(samples, size) {
  if (!transforms.has(size)) transforms.set(size, new FFT(size));
  const input = new Float64Array(size);
  const offset = mean(samples);
  for (let i = 0; i < samples.length; i++)
    input[i] = (samples[i] - offset) * Math.sin((Math.PI * i) / samples.length) ** 2;
  const output = new Float64Array(2 * size);
  transforms.get(size).realTransform(output, input);
  for (let bin = 0; bin < size / 2; bin++) output[bin] = output[2 * bin] ** 2 + output[2 * bin + 1] ** 2;
  return output;
}

/** The frequency of the strongest partial between `low` and `high`. */
export function strongestHz(samples, low = 40, high = RATE / 2 - 40) {
  const size = 2 ** Math.ceil(Math.log2(4 * samples.length));
  const power = powerSpectrum(samples, size);
  // Only a true peak counts, not the skirt of a partial that lies outside the range.
  let best = -1;
  for (let bin = Math.floor((low * size) / RATE); bin <= (high * size) / RATE; bin++) {
    if (power[bin] > Math.max(power[bin - 1], power[bin + 1], power[best] ?? 0)) best = bin;
  }
  const [before, at, after] = [-1, 0, 1].map((step) => Math.log(power[best + step]));
  return ((best + (before - after) / (2 * (before - 2 * at + after))) * RATE) / size;
}

const WINDOW = 2048;
/** Third octaves from 62.5 Hz to 16 kHz, as bins. */
const BAND_EDGES = Array.from({ length: 25 }, (_, band) => Math.round(4 * 2 ** (band / 3)));
const RANGE_DB = 40;

function bandPowers(samples) {
  const cells = [];
  for (let start = 0; start + WINDOW <= samples.length; start += WINDOW / 2) {
    const power = powerSpectrum(samples.subarray(start, start + WINDOW), WINDOW);
    for (let band = 1; band < BAND_EDGES.length; band++) {
      cells.push(power.subarray(BAND_EDGES[band - 1], BAND_EDGES[band]).reduce((sum, value) => sum + value, 0));
    }
  }
  return cells;
}

/** The measure that docs/eau.md states. Each sound is a list of sides, and they start together. */
export function compareSpectra(reference, other) {
  const [ours, theirs] = [reference, other].map((sides) => sides.flatMap(bandPowers));
  const gain = mean(theirs) / mean(ours);
  const floor = ours.reduce((most, power) => Math.max(most, power), 0) / 10 ** (RANGE_DB / 10);
  const differences = ours.flatMap((power, cell) => {
    const [a, b] = [power, theirs[cell] / gain].map((each) => Math.max(each, floor));
    return a > floor || b > floor ? Math.abs(10 * Math.log10(a / b)) : [];
  });
  return { distanceDb: mean(differences), levelDb: 10 * Math.log10(gain) };
}
