import { Opcode } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { align16 } from "../cpu.js";
import { placeNoise, Resident } from "../data/resident.js";
import { WAVE_SAMPLES } from "../data/waves.js";
import type { SampleState } from "../voices/voice.js";
import type { SynthesisState } from "./synthesis-state.js";

const WAVE_BYTES = 2 * WAVE_SAMPLES;

/** The noise is placed on first use, since few sequences ask for it. */
export function noisePointer(core: Core): number {
  if (!core.noisePlaced) placeNoise(core.memory);
  core.noisePlaced = true;
  return Resident.Noise + core.noiseOffset;
}

// Original: AudioSynth_LoadWaveSamples
/** Lays out `samples` of a built-in wave in DMEM, and gives the address of the first. */
export function loadWave(core: Core, state: SampleState, synthesis: SynthesisState, samples: number): number {
  const { list, dmem } = core;
  let { position } = synthesis;
  if (state.sampleMode !== 0) {
    list.load(dmem.decoded, noisePointer(core), align16(2 * samples));
    core.noiseOffset += 4 * samples;
  } else {
    list.load(dmem.decoded, state.source, WAVE_BYTES);
    // The next harmonic has cycles half as long, so the same phase is at half the position.
    position = ((position << (state.harmonicChange & 3)) >> (state.harmonicChange >> 2)) & (WAVE_SAMPLES - 1);
    const copies = (position + samples - 1) >> 6;
    if (copies > 0) list.emitPair(Opcode.Duplicate, copies, dmem.decoded, dmem.decoded + WAVE_BYTES, WAVE_BYTES);
  }
  synthesis.position = (position + samples) | 0;
  return dmem.decoded + 2 * position;
}
