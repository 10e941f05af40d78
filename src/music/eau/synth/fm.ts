import type { Envelope, FmVoice, Lfo, NoteEvent, WaveProgram } from "../../../formats/eau/model.js";
import { constantEnvelope, EnvelopeRun, mapEnvelope } from "./envelope.js";
import type { Instrument, SoundingNote } from "./polyphony.js";
import { BLOCK_FRAMES, beatStep, type Clock, centsRatio, clamp, phaseStep } from "./units.js";
import { WAVE_SHIFT, type Wave } from "./waves.js";

const { fround } = Math;

/** Deliberate: Egg's pitch envelope is half as deep as specified, so one unit is half a cent. */
const PITCH_SPAN_CENTS = 32767;

type WaveSource = (program: WaveProgram) => Wave;

class LfoRun {
  readonly samples = new Float32Array(BLOCK_FRAMES);
  private readonly wave: Wave;
  private readonly step: number;
  private phase: number;

  /** `shape` turns a sample of the LFO's wave into what the notes use. */
  constructor(lfo: Lfo, clock: Clock, waveOf: WaveSource, shape: (sample: number, depth: number) => number) {
    this.wave = waveOf(lfo.wave).map((sample) => shape(sample, fround(lfo.depth)));
    this.step = beatStep(lfo.periodBeats, clock.beatMs);
    this.phase = Math.imul(this.step, clock.startFrame);
  }

  advance(frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.phase = (this.phase + this.step) | 0;
      this.samples[frame] = this.wave[this.phase >>> WAVE_SHIFT];
    }
  }
}

/** Swings between 1 and `1 - depth`. */
function rangeFactor(sample: number, depth: number): number {
  return fround(fround(sample + 1) * (depth / 2)) + fround(1 - depth);
}

export class FmInstrument implements Instrument {
  readonly wheelCents: number;
  readonly waveA: Wave;
  readonly waveB: Wave;
  readonly modulator: Wave;
  readonly rate: number;
  readonly absoluteStep?: number;
  readonly rangeLfo?: LfoRun;
  readonly mixLfo?: LfoRun;
  /** Deliberate: with an LFO or an absolute rate, Egg's pitch envelope moves the modulation but not the note. */
  readonly pitchMovesCarrier: boolean;
  readonly envelopes: readonly Envelope[];
  /** Room for a block of each envelope, which the notes use in turn. */
  readonly scratch: readonly Float32Array[];

  constructor(voice: FmVoice, clock: Clock, waveOf: WaveSource) {
    this.wheelCents = voice.wheelCents;
    this.waveA = waveOf(voice.waveA);
    this.waveB = waveOf(voice.waveB);
    this.modulator = waveOf(voice.modulator);
    this.rate = voice.rate;
    if (voice.absoluteRate) this.absoluteStep = beatStep(voice.rate, clock.beatMs) || 1;
    this.rangeLfo = voice.rangeLfo && new LfoRun(voice.rangeLfo, clock, waveOf, rangeFactor);
    this.mixLfo = voice.mixLfo && new LfoRun(voice.mixLfo, clock, waveOf, (x, depth) => depth * x);
    this.pitchMovesCarrier = !(voice.absoluteRate || voice.rangeLfo || voice.mixLfo);

    // A modulator at rate 0 stays on its first sample and detunes the note, except in the plainest of voices.
    const range = voice.rate === 0 && this.pitchMovesCarrier && !voice.mix && !voice.pitch ? 0 : voice.range;
    this.envelopes = [
      voice.level,
      voice.mix ?? constantEnvelope(0),
      mapEnvelope(voice.rangeEnvelope ?? constantEnvelope(1), (value) => value * range),
      mapEnvelope(voice.pitch ?? constantEnvelope(0.5), (value) => (value - 0.5) * PITCH_SPAN_CENTS),
    ];
    this.scratch = this.envelopes.map(() => new Float32Array(BLOCK_FRAMES));
  }

  start(note: NoteEvent): SoundingNote {
    return new FmNote(this, note);
  }

  prepare(frames: number): void {
    this.rangeLfo?.advance(frames);
    this.mixLfo?.advance(frames);
  }
}

class FmNote implements SoundingNote {
  /** Level, mix, range and pitch. */
  private readonly envelopes: EnvelopeRun[];
  private carrierPhase = 0;
  private modulatorPhase = 0;

  constructor(
    private readonly instrument: FmInstrument,
    note: NoteEvent,
  ) {
    this.envelopes = instrument.envelopes.map((envelope) => new EnvelopeRun(envelope, note.velocity, note.holdMs));
  }

  get finished(): boolean {
    return this.envelopes[0].finished;
  }

  release(): void {
    for (const envelope of this.envelopes) envelope.release();
  }

  render(out: Float32Array, frames: number, keyStep: number): void {
    if (this.envelopes[0].silenced) return;
    const { waveA, waveB, modulator, rate, absoluteStep, pitchMovesCarrier, scratch } = this.instrument;
    this.fillControls(frames);
    const [level, mix, range, pitch] = scratch;
    let { carrierPhase, modulatorPhase } = this;
    let cents = 0;
    let step = keyStep;
    for (let frame = 0; frame < frames; frame++) {
      if ((pitch[frame] | 0) !== cents) {
        cents = pitch[frame] | 0;
        step = fround(keyStep * centsRatio(cents));
      }
      modulatorPhase = (modulatorPhase + (absoluteStep ?? phaseStep(fround(step * rate)))) | 0;
      const deviation = fround(step * fround(modulator[modulatorPhase >>> WAVE_SHIFT] * range[frame]));
      carrierPhase = (carrierPhase + phaseStep(fround((pitchMovesCarrier ? step : keyStep) + deviation))) | 0;
      const index = carrierPhase >>> WAVE_SHIFT;
      out[frame] += (waveA[index] * (1 - mix[frame]) + waveB[index] * mix[frame]) * level[frame];
    }
    this.carrierPhase = carrierPhase;
    this.modulatorPhase = modulatorPhase;
  }

  private fillControls(frames: number): void {
    const { rangeLfo, mixLfo, scratch } = this.instrument;
    for (const [index, envelope] of this.envelopes.entries()) envelope.fill(scratch[index], frames);
    const [, mix, range] = scratch;
    if (rangeLfo) {
      for (let frame = 0; frame < frames; frame++) range[frame] *= rangeLfo.samples[frame];
    }
    if (mixLfo) {
      for (let frame = 0; frame < frames; frame++) mix[frame] = clamp(mix[frame] + mixLfo.samples[frame], 0, 1);
    }
  }
}
