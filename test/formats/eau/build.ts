import { writeMidi } from "midi-file";
import { complete } from "../../../common/steps.js";
import { readEau } from "../../../src/formats/eau/read.js";
import { NativeRender } from "../../../src/render/eau.js";

/** Builders of EAU bytes. Nested arrays are flattened. */
const flat = (...parts) => parts.flat(Number.POSITIVE_INFINITY);
export const u16 = (value) => [value >> 8, value & 0xff];
export const u32 = (value) => [...u16(value >>> 16), ...u16(value & 0xffff)];
const sized = (size, parts) => flat(size(flat(parts).length), parts);

export const MODE = { trivial: 1, fm: 2, sub: 3, drum: 4 };

export function eauFile({ tempo = 500, channels = [], events = [], text = undefined }) {
  const chunks = [channels, events, ...(text ? [text] : [])].map((chunk) => sized(u32, chunk));
  return Uint8Array.from(flat(0, 0x45, 0x41, 0x55, u16(tempo), chunks));
}

export function channel({ id = 0, trim = 128, pan = 128, mode = MODE.fm, voice = [], post = [] } = {}) {
  return flat(id, trim, pan, mode, sized(u16, voice), sized(u16, post));
}

export const drum = (key, sound, { trim = [255, 255], pan = 128 } = {}) => flat(key, trim, pan, sized(u16, [...sound]));

export const stage = (type, ...payload) => flat(type, flat(payload).length, payload);

/** `points` are [ms, value from 0 to 0xffff]. */
export function envelope(points, { initial = undefined, sustain = undefined } = {}) {
  const flags = 8 | (initial === undefined ? 0 : 1) | (sustain === undefined ? 0 : 4);
  const counts = ((sustain ?? 0) << 4) | points.length;
  return flat(flags, initial === undefined ? [] : u16(initial), counts, flat(points).map(u16));
}

/** Full level from the start until the note ends, then gone in 10 ms. */
export const ORGAN = envelope(
  [
    [1, 0xffff],
    [10, 0],
  ],
  { initial: 0xffff, sustain: 0 },
);

/** Waves are given without their closing zero. Rates, ranges and periods are plain numbers. */
export function fmVoice({
  level = ORGAN,
  wheel = 200,
  waveA = [],
  waveB = [],
  mix = [0],
  rate = 0,
  absolute = false,
  range = 1,
  rangeEnvelope = [0],
  pitch = [0],
  modulator = [],
  rangeLfo = [0, 0],
  mixLfo = [0, 0],
} = {}) {
  const lfo = ([period, depth, wave = []]) => [u16(period * 256), depth, wave, 0];
  const modulation = [
    u16((rate * 256) | (absolute ? 0x8000 : 0)),
    u16(range * 256),
    rangeEnvelope,
    pitch,
    modulator,
    0,
  ];
  return flat(level, u16(wheel), waveA, 0, waveB, 0, mix, modulation, lfo(rangeLfo), lfo(mixLfo));
}

export function wait(ms) {
  const bytes = new Array(ms >> 12).fill(0x7f);
  if (ms & 0xfc0) bytes.push(0x40 + ((ms & 0xfff) >> 6) - 1);
  return [...bytes, ms & 0x3f];
}

export function note(key, holdMs, { velocity = 127, channel: id = 0 } = {}) {
  const bits = (key << 17) | (velocity << 10) | (holdMs >> 4);
  return [0xa0 | id, bits >> 16, u16(bits & 0xffff)].flat();
}

export const noteOn = (key, id = 0) => [0x90 | id, key, 127];
export const noteOff = (key, id = 0) => [0x80 | id, key, 64];
export const wheel = (value, id = 0) => [0xe0 | id, value & 0x7f, value >> 7];
export const LOOP = 0xf0;

/** One channel and its events. */
export const solo = (settings, ...events) => eauFile({ channels: [channel(settings)], events });

/** Left and right, from -1 to 1. */
export function splitSides(samples) {
  const sides = [0, 1].map(() => new Float32Array(samples.length / 2));
  for (let i = 0; i < samples.length; i++) sides[i & 1][i >> 1] = samples[i] / 32767;
  return sides;
}

export function playNative(bytes, options = undefined) {
  return collect((write) => new NativeRender(readEau(bytes), [{ write, channels: options?.channels }], options));
}

/** Runs the render that `start` makes, given a sink. */
export function collect(start) {
  const blocks = [];
  const render = start((block, frames) => blocks.push(block.slice(0, 2 * frames)));
  complete(render.run());
  const samples = new Int16Array(2 * render.length);
  blocks.reduce((offset, block) => {
    samples.set(block, offset);
    return offset + block.length;
  }, 0);
  const [left, right] = splitSides(samples);
  return { samples, left, right, warnings: render.warnings };
}

export const meta = (metatypeByte, data) => ({ deltaTime: 0, type: "unknownMeta", metatypeByte, data });

/** At the default tempo, a tick is a millisecond. */
export function midiFile(...tracks) {
  const header = { format: 1, numTracks: tracks.length, ticksPerBeat: 500 };
  const ended = tracks.map((track) => [...track, { deltaTime: 0, type: "endOfTrack" }]);
  return Uint8Array.from(writeMidi({ header, tracks: ended }));
}
