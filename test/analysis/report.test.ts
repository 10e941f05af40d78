import { inflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { compareWavs } from "../../src/analysis/compare.js";
import { comparisonReport } from "../../src/analysis/report/report.js";
import { sine } from "../support/signals.js";
import { spliced, wavOf } from "./sounds.js";

const low = sine(1000, 0.5);
const reference = wavOf(low, 8000, 2);
const recording = wavOf(
  spliced(low, 1.5, 2, (time) => 0.5 * Math.cos(6000 * Math.PI * time)),
  8000,
  2,
);
const names = { reference: '<script>alert("a")</script>.wav', recording: "b&b.wav" };
const page = comparisonReport(compareWavs(reference, recording), names);

it("shows names as text and refers to no other file", () => {
  expect(page).not.toContain("<script");
  expect(page).toContain("b&#38;b.wav");
  expect([...page.matchAll(/(?:href|src)="(.{5})/g)].map((match) => match[1])).toEqual(["data:", "data:", "data:"]);
});

it("marks the first divergence at its place in time, and nothing when there is none", () => {
  expect(page).toContain("First divergence, at 1.5000 s");
  expect(page).toContain(`class="marker" d="M${0.75 * 1040}.0,0`);
  expect(comparisonReport(compareWavs(reference, reference), names)).not.toContain("irst divergence");
});

it("draws each tone at its height in the recording's spectrogram", () => {
  const png = Buffer.from([...page.matchAll(/base64,([^"]*)/g)][1][1], "base64");
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rows = inflateSync(png.subarray(png.indexOf("IDAT") + 4));
  const brightestHertz = (x: number) => {
    const column = Array.from({ length: height }, (_, y) => rows[y * (width + 1) + 1 + x]);
    return (4000 * (height - 1 - column.indexOf(Math.max(...column)))) / height;
  };
  expect([brightestHertz(300), brightestHertz(900)]).toEqual([1000, 3000]);
});
