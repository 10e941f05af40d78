import { checkedRate } from "../../common/resample/resampler.js";
import { MAX_PACKET_FRAMES, Packet, PacketKind, PacketRing } from "./sink-protocol.js";

/** The host's side of the sink, free of browser APIs: cuts sound into packets, for a ring or else a port. */
export class SinkSender {
  /** Stereo frames handed on. */
  sentFrames = 0;
  /** Frames that found the ring full, because the device is not running. */
  refusedFrames = 0;
  private readonly packet = new Packet();
  private readonly ring: PacketRing | undefined;

  constructor(
    private readonly post: (words: Int32Array<ArrayBuffer>) => void,
    ring?: SharedArrayBuffer,
  ) {
    this.ring = ring && new PacketRing(ring);
  }

  push(samples: Int16Array, frames: number, sampleRate: number): void {
    checkedRate(sampleRate);
    if (!Number.isInteger(frames) || frames < 0 || 2 * frames > samples.length) {
      throw new RangeError(`${samples.length} samples do not hold ${frames} stereo frames`);
    }
    const { packet } = this;
    for (let start = 0; start < frames; start += MAX_PACKET_FRAMES) {
      const count = Math.min(MAX_PACKET_FRAMES, frames - start);
      packet.setHeader(PacketKind.samples, count, sampleRate);
      for (let index = 0; index < 2 * count; index++) packet.samples[index] = samples[2 * start + index];
      if (!this.ring) this.postPacket();
      if (!this.ring || this.ring.write(packet)) this.sentFrames += count;
      else this.refusedFrames += count;
    }
  }

  /** A signal must not be lost, so it takes the port when the ring is full. */
  signal(kind: PacketKind): void {
    this.packet.setHeader(kind);
    if (!this.ring?.write(this.packet)) this.postPacket();
  }

  private postPacket(): void {
    this.post(this.packet.words.slice(0, this.packet.length));
  }
}
