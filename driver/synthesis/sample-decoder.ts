import { DecodeFlag, Opcode } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { align16 } from "../cpu.js";
import { Resident } from "../data/resident.js";
import { DriverFault } from "../fault.js";
import {
  addressOf,
  BookField,
  Codec,
  codecOf,
  LoopField,
  loopOf,
  Medium,
  mediumOf,
  SampleField,
} from "../loading/sample.js";
import { dmaSampleData } from "../loading/sample-dma.js";
import { useBuffer } from "../stale-memory.js";
import type { SampleState, Voice } from "../voices/voice.js";
import { SynthesisBuffer, type SynthesisState } from "./synthesis-state.js";

/** Samples are encoded in frames of 16, and the decoder always writes the previous frame before its output. */
const FRAME_SAMPLES = 16;
const FRAME_BYTES = 2 * FRAME_SAMPLES;

/** Bytes in an encoded frame, by codec. Deliberate: both games play silence for 16-bit PCM. */
const ENCODED_BYTES = new Uint8Array(16);
ENCODED_BYTES[Codec.Adpcm] = 9;
ENCODED_BYTES[Codec.SmallAdpcm] = 5;
ENCODED_BYTES[Codec.Pcm8] = 16;
ENCODED_BYTES[Codec.Undecoded] = 4;

const ALTERNATE_BOOK_MODE = 1;
/** A loop count that means "while the note is held", in Majora's Mask. */
const LOOP_WHILE_HELD = 2;
/** Enough for a loop of one sample at the highest pitch. */
const MAX_RUNS = 2048;

/** The sample's data cannot be had, so the voice is left out of this tick. */
export const UNAVAILABLE = -1;

/**
 * Emits the commands that put one tick's worth of a sample in DMEM. A run decodes up to the end of the tick or of the
 * loop, whichever is first; later runs are moved up against it. One instance is reused so that nothing is allocated.
 */
export class SampleDecoder {
  /** The code book that is in DMEM. */
  private book = 0;

  private sample = 0;
  private codec = 0;
  private loop = 0;
  private loops = false;
  private end = 0;
  private flags = 0;
  private finished = false;

  /** Within the pass: samples produced, and the offset in `decoded` of the next. */
  private produced = 0;
  private nextByte = 0;

  constructor(private readonly core: Core) {}

  beginTask(): void {
    this.book = 0;
  }

  // Original: AudioSynth_ProcessNote (MM: AudioSynth_ProcessSample)
  /** Gives the DMEM address of the first of `samples` samples, or `UNAVAILABLE`. */
  decode(voice: Voice, tick: number, samples: number): number {
    const { list, dmem } = this.core;
    const state = voice.sampleStates[tick];
    this.open(voice, state);
    if (!state.decimated) return this.pass(voice, tick, samples) ? dmem.decoded + this.core.skipBytes : UNAVAILABLE;

    // Twice the samples do not fit at once. Each of two passes decodes half and keeps every other one.
    const halved = dmem.voice + FRAME_BYTES;
    const first = samples & ~1;
    if (!this.pass(voice, tick, first)) return UNAVAILABLE;
    list.decimate(dmem.decoded + this.core.skipBytes, halved, ((first >> 1) + 7) & ~7);
    if (this.finished) {
      list.clear(halved + first, first + FRAME_SAMPLES);
      return halved;
    }
    const second = 2 * samples - first;
    if (!this.pass(voice, tick, second)) return UNAVAILABLE;
    list.decimate(dmem.decoded + this.core.skipBytes, halved + first, ((second >> 1) + 7) & ~7);
    return halved;
  }

  private open({ synthesis, released }: Voice, state: SampleState): void {
    const { memory, game } = this.core;
    const sample = memory.s32(state.source);
    const loop = loopOf(memory, sample);
    const loopCount = memory.s32(loop + LoopField.Count);
    synthesis.leavingLoop ||= released;
    const playsOut = loopCount === LOOP_WHILE_HELD && synthesis.leavingLoop && game.hasSustainLoops;
    this.sample = sample;
    this.codec = codecOf(memory, sample, game.codecMask);
    this.loop = loop;
    this.loops = loopCount !== 0 && !playsOut;
    this.end = memory.s32(loop + (playsOut ? LoopField.SampleEnd : LoopField.End));
    this.flags = state.needsInit ? DecodeFlag.Init : 0;
    this.finished = state.finished && !state.needsInit;
    // Deliberate: the earliest driver leaves it unset, so a voice that decodes nothing uses the last voice's.
    if (!game.keepsStaleSkipBytes) this.core.skipBytes = 0;
  }

  private pass(voice: Voice, tick: number, samples: number): boolean {
    const { synthesis } = voice;
    if (this.codec === Codec.Adpcm || this.codec === Codec.SmallAdpcm) this.loadBook(voice.sampleStates[tick]);
    this.produced = this.nextByte = 0;
    for (let runs = 0; this.produced !== samples; runs++) {
      if (runs === MAX_RUNS) throw new DriverFault("bad-sample", "the note's sample has a loop that never advances");
      const wanted = (samples - this.produced) | 0;
      const reachesEnd = wanted >= ((this.end - synthesis.position) | 0);
      // Nothing feeds a reverb's buffer back as a sample without the game's help.
      const unplayable = this.codec === Codec.Reverb;
      if (ENCODED_BYTES[this.codec] !== 0) {
        if (!this.run(synthesis, wanted, reachesEnd)) return false;
      } else if (!unplayable) {
        this.silence(samples);
      }

      if (unplayable || (reachesEnd && !this.loops)) {
        this.finish(voice, tick, samples - this.produced);
        break;
      }
      if (reachesEnd) synthesis.atLoopStart = true;
      synthesis.position = reachesEnd
        ? this.core.memory.s32(this.loop + LoopField.Start)
        : (synthesis.position + wanted) | 0;
    }
    return true;
  }

