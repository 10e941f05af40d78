import { CushionedOutput } from "./cushioned-output.js";
import {
  checksumSamples,
  EMPTY_CHECKSUM,
  Packet,
  PacketKind,
  PacketRing,
  type ProcessorOptions,
  type SinkStats,
} from "./sink-protocol.js";

/** All that the worklet does, free of browser APIs. */
export class SinkReceiver {
  private readonly output: CushionedOutput;
  private readonly ring: PacketRing | undefined;
  private readonly packet = new Packet();
  private receivedFrames = 0;
  private checksum = EMPTY_CHECKSUM;

  constructor(deviceRate: number, options: ProcessorOptions) {
    this.output = new CushionedOutput(deviceRate, options);
    this.ring = options.ring && new PacketRing(options.ring);
  }

  get stats(): SinkStats {
    return { ...this.output.stats, receivedFrames: this.receivedFrames, checksum: this.checksum };
  }

  /** What is in the ring was sent earlier, so it goes first. */
  receive(words: Int32Array): void {
    this.drainRing();
    this.packet.words.set(words);
    this.handlePacket();
  }

  pull(left: Float32Array, right: Float32Array): void {
    this.drainRing();
    this.output.pull(left, right);
  }

  private drainRing(): void {
    while (this.ring?.read(this.packet)) this.handlePacket();
  }

  private handlePacket(): void {
    const { kind, samples, frames, sampleRate } = this.packet;
    if (kind === PacketKind.end) this.output.end();
    else if (kind === PacketKind.clear) this.output.clear();
    else {
      this.receivedFrames += frames;
      this.checksum = checksumSamples(samples, frames, this.checksum);
      this.output.push(samples, frames, sampleRate);
    }
  }
}
