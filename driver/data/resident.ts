import { type Memory, pointerTo } from "../cpu.js";
import { WAVE_SAMPLES, WAVES } from "./waves.js";

const BASE = pointerTo(0x10000);

/** Pointers to what the game keeps outside the heap. The waves and the code book are where captures have them. */
export const Resident = {
  Waves: BASE,
  AlternateBook: BASE + 0x8000,
  DefaultEnvelope: BASE + 0x8800,
  DefaultVelocities: BASE + 0x8810,
  DefaultGates: BASE + 0x8820,
  /** A tuned sample for each instrument from 0xC0, which plays a reverb's buffer. */
  ReverbInstruments: BASE + 0x8900,
  /** Their sample and loop headers. */
  ReverbSamples: BASE + 0x8b00,
  /** What Majora's Mask tells each channel of its sound effects. */
  SfxStates: BASE + 0x9000,
  Noise: BASE + 0x10000,
  End: BASE + 0x40000,
} as const;

/** Each wave is stored with 1, 2, 4 and 8 cycles in its 64 samples. */
const HARMONICS = 4;
const HARMONIC_BYTES = 2 * WAVE_SAMPLES;

const DEFAULT_ENVELOPE = [1, 32000, 1000, 32000, -1, 0, 0, 0];
const DEFAULT_VELOCITIES = [12, 25, 38, 51, 57, 64, 71, 76, 83, 89, 96, 102, 109, 115, 121, 127];
const DEFAULT_GATES = [229, 203, 177, 151, 139, 126, 113, 100, 87, 74, 61, 48, 36, 23, 10, 0];

export function wavePointer(wave: number, harmonic: number): number {
  return Resident.Waves + (wave * HARMONICS + harmonic) * HARMONIC_BYTES;
}

export function placeResidentData(memory: Memory): void {
  for (const [wave, samples] of WAVES.entries()) {
    for (let harmonic = 0; harmonic < HARMONICS; harmonic++) {
      for (let i = 0; i < WAVE_SAMPLES; i++) {
        memory.set16(wavePointer(wave, harmonic) + 2 * i, samples[(i << harmonic) % WAVE_SAMPLES]);
      }
    }
  }
  for (let row = 4; row < 8; row++) memory.set16(Resident.AlternateBook + 16 * row + 6, 500);
  for (const [i, value] of DEFAULT_ENVELOPE.entries()) memory.set16(Resident.DefaultEnvelope + 2 * i, value);
  for (let i = 0; i < 16; i++) {
    memory.set8(Resident.DefaultVelocities + i, DEFAULT_VELOCITIES[i]);
    memory.set8(Resident.DefaultGates + i, DEFAULT_GATES[i]);
  }
}

/** The game plays its own program as noise. We cannot ship that, so random samples stand in. */
export function placeNoise(memory: Memory): void {
  let state = 1;
  for (let pointer = Resident.Noise; pointer < Resident.End; pointer += 2) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    memory.set16(pointer, state >> 17);
  }
}
