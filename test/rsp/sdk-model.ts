// Plain scalar models of the SDK's two microcodes. Each is right for one command on a freshly started RSP, after those
// that give it its settings, and for a second envelope or resampler run. The captures test what else registers pass on.

import { SdkFlag } from "../../rsp/encoding.js";
import {
  clamp,
  decodeAdpcm,
  mix,
  predict,
  resample,
  roundedFraction,
  signed,
  silence,
  steps,
  times,
} from "./arithmetic.js";

const { Init, Loop, CarryOver, Aux } = SdkFlag;

const all = (value) => Array(8).fill(signed(value));
const clamp32 = (value) => Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value));
const zip = (left, right) => left.flatMap((sample, i) => [sample, right[i]]);

function clear(m, address, bytes) {
  for (const at of steps(bytes, 16)) m.putBytes(address + at, Array(16).fill(0));
}

function move(m, from, to, bytes) {
  for (const at of steps(bytes, 16)) m.putBytes(to + at, m.bytes(from + at, 16));
}

function interleave(m, left, right, output, bytes) {
  for (const at of steps(bytes, 16)) m.putSamples(output + 2 * at, zip(m.quad(left + at), m.quad(right + at)));
}

// An envelope's side has a target, a 16.16 rate, and a 16.16 volume for each of eight samples.

const withWhole = (volume, whole) => whole * 0x10000 + (volume & 0xffff);

/** Eighths of the way along a step. The last falls just short. */
const spread = (volume, step) =>
  times(8, (i) => clamp32(volume * 0x10000 + Math.floor((step * Math.min(0x2000 * (i + 1), 0xffff)) / 0x10000)));

const gainsOf = ({ volumes }, gain) => volumes.map((volume) => roundedFraction((volume >> 16) * signed(gain)));

function readEnvelope(m, at) {
  const [dry, wet] = m.samples(at + 0x4c, 2);
  const side = (index) => {
    const fractions = m.samples(at + 32 * index + 16, 8);
    return {
      volumes: m.samples(at + 32 * index, 8).map((whole, i) => withWhole(fractions[i], whole)),
      target: m.dmem.readInt16BE(at + 0x40 + 6 * index),
      rate: m.dmem.readInt32BE(at + 0x42 + 6 * index),
    };
  };
  return { sides: times(2, side), dry, wet };
}

function writeEnvelope(m, at, { sides, dry, wet }) {
  const volumes = sides.flatMap((side) => [...side.volumes.map((volume) => volume >> 16), ...side.volumes]);
  m.putSamples(at, [...volumes, ...sides.flatMap(({ target, rate }) => [target, rate >> 16, rate]), dry, wet]);
}

/** The envelope that the SETVOL commands describe. `first` gives a side's volumes. */
function newEnvelope({ dry, wet, ...set }, first) {
  const sides = ["left", "right"].map((name) => {
    const side = { target: signed(set[`${name}Target`]), rate: set[`${name}Rate`] | 0 };
    return { ...side, volumes: first(signed(set[`${name}Volume`]), side) };
  });
  return { sides, dry, wet };
}

const setVolume = (m, operands) => Object.assign(m, { envelope: { ...m.envelope, ...operands } });

const ABI1 = { tapTable: 0xc0, codeBook: 0x4c0, buffers: 0x5c0, scratch: 0xf90 };

const resolve = (m, address) => (m.segments?.[address >>> 24] ?? 0) + (address & 0xffffff);

/** A rising volume is compared as unsigned. */
function holdExponential(volume, { target, rate }) {
  const whole = volume >> 16;
  if (rate >> 16 <= 0) return withWhole(volume, Math.max(whole, target));
  return withWhole(volume, signed(Math.min(whole & 0xffff, target & 0xffff)));
}

function firstExponential(volume, side) {
  const next = clamp32(volume * side.rate);
  return spread(volume, withWhole(next, clamp((next >> 16) - volume))).map((first) => holdExponential(first, side));
}

function stepExponential(side) {
  const scaled = (volume) => clamp32(Number((BigInt(volume) * BigInt(side.rate)) >> 16n));
  side.volumes = side.volumes.map((volume) => holdExponential(scaled(volume), side));
}

