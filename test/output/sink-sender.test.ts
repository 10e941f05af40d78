import fc from "fast-check";
import { expect, it } from "vitest";
import { checksumSamples, createRingBuffer, PacketKind } from "../../src/output/sink-protocol.js";
import { SinkReceiver } from "../../src/output/sink-receiver.js";
import { SinkSender } from "../../src/output/sink-sender.js";

const sound = Int16Array.from({ length: 60_000 }, (_, i) => Math.imul(i, 40503) >> 3);

function connect(ring?: SharedArrayBuffer) {
  const receiver = new SinkReceiver(8000, { ring });
  const sender = new SinkSender((words) => receiver.receive(words), ring);
  return { sender, receiver, pull: () => receiver.pull(new Float32Array(128), new Float32Array(128)) };
}

it.each([true, false])("delivers exactly what was pushed (shared memory: %s)", (shared) => {
  fc.assert(
    fc.property(fc.array(fc.nat(3000), { maxLength: 10 }), (sizes) => {
      const ring = shared ? createRingBuffer(4000) : undefined;
      // Start the counters just short of their wrap.
      if (ring) new Int32Array(ring).fill(2 ** 31 - 500, 0, 2);
      const { sender, receiver, pull } = connect(ring);
      for (const frames of sizes) {
        sender.push(sound.subarray(2 * sender.sentFrames), frames, 32006.45);
        pull();
      }
      const total = sizes.reduce((sum, frames) => sum + frames, 0);
      expect(receiver.stats).toMatchObject({ receivedFrames: total, checksum: checksumSamples(sound, total) });
    }),
    { numRuns: 20 },
  );
});

it("counts the frames that a full ring refuses, and still delivers a signal after the rest", () => {
  const { sender, receiver } = connect(createRingBuffer(1024));
  sender.push(sound, 1020, 32000);
  sender.push(sound, 10, 32000);
  sender.signal(PacketKind.clear);
  expect(sender.refusedFrames).toBe(10);
  expect(receiver.stats).toMatchObject({ receivedFrames: 1020, bufferedMs: 0 });
});

it("has a checksum that notices swapped channels", () => {
  expect(checksumSamples(Int16Array.of(1, -2), 1)).not.toBe(checksumSamples(Int16Array.of(-2, 1), 1));
});

it("refuses bad arguments on the host's thread, where they can be seen", () => {
  const { sender } = connect();
  expect(() => sender.push(sound, 1, 0)).toThrow(/sample rate/);
  expect(() => sender.push(new Int16Array(4), 4, 32000)).toThrow("4 samples do not hold 4 stereo frames");
});
