// Plain scalar models of Zelda's 24 commands. Each is right for one command on a freshly started RSP, after those that give
// it its settings. What one command leaves in registers for another is tested in leftovers.test.ts.

import { DecodeFlag, EnvelopeFlag, FilterMode, ResampleFlag } from "../../rsp/encoding.js";
import {
  clamp,
  decodeAdpcm,
  mix,
  resample,
  roundedFraction,
  signed,
  silence,
  steps,
  times,
  total,
} from "./arithmetic.js";

const TAP_TABLE = 0xe0;
const CODE_BOOK = 0x330;
const SCRATCH = 0xfb0;

/** Runs `decodeFrames` between restoring and saving a decoder's state. */
function withDecoderState(m, { flags, state }, decodeFrames) {
  const { out, bytes } = m.buffers;
  m.putQuad(out, silence());
  m.putQuad(out + 16, silence());
  if (!(flags & DecodeFlag.Init)) m.fetch(out, flags & DecodeFlag.Loop ? m.loop : state, 32);
  const frames = Math.ceil(bytes / 32);
  decodeFrames(frames);
  m.save(out + 32 * frames, state, 32);
}

function resamplerHistory(history, flags) {
  if (flags & ResampleFlag.HalveHistory) return [history[0], history[2]];
  return flags & ResampleFlag.DoubleHistory ? history.flatMap((sample) => [sample, sample]) : history;
}

/** The sixteen samples that one turn of the envelope mixer adds to each bus. */
function envelopeSends(samples, volumes, flags) {
  const scale = (inputs, pair, flag, mask) =>
    inputs.map((sample, i) => Math.floor((sample * (pair[i >> 3] & 0xffff)) / 0x10000) ^ (flags & flag ? mask : 0));
  const left = scale(samples, volumes.left, EnvelopeFlag.InvertLeft, -1);
  const right = scale(samples, volumes.right, EnvelopeFlag.InvertRight, -1);
  const wet = [
    scale(left, volumes.wet, EnvelopeFlag.InvertWetLeft, -4),
    scale(right, volumes.wet, EnvelopeFlag.InvertWetRight, -2),
  ];
  return [left, right, ...(flags & EnvelopeFlag.SwapWet ? wet.reverse() : wet)];
}

