import { crc32 } from "node:zlib";
import { FRAME_CLOCKS } from "../../ai/timing.js";
import { readSnapshot, writeSnapshot } from "../../harness/snapshot/container.js";
import { AudioInterface } from "../../src/library/ai.js";
import { Driver } from "../../src/library/driver.js";
import { Rsp } from "../../src/library/rsp.js";
import { fixtureCapture } from "../support/captures.js";

export const LAYOUTS = ["big-endian", "host-words"];

export const setupOf = (name) => fixtureCapture(name).scenario;

/** Starts part of the way into its buffer, as in a WebAssembly memory. */
export const hostRdram = (layout, size = 8 << 20) => ({ bytes: new Uint8Array(size + 8).subarray(8), layout });

export function bigEndian({ bytes, layout }, address = 0, size = bytes.length) {
  const copy = Buffer.from(bytes.subarray(address, address + size));
  return layout === "host-words" ? copy.swap32() : copy;
}

/** A CRC of what the DAC played in each of the next frames. */
export const play = (audio, frames) => Array.from({ length: frames }, () => crc32(audio.runFrame()));

/** The three entries wired together by a host. It looks like a subsystem to `play`. */
export function wired(setup, layout = "big-endian") {
  const rdram = hostRdram(layout);
  let played = [];
  const onSamples = (samples, frames) => played.push(...samples.subarray(0, 2 * frames));
  const ai = new AudioInterface({ rdram, tv: setup.tv, onSamples });
  const rsp = new Rsp({ rdram });
  const driver = new Driver(setup, { rdram, ai });
  const host = {
    rdram,
    ai,
    rsp,
    driver,
    /** Of the last task's output, as in a capture. */
    samplesCrc: undefined,
    runFrame() {
      played = [];
      const task = driver.runFrame();
      ai.advance(FRAME_CLOCKS[setup.tv]);
      if (task) rsp.run(task.listAddress, task.commandCount);
      host.samplesCrc = task && crc32(bigEndian(rdram, task.outputAddress, 4 * task.outputFrames).swap16());
      return Int16Array.from(played);
    },
  };
  return host;
}

/** The same bytes with a checksum that fits them. */
export function resealed(snapshot) {
  const bytes = Buffer.from(snapshot);
  if (bytes.length >= 12) bytes.writeUInt32BE(crc32(bytes.subarray(12)), 8);
  return bytes;
}

/** A well-formed snapshot whose contents `change` has altered. */
export function forged(part, snapshot, change) {
  const contents = readSnapshot(part, snapshot);
  change(contents);
  return writeSnapshot(part, contents);
}