export const ABI1_MODELS = {
  NoOperation() {},
  Segment: (m, { segment, base }) => Object.assign(m, { segments: { ...m.segments, [segment]: base } }),
  SetLoop: (m, { state }) => Object.assign(m, { loop: resolve(m, state) }),
  SetVolume: setVolume,
  LoadCodeBook: (m, { from, bytes }) => m.fetch(ABI1.codeBook, resolve(m, from), bytes),
  Load: (m, { from }) => m.fetch(m.in, resolve(m, from), m.count),
  Save: (m, { to }) => m.save(m.out, resolve(m, to), 8 * Math.ceil(m.count / 8)),
  Clear: (m, { at, bytes }) => bytes && clear(m, ABI1.buffers + at, bytes),
  Move: (m, o) => o.bytes && move(m, ABI1.buffers + o.in, ABI1.buffers + o.out, o.bytes),
  Interleave: (m, o) => m.count && interleave(m, ABI1.buffers + o.left, ABI1.buffers + o.right, m.out, m.count),

  SetBuffers(m, { flags, bytes, ...offsets }) {
    for (const [name, offset] of Object.entries(offsets)) m[name] = ABI1.buffers + offset;
    if (!(flags & Aux)) m.count = bytes;
  },

  Mix(m, o) {
    if (m.count === 0) return;
    const [from, to] = [ABI1.buffers + o.in, ABI1.buffers + o.out];
    let mixed = times(2, silence);
    let sources = times(2, (i) => m.quad(from + 16 * i));
    for (const at of steps(m.count, 32)) {
      mixed = mixed.map((held, i) => mix(m.quad(to + at + 16 * i, held), sources[i], all(o.gain)));
      m.putQuad(to + at, mixed[0]);
      sources = times(2, (i) => m.quad(from + at + 32 + 16 * i));
      m.putQuad(to + at + 16, mixed[1]);
    }
  },

  DecodeAdpcm(m, { flags, state }) {
    for (const at of [0, 16]) m.putQuad(m.out + at, silence());
    if (!(flags & Init)) m.fetch(m.out, flags & Loop ? m.loop : resolve(m, state), 32);
    const frames = Math.ceil(m.count / 32);
    const job = { input: m.in, frames, codeBook: ABI1.codeBook, history: m.quad(m.out + 16) };
    decodeAdpcm(m, job, (samples, index) => m.putSamples(m.out + 32 * index, samples));
    m.save(m.out + 32 * frames, resolve(m, state), 32);
  },

  PoleFilter(m, { flags, gain, state }) {
    if (m.count === 0) return;
    if (!(flags & Init)) m.fetch(ABI1.scratch, resolve(m, state), 8);
    const [older, newer] = times(2, (row) => m.samples(ABI1.codeBook + 16 * row, 8));
    const echo = newer.map((coefficient) => (coefficient * ((4 * gain) & 0xffff)) >> 16);
    m.putSamples(ABI1.codeBook + 16, echo);
    let history = m.samples(ABI1.scratch - 8, 8);
    let ahead = m.samples(m.in, 8);
    const turns = steps(m.count, 16);
    for (const at of turns) {
      history = predict({ older, newer, echo, gain: signed(gain), shift: 14 }, history, ahead);
      ahead = m.samples(m.in + at + 16, 8);
      m.putSamples(m.out + at, history);
    }
    m.save(m.out + 16 * turns.length - 8, resolve(m, state), 8);
  },

  Resample(m, { flags, pitch, state }) {
    const { scratch, tapTable } = ABI1;
    if (!(flags & Init)) m.fetch(scratch, resolve(m, state), 32);
    const [phase, carried] = m.samples(scratch + 8, 2);
    if (flags & CarryOver) m.putSamples(m.in - 16, m.samples(scratch + 16, 8));
    const start = m.in - 8 - (flags & CarryOver ? carried : 0);
    m.putSamples(start, m.samples(scratch, 4));
    const end = resample(m, { start, output: m.out, bytes: m.count, phase: phase & 0xffff, pitch, tapTable });
    const intoBlock = (end.next + 8 - m.in) & 15;
    m.putSamples(scratch, [...m.samples(end.next, 4), end.phase, (16 - intoBlock) % 16]);
    m.putSamples(scratch + 16, m.samples(end.next + 8 - intoBlock, 8));
    m.save(scratch, resolve(m, state), 32);
  },

  EnvelopeMix(m, { flags, state }) {
    if (!(flags & Init)) m.fetch(ABI1.scratch, resolve(m, state), 0x50);
    const envelope = flags & Init ? newEnvelope(m.envelope, firstExponential) : readEnvelope(m, ABI1.scratch);
    m.held ??= times(4, silence);
    const wetAt = (address, at) => (flags & Aux ? address + at : ABI1.scratch + 0x50);
    for (const at of steps(flags & Init ? Math.max(m.count, 32) : m.count, 16)) {
      const isFirst = flags & Init && at === 0;
      if (!isFirst) for (const side of envelope.sides) stepExponential(side);
      const input = m.quad(m.in + at);
      const buses = [m.out + at, wetAt(m.wetLeft, at), m.right + at, wetAt(m.wetRight, at)];
      // The first turn of a new envelope finishes the left side before it reads the right.
      for (const group of isFirst
        ? [
            [0, 1],
            [2, 3],
          ]
        : [[0, 1, 2, 3]]) {
        for (const b of group) {
          const gains = gainsOf(envelope.sides[b >> 1], b & 1 ? envelope.wet : envelope.dry);
          m.held[b] = mix(m.quad(buses[b], m.held[b]), input, gains);
        }
        for (const b of group) m.putQuad(buses[b], m.held[b]);
      }
    }
    writeEnvelope(m, ABI1.scratch, envelope);
    m.save(ABI1.scratch, resolve(m, state), 0x50);
  },
};

