import { plural, rounded } from "../../common/text.js";
import type { Alignment, Comparison, FileSummary } from "./compare.js";
import type { SampleDifferences } from "./exact.js";
import { type SignalToError, type WindowSnr, windowsBelow } from "./snr.js";

export type Fact = [label: string, value: string];

const WINDOWS_PER_ROW = 10;

/** The result for a terminal. Unless the comparison was exact, it lists every 100 ms. */
export function formatComparison(comparison: Comparison): string {
  const { snr, align, minSnr } = comparison;
  const table = snr && (align || minSnr !== undefined) ? [...windowTable(snr.windows), ""] : [];
  const facts = factsOf(comparison).map(([label, value]) => `${`${label}:`.padEnd(18)}${value}`);
  return [...table, ...facts, verdictOf(comparison)].join("\n");
}

export function verdictOf(comparison: Comparison): string {
  const { passed, align, minSnr, snr } = comparison;
  if (align && !snr) return "Unrelated: no delay makes the recording follow the reference";
  if (snr && minSnr !== undefined) {
    if (passed) return `Passed: every 100 ms that is not near silence reaches ${minSnr} dB`;
    const below = windowsBelow(snr, minSnr);
    return `Failed: ${plural(below.length, "window")} of 100 ms below ${minSnr} dB, the first at ${seconds(below[0].seconds, 1)}`;
  }
  if (align) return `Aligned: signal to error is ${decibels(snr?.db ?? 0)}`;
  return passed ? "Identical: every sample is the same" : `Different: ${mismatchesOf(comparison).join("; ")}`;
}

function mismatchesOf({ reference, recording, differences }: Comparison): string[] {
  const units = { sampleRate: "Hz", channels: "channels", frames: "frames" } as const;
  const formats = (["sampleRate", "channels", "frames"] as const)
    .filter((key) => reference[key] !== recording[key])
    .map((key) => `${reference[key]} against ${recording[key]} ${units[key]}`);
  return differences?.first ? [...formats, `the samples part at frame ${differences.first.frame}`] : formats;
}

export function factsOf({ reference, recording, differences, alignment, snr }: Comparison): Fact[] {
  return [
    ["Reference", describeFile(reference)],
    ["Recording", describeFile(recording)],
    ...(differences ? differenceFacts(differences, reference) : []),
    ...(alignment ? alignmentFacts(alignment, reference, recording) : []),
    ...(snr && (alignment || snr.db < Infinity) ? snrFacts(snr) : []),
  ];
}

function describeFile({ sampleRate, channels, frames, encoding }: FileSummary): string {
  const layout = ["mono", "stereo"][channels - 1] ?? `${channels} channels`;
  return `${seconds(frames / sampleRate, 3)}, ${sampleRate} Hz, ${encoding}, ${layout}`;
}

function differenceFacts({ first, count, compared, largest }: SampleDifferences, file: FileSummary): Fact[] {
  if (!first) return [];
  const level = (value: number): number => Number(value.toPrecision(11));
  const channel = file.channels === 2 ? ["left", "right"][first.channel] : `channel ${first.channel + 1}`;
  const place = `frame ${first.frame} (${seconds(first.frame / file.sampleRate, 6)}), ${channel}`;
  return [
    ["First difference", `${place}: ${level(first.reference)} against ${level(first.recording)}`],
    ["Differences", `${count} of ${compared} samples, by at most ${level(largest)} on the 16-bit scale`],
  ];
}

function alignmentFacts(alignment: Alignment, reference: FileSummary, recording: FileSummary): Fact[] {
  const { delaySeconds, driftPpm, gain, startSeconds, endSeconds, bandwidth } = alignment;
  const compared = [
    `${seconds(startSeconds, 3)} to ${seconds(endSeconds, 3)} of the reference`,
    ...(reference.channels === recording.channels ? [] : ["in mono"]),
    ...(bandwidth ? [`below ${(bandwidth / 1000).toFixed(1)} kHz`] : []),
  ];
  const frames = signed(delaySeconds * reference.sampleRate, 2);
  return [
    ["Delay", `${signed(1000 * delaySeconds, 4)} ms (${frames} frames of the reference)`],
    ["Gain", `${gain.toFixed(4)} (${signed(20 * Math.log10(Math.abs(gain)), 2)} dB${gain < 0 ? ", inverted" : ""})`],
    ["Clock drift", `${signed(driftPpm, 2)} ppm`],
    ["Compared", compared.join(", ")],
  ];
}

function snrFacts({ db, worst }: SignalToError): Fact[] {
  const overall: Fact = ["Signal to error", decibels(db)];
  if (!worst || worst.db === Infinity) return [overall];
  return [overall, ["Worst 100 ms", `${decibels(worst.db)} at ${seconds(worst.seconds, 1)}`]];
}

function windowTable(windows: WindowSnr[]): string[] {
  const rows = ["Signal to error in dB for each 100 ms (a dot is near silence):"];
  for (let start = 0; start < windows.length; start += WINDOWS_PER_ROW) {
    const cells = windows.slice(start, start + WINDOWS_PER_ROW).map((window) => cellOf(window).padStart(7));
    rows.push(`${seconds(windows[start].seconds, 1).padStart(9)}${cells.join("")}`);
  }
  return rows;
}

function cellOf({ db, nearSilence }: WindowSnr): string {
  if (nearSilence) return ".";
  if (Number.isFinite(db)) return db.toFixed(1);
  return db > 0 ? "exact" : "-inf";
}

function decibels(db: number): string {
  if (Number.isFinite(db)) return `${db.toFixed(1)} dB`;
  return db > 0 ? "infinite (no error)" : "none (the reference is silent)";
}

export function seconds(time: number, digits: number): string {
  return `${time.toFixed(digits)} s`;
}

function signed(value: number, digits: number): string {
  const shown = rounded(value, digits);
  return `${shown > 0 ? "+" : ""}${shown.toFixed(digits)}`;
}
