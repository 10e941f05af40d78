import { frameCount, type Signal } from "../signal.js";
import type { WindowSnr } from "../snr.js";
import { type Chart, PLOT_WIDTH, point, type TimeAxis, xOf } from "./chart.js";
import { spectrogramUrl } from "./spectrogram.js";

const WAVE_HEIGHT = 96;
const SPECTROGRAM_HEIGHT = 170;
const SNR_HEIGHT = 120;
const SNR_TOP_DB = 100;

/** A signal, and the CSS class that colours it. */
export interface Trace {
  signal: Signal;
  colour: "reference" | "recording" | "difference";
}

export function peakOf(traces: Trace[]): number {
  let peak = 0;
  for (const { signal } of traces) {
    for (let index = 0; index < signal.samples.length; index++) peak = Math.max(peak, Math.abs(signal.samples[index]));
  }
  return peak || 1;
}

/** The band between the lowest and highest sample of any channel in each column. */
export function envelopeChart(title: string, { signal, colour }: Trace, peak: number): Chart {
  const { samples, channels } = signal;
  const framesPerColumn = frameCount(signal) / PLOT_WIDTH;
  const [highs, lows]: string[][] = [[], []];
  for (let x = 0; x < PLOT_WIDTH; x++) {
    let [low, high] = [Infinity, -Infinity];
    const end = Math.min(samples.length, Math.ceil((x + 1) * framesPerColumn) * channels);
    for (let index = Math.floor(x * framesPerColumn) * channels; index < end; index++) {
      low = Math.min(low, samples[index]);
      high = Math.max(high, samples[index]);
    }
    highs.push(point(x + 0.5, waveY(high, peak)));
    lows.push(point(x + 0.5, waveY(low, peak)));
  }
  return waveChart(title, peak, `<polygon class="${colour}" points="${[...highs, ...lows.reverse()].join(" ")}"/>`);
}

/** Short mono signals, sample by sample. */
export function lineChart(title: string, traces: Trace[]): Chart {
  const peak = peakOf(traces);
  const lines = traces.map(({ signal: { samples }, colour }) => {
    const points = Array.from(samples, (sample, at) => point((PLOT_WIDTH * at) / samples.length, waveY(sample, peak)));
    return `<polyline class="${colour}" points="${points.join(" ")}"/>`;
  });
  return waveChart(title, peak, lines.join(""));
}

function waveY(sample: number, peak: number): number {
  return (WAVE_HEIGHT / 2) * (1 - sample / peak);
}

function waveChart(title: string, peak: number, body: string): Chart {
  const label = peak < 0.01 ? peak.toExponential(1) : peak.toPrecision(2);
  return { title, height: WAVE_HEIGHT, labels: [label, "0", `-${label}`], body };
}

export function spectrogramChart(title: string, signal: Signal): Chart {
  const size = `width="${PLOT_WIDTH}" height="${SPECTROGRAM_HEIGHT}" preserveAspectRatio="none"`;
  return {
    title,
    height: SPECTROGRAM_HEIGHT,
    labels: [2, 1, 0].map((quarters) => `${Number(((quarters * signal.sampleRate) / 4000).toFixed(1))} kHz`),
    body: `<image ${size} href="${spectrogramUrl(signal, PLOT_WIDTH)}"/>`,
  };
}

/** Where windows share a column, the worst of them is drawn. */
export function snrChart(axis: TimeAxis, windows: WindowSnr[], limitDb?: number): Chart {
  const yOf = (db: number): number => SNR_HEIGHT * (1 - Math.max(0.02, Math.min(1, db / SNR_TOP_DB)));
  const perBar = Math.ceil((2 * windows.length) / PLOT_WIDTH);
  const parts: string[] = [];
  for (let start = 0; start < windows.length; start += perBar) {
    const sounding = windows.slice(start, start + perBar).filter(({ nearSilence }) => !nearSilence);
    if (sounding.length === 0) continue;
    const db = Math.min(...sounding.map((window) => window.db));
    const left = Math.max(0, xOf(axis, windows[start].seconds));
    const width = xOf(axis, windows[start + perBar]?.seconds ?? axis.end) - left;
    const outline = `M${point(left, SNR_HEIGHT)}V${yOf(db).toFixed(1)}h${(0.9 * width).toFixed(2)}V${SNR_HEIGHT}z`;
    parts.push(`<path class="bar ${limitDb !== undefined && db < limitDb ? "failed" : "passed"}" d="${outline}"/>`);
  }
  if (limitDb !== undefined) parts.push(`<path class="limit" d="M${point(0, yOf(limitDb))}h${PLOT_WIDTH}"/>`);
  return {
    title: "For each 100 ms that is not near silence",
    height: SNR_HEIGHT,
    labels: [1, 0.75, 0.5, 0.25, 0].map((share) => `${share * SNR_TOP_DB} dB`),
    body: parts.join(""),
  };
}
