import { FRAME_BYTES } from "./registers.js";

/** RDRAM as its owner keeps it. In `host-words`, the byte at address A is `bytes[A ^ 3]`. */
export interface AiMemory {
  bytes: Uint8Array;
  layout: "big-endian" | "host-words";
}

/** Reads stereo frames from the host's memory in place. */
export class FrameReader {
  private viewed: Uint8Array | undefined;
  private view: DataView = new DataView(new ArrayBuffer(0));

  constructor(private readonly memory: AiMemory) {
    if (memory.layout !== "big-endian" && memory.layout !== "host-words") {
      throw new RangeError(`The memory layout is "big-endian" or "host-words", not "${memory.layout}"`);
    }
  }

  /** Fills the start of `out` with interleaved frames. Addresses past the end of memory read as zero. */
  read(address: number, frames: number, out: Int16Array): void {
    const view = this.currentView();
    const littleEndian = this.memory.layout === "host-words";
    const present = Math.max(0, Math.min(frames, (view.byteLength - address) >> 2));
    for (let frame = 0; frame < present; frame++) {
      const word = view.getInt32(address + frame * FRAME_BYTES, littleEndian);
      out[2 * frame] = word >> 16;
      out[2 * frame + 1] = word;
    }
    if (present < frames) out.fill(0, 2 * present, 2 * frames);
  }

  /** A host replaces `bytes` when its WebAssembly memory grows. */
  private currentView(): DataView {
    const { bytes } = this.memory;
    if (bytes !== this.viewed) {
      this.viewed = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    }
    return this.view;
  }
}
