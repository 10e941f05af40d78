import fc from "fast-check";
import { expect } from "vitest";

// Properties are seeded so that a failure repeats. FC_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 64) });

const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** Vitest takes seconds to compare a long recording element by element. Any difference is still left for it to judge. */
function sameBytes(a, b) {
  const isSame =
    ArrayBuffer.isView(a) && a.constructor === b?.constructor && Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
  return isSame || undefined;
}

// Test files share a worker, and this file runs before each of them.
if (!globalThis.comparesBytes) expect.addEqualityTesters([sameBytes]);
globalThis.comparesBytes = true;
