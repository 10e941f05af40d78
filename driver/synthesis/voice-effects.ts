// What may be done to a voice, at the output rate and still in mono, before it is panned.

import { FilterMode, Opcode } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { f32 } from "../cpu.js";
import { DEFAULT_PAN, STEREO_PAN } from "../data/pan.js";
import { DriverFault } from "../fault.js";
import { useBuffer } from "../stale-memory.js";
import type { SampleState } from "../voices/voice.js";
import { SynthesisBuffer, type SynthesisState } from "./synthesis-state.js";

const UNITY_GAIN = 0x10;
const SURROUND_DELAY_BYTES = 0x100;

// Original: AudioSynth_UnkCmd3, AudioSynth_UnkCmd19
/** Modes 2 and 3 pass the voice through a command of the game's choosing. */
function distort({ list, dmem, game }: Core, sampleMode: number, size: number): void {
  const opcode = game.distortionOpcodes[sampleMode - 2];
  if (opcode === "crash")
    throw new DriverFault("bad-operand", `samplebook ${sampleMode} needs an RSP command that the microcode lacks`);
  if (opcode !== "none") list.emitPair(opcode, 0, size, dmem.voice, dmem.voice);
}

/** Adds the voice to a delayed copy of itself. */
function applyCombFilter({ list, dmem }: Core, state: SampleState, synthesis: SynthesisState, size: number): void {
  const { combFilterSize, combFilterGain } = state;
  const delayed = dmem.comb - combFilterSize;
  const buffer = synthesis.buffers + SynthesisBuffer.Comb;
  list.move(dmem.voice, dmem.comb, size);
  if (synthesis.combFilterNeedsInit) list.clear(delayed, combFilterSize);
  else list.load(delayed, buffer, combFilterSize);
  list.save(dmem.voice + size - combFilterSize, buffer, combFilterSize);
  list.mix(dmem.comb, delayed, size, combFilterGain);
  list.move(delayed, dmem.voice, size);
}

// Original: AudioSynth_HiLoGain
export function applyEffects(core: Core, state: SampleState, synthesis: SynthesisState, size: number): void {
  const { list, dmem } = core;
  if (state.sampleMode >= 2) distort(core, state.sampleMode, size);
  if (state.gain !== 0) list.emitPair(Opcode.Gain, Math.max(state.gain, UNITY_GAIN), size + 32, dmem.voice, 0);
  if (state.filter !== 0) {
    const mode = state.needsInit ? FilterMode.Init : FilterMode.Continue;
    list.filter(
      dmem.voice,
      size,
      state.filter,
      mode,
      useBuffer(core, synthesis, SynthesisBuffer.Filter, state.needsInit),
    );
  }
  const hasComb = state.combFilterSize !== 0 && state.combFilterGain !== 0;
  if (hasComb) applyCombFilter(core, state, synthesis, size);
  synthesis.combFilterNeedsInit = !hasComb;
}

// Original: AudioSynth_ApplySurroundEffect (MM only)
/** Mixes a delayed copy into both sides in opposite phase, which a decoder sends to the rear. */
export function applySurroundEffect(core: Core, state: SampleState, synthesis: SynthesisState, size: number): void {
  const { list, dmem } = core;
  const buffer = useBuffer(core, synthesis, SynthesisBuffer.Surround, state.needsInit, SURROUND_DELAY_BYTES);
  list.move(dmem.voice, dmem.haas, size);
  if (state.needsInit) {
    list.clear(dmem.surround, SURROUND_DELAY_BYTES);
    synthesis.surroundGain = 0;
  } else {
    const dry = synthesis.surroundGain;
    const wet = (dry * synthesis.reverbSend) >> 7;
    list.load(dmem.surround, buffer, SURROUND_DELAY_BYTES);
    list.mix(dmem.surround, dmem.left, size, dry);
    list.mix(dmem.surround, dmem.right, size, ~dry);
    list.mix(dmem.surround, dmem.wetLeft, size, wet);
    list.mix(dmem.surround, dmem.wetRight, size, ~wet);
  }
  list.save(dmem.surround + size, buffer, SURROUND_DELAY_BYTES);
  list.move(dmem.haas, dmem.voice, size);

  // Deliberate: a position above 127 reads back into the table before.
  const rear = state.surround <= 127 ? DEFAULT_PAN[127 - state.surround] : STEREO_PAN[255 - state.surround];
  const gain = f32(f32(Math.min((state.left + state.right) / 0x2000, 1) * rear) * 0x7fff);
  synthesis.surroundGain = (f32(gain + synthesis.surroundGain) / 2) | 0;
}