const NAUDIO = { tapTable: 0xb0, codeBook: 0x3f0, buffers: 0x4f0, buses: 0x9d0, scratch: 0xfa0, bytes: 0x170 };

const holdLinear = (volume, { target, rate }) =>
  withWhole(volume, Math[rate < 0 ? "max" : "min"](volume >> 16, target));

/** The whole part saturates, and the fraction wraps. */
function stepLinear(side) {
  const added = (volume) => withWhole(volume + side.rate, clamp(Math.floor((volume + side.rate) / 0x10000)));
  side.volumes = side.volumes.map((volume) => holdLinear(added(volume), side));
}

export const NAUDIO_MODELS = {
  SetLoop: (m, { state }) => Object.assign(m, { loop: state }),
  SetVolume: setVolume,
  PoleFilter: (m, o) => setVolume(m, { rightRate: withWhole(o.rightRateFraction, m.envelope.rightRate >> 16) }),
  LoadCodeBook: (m, { from, bytes }) => m.fetch(NAUDIO.codeBook, from, bytes),
  Load: (m, { from, to, bytes }) => m.fetch(NAUDIO.buffers + to, from, bytes),
  Save: (m, { from, to, bytes }) => m.save(NAUDIO.buffers + from, to, 8 * Math.ceil(bytes / 8)),
  Clear: (m, { at, bytes }) => clear(m, NAUDIO.buffers + at, bytes),
  Move: (m, o) => move(m, NAUDIO.buffers + o.in, NAUDIO.buffers + o.out, o.bytes),
  Interleave: (m) => interleave(m, NAUDIO.buses, NAUDIO.buses + NAUDIO.bytes, NAUDIO.buffers, NAUDIO.bytes),

  Mix(m, o) {
    const read = (at) => [o.out, o.in].map((offset) => m.quad(NAUDIO.buffers + offset + at));
    let ahead = read(0);
    for (const at of steps(NAUDIO.bytes, 16)) {
      const mixed = mix(...ahead, all(o.gain));
      ahead = read(at + 16);
      m.putQuad(NAUDIO.buffers + o.out + at, mixed);
    }
  },

  DecodeAdpcm(m, o) {
    const output = NAUDIO.buffers + o.out;
    const putFrame = (samples, index) =>
      times(2, (i) => m.putQuad(output + 32 * index + 16 * i, samples.slice(8 * i, 8 * i + 8)));
    if (o.flags & Init) putFrame(Array(16).fill(0), 0);
    else m.fetch(output, o.flags & Loop ? m.loop : o.state, 32);
    const frames = Math.ceil(o.bytes / 32);
    const history = o.flags & Init ? silence() : m.quad(output + 16);
    decodeAdpcm(m, { input: NAUDIO.buffers + o.in, frames, codeBook: NAUDIO.codeBook, history }, putFrame);
    m.save(output + 32 * frames, o.state, 32);
  },

  Resample(m, o) {
    const { scratch, tapTable, bytes } = NAUDIO;
    if (o.flags === 0) m.fetch(scratch, o.state, 16);
    const start = NAUDIO.buffers + o.in - 8;
    m.putSamples(start, m.samples(scratch, 4));
    const output = NAUDIO.buffers + (o.outBuffer ? bytes : 0);
    const end = resample(m, {
      start,
      output,
      bytes,
      phase: m.dmem.readUInt16BE(scratch + 8),
      pitch: o.pitch,
      tapTable,
    });
    m.putSamples(scratch, [...m.samples(end.next, 4), end.phase]);
    m.save(scratch, o.state, 16);
  },

  EnvelopeMix(m, { flags, rightVolume, state }) {
    if (!(flags & Init)) m.fetch(NAUDIO.scratch, state, 0x50);
    const first = (volume, side) => spread(volume, side.rate).map((spreadOut) => holdLinear(spreadOut, side));
    const envelope =
      flags & Init ? newEnvelope({ ...m.envelope, rightVolume }, first) : readEnvelope(m, NAUDIO.scratch);
    for (const at of steps(NAUDIO.bytes, 16)) {
      if (at > 0 || !(flags & Init)) for (const side of envelope.sides) stepLinear(side);
      for (const bus of [0, 1, 2, 3]) {
        const address = NAUDIO.buses + NAUDIO.bytes * bus + at;
        const gains = gainsOf(envelope.sides[bus & 1], bus < 2 ? envelope.dry : envelope.wet);
        m.putQuad(address, mix(m.quad(address), m.quad(NAUDIO.buffers + at), gains));
      }
    }
    writeEnvelope(m, NAUDIO.scratch, envelope);
    m.save(NAUDIO.scratch, state, 0x50);
  },
};
