import FFT from "fft.js";
import { channelOf, excerpt, frameCount, type Signal } from "../signal.js";
import { powerToDb } from "../statistics.js";
import { type IndexedImage, pngDataUrl } from "./png.js";

const SIZE = 1024;
const HEIGHT = 256;
/** Transforms averaged for one column of a long sound. */
const MAX_SLICES = 6;
const SHADES = 64;
export const SPECTROGRAM_RANGE_DB = 100;

/** From silence to full scale. */
export const SPECTROGRAM_COLOURS = [
  [11, 14, 22],
  [38, 24, 88],
  [134, 38, 122],
  [226, 84, 76],
  [251, 176, 64],
  [255, 250, 214],
];

/** A picture of the power in all channels by time and frequency, from 0 Hz at the bottom to half the rate. */
export function spectrogramUrl(signal: Signal, width: number): string {
  const image: IndexedImage = { width, height: HEIGHT, pixels: new Uint8Array(width * HEIGHT) };
  const analyse = powerAnalyser();
  const framesPerColumn = frameCount(signal) / width;
  const slices = Math.max(1, Math.min(MAX_SLICES, Math.ceil((2 * framesPerColumn) / SIZE)));
  // Channels beyond the first two would cost time and add little to a picture.
  const channels = [0, 1].slice(0, signal.channels).map((channel) => channelOf(signal, channel));
  for (let x = 0; x < width; x++) {
    const rows = new Float64Array(HEIGHT);
    for (let slice = 0; slice < slices; slice++) {
      const start = Math.round((x + (slice + 0.5) / slices) * framesPerColumn - SIZE / 2);
      for (const channel of channels) analyse(excerpt(channel, start, SIZE), rows);
    }
    rows.forEach((power, row) => {
      const level = 1 + powerToDb(power / (slices * channels.length)) / SPECTROGRAM_RANGE_DB;
      image.pixels[(HEIGHT - 1 - row) * width + x] = Math.round((SHADES - 1) * Math.max(0, Math.min(1, level)));
    });
  }
  return pngDataUrl(image, palette());
}

/** Returns a function that adds a slice's power to each row, scaled so that a full-scale tone gives about 1. */
function powerAnalyser(): (slice: Float32Array, rows: Float64Array) => void {
  const fft = new FFT(SIZE);
  const hann = Float32Array.from({ length: SIZE }, (_, at) => (4 / SIZE) * Math.sin((Math.PI * at) / SIZE) ** 2);
  const spectrum = new Float64Array(2 * SIZE);
  return (slice, rows) => {
    for (let at = 0; at < SIZE; at++) slice[at] *= hann[at];
    fft.realTransform(spectrum, slice);
    for (let bin = 0; bin < SIZE / 2; bin++) {
      rows[Math.floor((2 * bin * HEIGHT) / SIZE)] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    }
  };
}

function palette(): Uint8Array {
  return Uint8Array.from({ length: 3 * SHADES }, (_, index) => {
    const place = (Math.floor(index / 3) / SHADES) * (SPECTROGRAM_COLOURS.length - 1);
    const [from, to] = [0, 1].map((next) => SPECTROGRAM_COLOURS[Math.floor(place) + next][index % 3]);
    return from + (to - from) * (place % 1);
  });
}
