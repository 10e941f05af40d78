import type { ComparedSound, Comparison } from "../compare.js";
import type { Overlay } from "../overlay.js";
import { channelOf, excerpt, frameCount, type Signal } from "../signal.js";
import { factsOf, seconds, verdictOf } from "../summary.js";
import { chartStack, escapeHtml, type TimeAxis } from "./chart.js";
import { envelopeChart, lineChart, peakOf, snrChart, spectrogramChart, type Trace } from "./plots.js";
import { SPECTROGRAM_COLOURS, SPECTROGRAM_RANGE_DB } from "./spectrogram.js";

const CLOSE_UP_FRAMES = 400;
const WINDOW_SECONDS = 0.1;

export interface RecordingNames {
  reference: string;
  recording: string;
}

type Traces = [reference: Trace, recording: Trace, difference: Trace];

/** One HTML page that needs no script and no other file. */
export function comparisonReport({ comparison, overlay }: ComparedSound, names: RecordingNames): string {
  const [reference, recording] = [names.reference, names.recording].map(escapeHtml);
  const facts = factsOf(comparison).map(
    ([label, value]) => `<div><dt>${label}</dt><dd>${escapeHtml(value)}</dd></div>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${reference} against ${recording}</title>
<style>${STYLE}</style>
</head>
<body>
<h1><bdi class="reference">${reference}</bdi> <small>against</small> <bdi class="recording">${recording}</bdi></h1>
<p class="verdict ${comparison.passed ? "passed" : "failed"}">${escapeHtml(verdictOf(comparison))}</p>
<dl>${facts.join("")}</dl>
${overlay.reference.length > 0 ? sections(comparison, overlay).join("\n") : ""}
</body>
</html>
`;
}

function sections(comparison: Comparison, overlay: Overlay): string[] {
  const { snr, minSnr, divergenceSeconds } = comparison;
  const traces = tracesOf(overlay);
  const axis = axisOf(overlay, 0, frameCount(traces[0].signal), divergenceSeconds);
  return [
    waveformSection(comparison, axis, traces),
    snr ? section("Signal to error", "", chartStack(axis, [snrChart(axis, snr.windows, minSnr)])) : "",
    divergenceSeconds === undefined ? "" : closeUpSection(comparison, overlay, traces, divergenceSeconds),
    spectrogramSection(axis, traces),
  ];
}

function tracesOf({ reference, recording, channels, sampleRate }: Overlay): Traces {
  const difference = new Float32Array(reference.length);
  for (let index = 0; index < difference.length; index++) difference[index] = recording[index] - reference[index];
  return [
    { signal: { samples: reference, channels, sampleRate }, colour: "reference" },
    { signal: { samples: recording, channels, sampleRate }, colour: "recording" },
    { signal: { samples: difference, channels, sampleRate }, colour: "difference" },
  ];
}

function axisOf({ startFrame, sampleRate }: Overlay, from: number, frames: number, marker?: number): TimeAxis {
  return { start: (startFrame + from) / sampleRate, end: (startFrame + from + frames) / sampleRate, marker };
}

function section(heading: string, note: string, charts: string): string {
  return `<section><h2>${heading}</h2>${note && `<p>${note}</p>`}\n${charts}</section>`;
}

function waveformSection(
  { alignment }: Comparison,
  axis: TimeAxis,
  [reference, recording, difference]: Traces,
): string {
  const peak = peakOf([reference, recording]);
  const charts = [
    envelopeChart("Reference", reference, peak),
    envelopeChart(alignment ? "Recording, aligned and at the reference's level" : "Recording", recording, peak),
    envelopeChart("Difference, on a scale of its own", difference, peakOf([difference])),
  ];
  const note = axis.marker === undefined ? "" : "The dashed yellow line marks the first divergence.";
  return section("Waveforms", note, chartStack(axis, charts));
}

function closeUpSection(comparison: Comparison, overlay: Overlay, traces: Traces, divergence: number): string {
  const exact = comparison.align || comparison.minSnr !== undefined ? undefined : comparison.differences;
  const from = Math.max(0, Math.round(divergence * overlay.sampleRate) - overlay.startFrame);
  const { frame, channel } = exact
    ? { frame: from, channel: Math.min(exact.first?.channel ?? 0, overlay.channels - 1) }
    : firstLargeError(traces[2].signal, from);
  const start = Math.max(0, frame - CLOSE_UP_FRAMES / 2);
  const [reference, recording, difference] = traces.map(({ signal, colour }) => ({
    signal: channelOf({ ...signal, samples: excerpt(signal, start, CLOSE_UP_FRAMES) }, channel),
    colour,
  }));
  const marker = (overlay.startFrame + frame) / overlay.sampleRate;
  const charts = [lineChart("Reference and recording", [recording, reference]), lineChart("Difference", [difference])];
  const note = `Channel ${channel + 1}, sample by sample.`;
  const axis = axisOf(overlay, start, CLOSE_UP_FRAMES, marker);
  return section(`First divergence, at ${seconds(marker, 4)}`, note, chartStack(axis, charts));
}

/** Within the window that starts at `from`, where the error first reaches a quarter of its peak. */
function firstLargeError(difference: Signal, from: number): { frame: number; channel: number } {
  const frames = Math.min(frameCount(difference) - from, Math.ceil(WINDOW_SECONDS * difference.sampleRate));
  const errors = excerpt(difference, from, frames).map(Math.abs);
  const peak = errors.reduce((largest, error) => Math.max(largest, error), 0);
  const index = errors.findIndex((error) => error >= peak / 4);
  return { frame: from + Math.floor(index / difference.channels), channel: index % difference.channels };
}

function spectrogramSection(axis: TimeAxis, traces: Traces): string {
  const titles = ["Reference", "Recording", "Difference"];
  const charts = traces.map(({ signal }, index) => spectrogramChart(titles[index], signal));
  const gradient = `linear-gradient(90deg, ${SPECTROGRAM_COLOURS.map((colour) => `rgb(${colour})`)})`;
  const scale = `-${SPECTROGRAM_RANGE_DB} dBFS<span class="scale" style="background: ${gradient}"></span>0 dBFS`;
  return section("Spectrograms", scale, chartStack(axis, charts));
}

const STYLE = `
:root { color-scheme: dark; --line: #252c3d; --dim: #97a1b7; --mark: #ffe066; }
body { margin: 0 auto; max-width: 1160px; padding: 32px 20px 56px; background: #10141e; color: #e6eaf3;
  font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 0 0 16px; font-size: 24px; font-weight: 600; overflow-wrap: anywhere; }
h1 small { margin: 0 6px; color: var(--dim); font-size: inherit; font-weight: 400; }
h2 { margin: 0; font-size: 16px; font-weight: 600; }
section, dl { margin: 16px 0 0; padding: 16px 18px; border: 1px solid var(--line); border-radius: 10px; background: #171c29; }
section p { margin: 2px 0 4px; color: var(--dim); font-size: 13px; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(260px, 1fr)); gap: 12px 20px; }
dt { color: var(--dim); font-size: 12px; }
dd { margin: 0; font-size: 14px; font-variant-numeric: tabular-nums; }
.verdict { margin: 0; padding: 12px 18px; border-left: 4px solid; border-radius: 6px; background: #171c29; font-weight: 600; }
.passed { color: #4fd6a0; }
.failed, .difference { color: #ff7085; }
.reference { color: #5fb4ff; }
.recording { color: #ffb35c; }
.scale { display: inline-block; width: 160px; height: 9px; margin: 0 6px; border-radius: 3px; }
svg { display: block; width: 100%; }
text { fill: var(--dim); font-size: 11px; }
text.title { fill: #e6eaf3; font-size: 12.5px; }
.plot { fill: #0b0e16; }
.grid { stroke: var(--line); }
polygon { fill: currentColor; stroke: currentColor; stroke-width: 0.5; stroke-linejoin: round; }
polyline { fill: none; stroke: currentColor; stroke-width: 1.3; stroke-linejoin: round; }
.bar { fill: currentColor; }
.limit { stroke: #e6eaf3; stroke-dasharray: 2 3; }
.marker { stroke: var(--mark); stroke-width: 1.5; stroke-dasharray: 6 3; }
`;
