import { Ai } from "../../ai/audio-interface.js";
import type { AiOptions, SampleSource } from "../../ai/options.js";

export const PERIOD = 1521;
export const BUSY = 0x40000000;
export const FULL = 0x80000001;

/** Memory in which each frame names its own address: left is the frame's index, right its complement. */
export function numberedMemory() {
  const view = new DataView(new ArrayBuffer(0x10000));
  for (let frame = 0; frame < 0x4000; frame++) {
    view.setInt16(4 * frame, frame);
    view.setInt16(4 * frame + 2, ~frame);
  }
  return new Uint8Array(view.buffer);
}

export const framesAt = (address: number, count: number) => Array.from({ length: count }, (_, i) => address / 4 + i);

/** A running AI that records all it does. */
export function rig(options: Partial<AiOptions> = {}) {
  const bytes = numberedMemory();
  const played: { left: number; right: number; source: SampleSource }[] = [];
  const interrupts: number[] = [];
  const underruns: number[] = [];
  const ai: Ai = new Ai({
    memory: { bytes, layout: "big-endian" },
    onSamples(samples, frames, source) {
      for (let i = 0; i < frames; i++) played.push({ left: samples[2 * i], right: samples[2 * i + 1], source });
    },
    onInterrupt: (raised) => raised && interrupts.push(ai.clock),
    onUnderrun: () => underruns.push(ai.clock),
    ...options,
  });
  ai.write("DACRATE", PERIOD - 1);
  ai.write("CONTROL", 1);
  return {
    ai,
    bytes,
    played,
    interrupts,
    underruns,
    queue(address: number, length: number) {
      ai.write("DRAM_ADDR", address);
      ai.write("LEN", length);
    },
    tick: (ticks: number) => ai.advance(ticks * PERIOD),
    heard: () => played.filter((frame) => frame.source === "buffer").map((frame) => frame.left),
    queueBits: () => (ai.read("STATUS") & (BUSY | FULL)) >>> 0,
  };
}
