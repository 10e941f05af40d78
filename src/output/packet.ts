export const PacketKind = { samples: 0, end: 1, clear: 2 } as const;
export type PacketKind = (typeof PacketKind)[keyof typeof PacketKind];

const HEADER_WORDS = 4;
export const MAX_PACKET_FRAMES = 1024;

/** One message to the worklet, laid out the same in shared memory and on a port. Each side reuses one. */
export class Packet {
  readonly words = new Int32Array(HEADER_WORDS + MAX_PACKET_FRAMES);
  readonly samples = new Int16Array(this.words.buffer, 4 * HEADER_WORDS);
  private readonly rate = new Float64Array(this.words.buffer, 8, 1);

  get kind(): number {
    return this.words[0];
  }

  get frames(): number {
    return this.words[1];
  }

  get sampleRate(): number {
    return this.rate[0];
  }

  /** Words in use. */
  get length(): number {
    return HEADER_WORDS + this.frames;
  }

  setHeader(kind: PacketKind, frames = 0, sampleRate = 0): void {
    this.words[0] = kind;
    this.words[1] = frames;
    this.rate[0] = sampleRate;
  }
}
