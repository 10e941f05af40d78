import { expect, it } from "vitest";
import { withSharedBytes } from "../../src/pool/pool.js";

it("puts a large buffer in shared memory once, whatever views the tasks have of it", () => {
  const rom = new Uint8Array(1 << 20).fill(7, 16, 18);
  const small = Uint8Array.of(1);
  const [first, second] = [0, 1].map((id) => withSharedBytes({ id, cart: [rom], table: rom.subarray(15, 18), small }));
  expect(first.cart[0].buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(second.table.buffer).toBe(first.cart[0].buffer);
  expect([second.id, [...second.table], second.small]).toEqual([1, [0, 7, 7], small]);
});
