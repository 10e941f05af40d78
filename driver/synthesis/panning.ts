// Adds a voice to the dry and wet buses, with its volumes ramped across the tick.

import { EnvelopeFlag, Opcode } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { align16, f32, s16 } from "../cpu.js";
import { DEFAULT_PAN } from "../data/pan.js";
import { NO_SURROUND } from "../script/state.js";
import { SoundMode } from "../voices/sample-state.js";
import type { SampleState } from "../voices/voice.js";
import { SIDE_BYTES } from "./dmem.js";
import { SynthesisBuffer, type SynthesisState } from "./synthesis-state.js";
import { applySurroundEffect } from "./voice-effects.js";

const HaasSide = { Neither: 0, Left: 1, Right: 2 } as const;

/** The top bit of a reverb send crosses the sides. */
const CROSSED = 0x80;
const SEND_LEVEL = 0x7f;

function haasSide(state: SampleState, synthesis: SynthesisState): number {
  if (!state.useHaasEffect) return HaasSide.Neither;
  if (state.haasLeftDelay !== 0 || synthesis.haasLeftDelay !== 0) return HaasSide.Left;
  return state.haasRightDelay !== 0 || synthesis.haasRightDelay !== 0 ? HaasSide.Right : HaasSide.Neither;
}

// Original: AudioSynth_EnvSetup1, AudioSynth_EnvSetup2
/** Deliberate: the steps are rounded towards zero, so a volume settles a little short of its target. */
function rampTo(core: Core, synthesis: SynthesisState, left: number, right: number, send: number, steps: number): void {
  const { list } = core;
  const level = synthesis.reverbSend & SEND_LEVEL;
  const leftStep = s16((left - synthesis.left) / steps);
  const rightStep = s16((right - synthesis.right) / steps);
  list.emitPair(Opcode.SetRamps, 2 * level, ((((send & SEND_LEVEL) - level) << 9) / steps) | 0, leftStep, rightStep);
  list.emitPair(Opcode.SetVolumes, 0, 0, synthesis.left, synthesis.right);
  synthesis.left = (synthesis.left + leftStep * steps) & 0xffff;
  synthesis.right = (synthesis.right + rightStep * steps) & 0xffff;
  synthesis.reverbSend = send;
}

/** Stretches this tick's samples to take up a change of delay, and puts the held-over ones before them. */
function continueHaasDelay({ list, dmem }: Core, buffer: number, size: number, delay: number, before: number): void {
  const stretched = size + delay - before;
  if (delay === before) {
    list.move(dmem.haas, dmem.voice, size);
  } else {
    list.setBuffers(dmem.haas, dmem.voice, stretched);
    list.emit(Opcode.ResampleHold, 0, (((size << 14) - 1) / ((stretched - 2) >> 1)) | 0, 0);
  }
  if (before !== 0) list.load(dmem.haas, buffer, align16(before));
  list.move(dmem.voice, dmem.haas + before, stretched);
}

// Original: AudioSynth_ApplyHaasEffect
/** The far side's share has been mixed aside. This delays it and adds it to its bus. */
function applyHaasEffect(core: Core, state: SampleState, synthesis: SynthesisState, size: number, side: number): void {
  const isLeft = side === HaasSide.Left;
  const { list, dmem } = core;
  const buffer = synthesis.buffers + SynthesisBuffer.Haas;
  const delay = isLeft ? state.haasLeftDelay : state.haasRightDelay;
  if (state.needsInit) {
    list.move(dmem.haas, dmem.voice, size);
    if (delay !== 0 || core.game.emitsEmptyClears) list.clear(dmem.haas, delay);
    list.move(dmem.voice, dmem.haas + delay, size);
  } else {
    continueHaasDelay(core, buffer, size, delay, isLeft ? synthesis.haasLeftDelay : synthesis.haasRightDelay);
  }
  synthesis.haasLeftDelay = isLeft ? delay : 0;
  synthesis.haasRightDelay = isLeft ? 0 : delay;
  if (delay !== 0) list.save(dmem.haas + size, buffer, align16(delay));
  list.add(dmem.haas, isLeft ? dmem.left : dmem.right, (size + 63) & ~63);
}

// Original: AudioSynth_ProcessEnvelope
export function panVoice(core: Core, state: SampleState, synthesis: SynthesisState, samples: number): void {
  const { list, dmem } = core;
  const surround = core.outputMode === SoundMode.Surround && core.game.hasSurround;
  if (surround) {
    state.left >>= 1;
    state.right >>= 1;
  }
  let left = (state.left << 4) & 0xffff;
  let right = (state.right << 4) & 0xffff;
  if (surround && state.surround !== NO_SURROUND) {
    applySurroundEffect(core, state, synthesis, 2 * samples);
    const front = state.surround <= 127 ? DEFAULT_PAN[state.surround] : 0;
    left = f32(left * front) | 0;
    right = f32(right * front) | 0;
  }

  const side = haasSide(state, synthesis);
  const flags = state.inversions | (synthesis.reverbSend & CROSSED ? EnvelopeFlag.SwapWet : 0);
  const leftBus = side === HaasSide.Left ? dmem.haas : dmem.left;
  const rightBus = side === HaasSide.Right ? dmem.haas : dmem.right;
  // Buses are named in units of 16 bytes, one to a byte.
  const buses = (leftBus << 20) | (rightBus << 12) | (dmem.wetLeft << 4) | (dmem.wetRight >> 4);
  if (state.useHaasEffect) list.clear(dmem.haas, SIDE_BYTES);
  rampTo(core, synthesis, left, right, state.reverbSend, samples >> 3);
  list.emit(Opcode.EnvelopeMix, dmem.voice >> 4, (samples << 8) | flags, buses);
  if (side !== HaasSide.Neither) applyHaasEffect(core, state, synthesis, 2 * samples, side);
}