export const ZELDA_MODELS = {
  SetBuffers: (m, buffers) => Object.assign(m, { buffers }),
  SetLoop: (m, { state }) => Object.assign(m, { loop: state }),
  SetRamps: (m, ramps) => Object.assign(m, { ramps }),
  SetVolumes: (m, volumes) => Object.assign(m, { volumes }),
  Load: (m, { from, to, bytes }) => m.fetch(to, from, bytes),
  Save: (m, { from, to, bytes }) => m.save(from, to, bytes),
  LoadCodeBook: (m, { from, bytes }) => m.fetch(CODE_BOOK, from, bytes),

  Probe(m, { bytes, tag, record }, index, count) {
    const left = count - index - 1;
    m.fetch(SCRATCH, record, bytes);
    m.dmem.writeUInt16BE(tag, SCRATCH);
    m.dmem.writeUInt32BE((m.dmem.readUInt32BE(SCRATCH + 4) + 1) >>> 0, SCRATCH + 4);
    m.dmem.writeUInt32BE(8 * left, SCRATCH + 8);
    m.dmem.writeUInt32BE(8 * Math.min(left, 7 - (index % 8)), SCRATCH + 12);
    m.save(SCRATCH, record, bytes);
  },

  Clear: (m, { at, bytes }) => m.putBytes(at, Array(16 * Math.ceil(bytes / 16)).fill(0)),

  Move(m, o) {
    for (let at = 0; at < o.bytes; at += 16) m.putBytes(o.out + at, m.bytes(o.in + at, 16));
  },

  MoveBlocks(m, o) {
    for (const at of steps(Math.max(1, o.blocks) * steps(o.bytes, 32).length * 32, 32)) {
      const pair = [m.quad(o.in + at), m.quad(o.in + at + 16)];
      for (const [i, samples] of pair.entries()) m.putQuad(o.out + at + 16 * i, samples);
    }
  },

  Duplicate(m, o) {
    const block = times(8, (i) => m.quad(o.in + 16 * i));
    for (const at of steps(128 * Math.max(1, o.copies), 16)) m.putQuad(o.out + at, block[(at / 16) % 8]);
  },

  Interleave(m, o) {
    for (const at of steps(o.bytes, 8)) {
      const right = m.samples(o.right + at, 4);
      const pairs = m.samples(o.left + at, 4).flatMap((sample, i) => [sample, right[i]]);
      m.putSamples(o.out + 2 * at, pairs);
    }
  },

  Decimate(m, o) {
    for (const at of steps(o.samples, 8)) m.putSamples(o.out + 2 * at, m.samples(o.in + 4 * at, 8, 4));
  },

  Gain(m, { at, bytes, gain }) {
    for (const offset of steps(32 * steps(bytes, 32).length, 16)) {
      const louder = m.quad(at + offset).map((sample) => clamp((sample * gain) >> 4));
      m.putQuad(at + offset, louder);
    }
  },

  Add(m, o) {
    let sums = times(4, silence);
    for (const at of steps(o.bytes, 64)) {
      sums = sums.map((held, i) => {
        const source = m.quad(o.in + at + 16 * i);
        return m.quad(o.out + at + 16 * i, held).map((sample, lane) => clamp(sample + source[lane]));
      });
      for (const [i, samples] of sums.entries()) m.putQuad(o.out + at + 16 * i, samples);
    }
  },

  Mix(m, o) {
    let mixed = times(2, silence);
    let ahead = m.quad(o.in);
    for (const at of steps(o.bytes, 32)) {
      mixed = [ahead, m.quad(o.in + at + 16)].map((source, i) =>
        mix(m.quad(o.out + at + 16 * i, mixed[i]), source, Array(8).fill(signed(o.gain))),
      );
      ahead = m.quad(o.in + at + 32);
      for (const [i, samples] of mixed.entries()) m.putQuad(o.out + at + 16 * i, samples);
    }
  },

  Multiply(m, o) {
    const lowBits = (product) => (product >= 2 ** 31 ? -1 : product < -(2 ** 31) ? 0 : product);
    for (const at of steps(o.bytes, 32)) {
      const factors = m.quad(o.in + at + 16);
      const products = m.quad(o.in + at).map((sample, lane) => sample * (factors[lane] & 0xffff));
      const doubled = products.map((product) => lowBits(2 * product));
      m.putQuad(o.out + at + 16, products);
      m.putQuad(o.out + at, doubled);
    }
  },

  DecodePcm8(m, o) {
    const widened = (group) => m.bytes(m.buffers.in + 8 * group, 8).map((byte) => byte << 8);
    withDecoderState(m, o, (frames) => {
      const groups = [widened(0), widened(1)];
      for (let group = 0; group < 2 * frames; group++) {
        groups.push(widened(group + 2));
        m.putQuad(m.buffers.out + 32 + 16 * group, groups[group]);
      }
    });
  },

  DecodeAdpcm(m, o) {
    const bits = o.flags & DecodeFlag.TwoBit ? 2 : 4;
    withDecoderState(m, o, (frames) => {
      const job = { input: m.buffers.in, frames, bits, codeBook: CODE_BOOK, history: m.quad(m.buffers.out + 16) };
      decodeAdpcm(m, job, (samples, index) => m.putSamples(m.buffers.out + 32 * index, samples));
    });
  },

  Resample(m, { flags, pitch, state }) {
    if (!(flags & ResampleFlag.Init)) m.fetch(SCRATCH, state, 32);
    const history = resamplerHistory(m.samples(SCRATCH, 4), flags);
    const start = m.buffers.in - 2 * history.length;
    m.putSamples(start, history);
    const { out: output, bytes } = m.buffers;
    const end = resample(m, {
      start,
      output,
      bytes,
      phase: m.dmem.readUInt16BE(SCRATCH + 8),
      pitch,
      tapTable: TAP_TABLE,
    });
    m.putSamples(SCRATCH, [...m.samples(end.next, 4), end.phase]);
    m.save(SCRATCH, state, 32);
  },

  ResampleHold(m, { pitch, phase }) {
    const held = (index) => m.samples((m.buffers.in + ((phase + 4 * pitch * index) >> 16)) & ~1, 1)[0];
    for (const at of steps(m.buffers.bytes, 8)) {
      const samples = times(4, (i) => held(at / 2 + i));
      m.putSamples(m.buffers.out + at, samples);
    }
  },

  Filter(m, { mode, bytesOrBuffer, tapsOrState }) {
    m.putBytes(SCRATCH, Array(32).fill(0));
    if (mode !== FilterMode.Init) m.fetch(SCRATCH, tapsOrState, 32);
    if (mode === FilterMode.SetUp) {
      m.filter = { bytes: bytesOrBuffer, taps: m.samples(SCRATCH, 8) };
      return;
    }
    const taps = m.samples(SCRATCH + 16, 8).map((old, i) => (old + m.filter.taps[i] + 1) >> 1);
    let history = m.samples(SCRATCH, 8);
    for (const at of steps(m.filter.bytes, 16)) {
      const reach = [...history, ...m.quad(bytesOrBuffer + at)];
      const filtered = times(8, (i) => roundedFraction(total(taps.map((tap, age) => tap * reach[8 + i - age]))));
      m.putQuad(bytesOrBuffer + at, filtered);
      history = reach.slice(8);
    }
    m.putSamples(SCRATCH, [...history, ...taps]);
    m.save(SCRATCH, tapsOrState, 32);
  },

  EnvelopeMix(m, o) {
    const buses = [o.left, o.right, o.wetLeft, o.wetRight];
    let ahead = m.samples(o.in, 8);
    for (const at of steps(2 * o.samples, 32)) {
      const pair = (start, ramp) => times(2, (half) => start + ramp * (at / 16 + half));
      const volumes = {
        left: pair(m.volumes.left, m.ramps.leftRamp),
        right: pair(m.volumes.right, m.ramps.rightRamp),
        wet: pair(m.ramps.wet << 8, m.ramps.wetRamp),
      };
      const sends = envelopeSends([...ahead, ...m.samples(o.in + at + 16, 8)], volumes, o.flags);
      const sums = buses.map((bus, b) => m.samples(bus + at, 16).map((sample, i) => clamp(sample + sends[b][i])));
      const store = (first, half) => {
        for (const b of [first, first + 1])
          m.putSamples(buses[b] + at + 16 * half, sums[b].slice(8 * half, 8 * half + 8));
      };
      store(0, 0);
      store(0, 1);
      store(2, 0);
      ahead = m.samples(o.in + at + 32, 8);
      store(2, 1);
    }
  },
};
