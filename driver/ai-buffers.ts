// Feeds the Audio Interface from three buffers in turn.

import type { Core } from "./core.js";
import { physical, s16 } from "./cpu.js";
import { dacPeriod } from "./timing.js";

const Register = { Address: 0x00, Length: 0x04, Status: 0x0c, DacRate: 0x10, BitRate: 0x14 } as const;
const STATUS_FULL = 1 << 31;

export const OUTPUT_BUFFERS = 3;
export const OUTPUT_BUFFER_BYTES = 0xb00;
export const FRAME_BYTES = 4;

/** Samples that should be left in the AI at a retrace. */
const CUSHION = 128;
const AI_PAGE = 0x2000;

export class AiBuffers {
  buffers = new Int32Array(OUTPUT_BUFFERS);
  /** In stereo samples. */
  lengths = new Int32Array(OUTPUT_BUFFERS);
  /** The buffer that this frame's task fills. */
  current = 0;
  lastEndedOnPage = false;
}

// Original: osAiSetFrequency
export function setSampleRate({ host, tv }: Core, sampleRate: number): void {
  const period = dacPeriod(tv, sampleRate);
  host.writeAi(Register.DacRate, period - 1);
  host.writeAi(Register.BitRate, Math.min(Math.trunc(period / 66) & 0xff, 16) - 1);
}

// Original: osAiSetNextBuffer
function queueBuffer({ host, output }: Core, index: number): void {
  const address = physical(output.buffers[index]);
  const size = output.lengths[index] * FRAME_BYTES;
  // The AI adds the carry out of a buffer's last address to the next buffer, so the driver takes it off beforehand.
  const compensation = output.lastEndedOnPage ? AI_PAGE : 0;
  // Deliberate: updated even if the queue is full, which puts the compensation on the wrong buffer.
  output.lastEndedOnPage = (address + size) % AI_PAGE === 0;
  if (host.readAi(Register.Status) & STATUS_FULL) return;
  host.writeAi(Register.Address, address - compensation);
  host.writeAi(Register.Length, size);
}

/** Queues the buffer made two tasks ago, and gives the samples that were still playing. */
export function rotateOutput(core: Core): number {
  const { output } = core;
  output.current = (output.current + 1) % OUTPUT_BUFFERS;
  const remaining = core.host.readAi(Register.Length) >>> 2;
  const ready = (output.current + 1) % OUTPUT_BUFFERS;
  if (output.lengths[ready] !== 0) queueBuffer(core, ready);
  return remaining;
}

/** Makes the next buffer longer when the AI is running low and shorter when it is not. */
export function sizeOutput({ output, timing }: Core, remaining: number): number {
  const wanted = s16(((timing.targetSamples - remaining + CUSHION) & ~15) + 16);
  output.lengths[output.current] = Math.min(Math.max(wanted, timing.minSamples), timing.maxSamples);
  return output.lengths[output.current];
}

// Original: AudioHeap_ClearCurrentAiBuffer (MM: AudioHeap_ClearAiBuffers)
export function silenceOutput({ output, memory }: Core, index: number, samples: number): void {
  output.lengths[index] = samples;
  memory.clear(output.buffers[index], OUTPUT_BUFFER_BYTES);
}