  private loadBook({ sampleMode }: SampleState): void {
    const { memory, list } = this.core;
    const book = memory.s32(this.sample + SampleField.Book);
    if (this.book === book + BookField.Coefficients) return;
    this.book = sampleMode === ALTERNATE_BOOK_MODE ? Resident.AlternateBook + 2 : book + BookField.Coefficients;
    const size = Math.imul(memory.s32(book + BookField.Order), memory.s32(book + BookField.Predictors)) << 4;
    list.emit(Opcode.LoadCodeBook, size >> 16, size, this.book);
  }

  private silence(samples: number): void {
    this.core.list.clear(this.core.dmem.decoded, 2 * samples + FRAME_BYTES);
    this.flags = this.core.skipBytes = 0;
    this.produced = this.nextByte = samples;
  }

  private run(synthesis: SynthesisState, wanted: number, reachesEnd: boolean): boolean {
    const { list, dmem } = this.core;
    const { position } = synthesis;
    // The frame that holds the position is in the saved state already, except when the position is its first sample.
    const skipped = position & 15 || (synthesis.atLoopStart ? 0 : FRAME_SAMPLES);
    const inSavedFrame = FRAME_SAMPLES - skipped;
    const taken = reachesEnd ? (this.end - position) | 0 : wanted;
    const beyondSaved = reachesEnd ? Math.max(taken - inSavedFrame, 0) : taken - inSavedFrame;
    const frames = ((beyondSaved + FRAME_SAMPLES - 1) / FRAME_SAMPLES) | 0;
    const decoded = reachesEnd ? beyondSaved : frames * FRAME_SAMPLES;

    const encodedSize = align16(frames * ENCODED_BYTES[this.codec] + 16);
    let encoded = dmem.encodedEnd - encodedSize;
    if (frames !== 0) {
      const pointer = this.fetch(synthesis, ((position + inSavedFrame) / FRAME_SAMPLES) | 0, encodedSize);
      if (pointer === 0) return false;
      list.load(encoded, pointer & ~15, encodedSize);
      encoded += pointer & 15;
    }
    if (synthesis.atLoopStart) {
      list.emit(Opcode.SetLoop, 0, 0, this.loop + LoopField.State);
      this.flags = DecodeFlag.Loop;
      synthesis.atLoopStart = false;
    }

    const isFirst = this.produced === 0;
    const output = dmem.decoded + (isFirst ? 0 : align16(this.nextByte + 16));
    this.emitDecode(synthesis, encoded, output, decoded);
    if (isFirst) this.core.skipBytes = 2 * skipped;
    else list.move(output + 2 * skipped, dmem.decoded + this.nextByte, 2 * taken);
    this.advance(skipped, taken, decoded);
    return true;
  }

  private fetch(synthesis: SynthesisState, frame: number, size: number): number {
    const { memory } = this.core;
    const medium = mediumOf(memory, this.sample);
    const source = (addressOf(memory, this.sample) + frame * ENCODED_BYTES[this.codec]) | 0;
    if (medium === Medium.Ram) return source;
    return medium === Medium.Unknown ? 0 : dmaSampleData(this.core, synthesis, medium, source, size, this.flags !== 0);
  }

  // Original: AudioSynth_S8Dec
  private emitDecode(synthesis: SynthesisState, encoded: number, output: number, samples: number): void {
    const { codec, flags } = this;
    if (codec === Codec.Undecoded) return;
    const { list } = this.core;
    list.setBuffers(encoded, output, 2 * samples);
    const opcode = codec === Codec.Pcm8 ? Opcode.DecodePcm8 : Opcode.DecodeAdpcm;
    const width = codec === Codec.SmallAdpcm ? DecodeFlag.TwoBit : 0;
    list.emit(opcode, flags | width, 0, useBuffer(this.core, synthesis, SynthesisBuffer.Decoder, flags !== 0));
  }

  private advance(skipped: number, taken: number, decoded: number): void {
    this.produced = (this.produced + taken) | 0;
    if (this.flags === DecodeFlag.Init) {
      this.core.skipBytes = FRAME_BYTES;
      this.nextByte = 2 * decoded + FRAME_BYTES;
    } else {
      // Deliberate: a tick that begins at the loop does not count its skipped samples, so a very short loop clicks.
      const counted = this.flags === 0 && this.nextByte === 0 ? skipped + taken : taken;
      this.nextByte = (this.nextByte + 2 * counted) | 0;
    }
    this.flags = 0;
  }

  // Original: func_800DB2C0 (MM: AudioSynth_DisableSampleStates)
  /** Pads with silence, and disables the frame's remaining sample states, up to the next note. */
  private finish(voice: Voice, tick: number, missing: number): void {
    const { list, dmem, game } = this.core;
    if (missing !== 0 || game.emitsEmptyClears) list.clear(dmem.decoded + this.nextByte, 2 * missing);
    this.finished = voice.finished = true;
    const { sampleStates } = voice;
    for (let later = tick + 1; later < sampleStates.length && !sampleStates[later].needsInit; later++)
      sampleStates[later].enabled = false;
  }
}
