import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Cartridge, transferCycles } from "../../harness/cartridge.js";
import { readRdram } from "../../harness/rdram.js";
import { RSP_CLOCK } from "../../rsp/rsp.js";

describe("a cartridge", () => {
  it("reads as its regions laid in order over zeros, and drops what passes the end of RDRAM", () => {
    const region = fc.record({ address: fc.nat(60), bytes: fc.uint8Array({ maxLength: 40 }) });
    fc.assert(
      fc.property(
        fc.array(region, { maxLength: 4 }),
        fc.nat(100),
        fc.nat(70),
        fc.nat(80),
        fc.constantFrom("big-endian", "host-words"),
        (regions, from, to, size, layout) => {
          const flat = new Uint8Array(200);
          for (const { address, bytes } of regions) flat.set(bytes, address);
          const expected = new Uint8Array(200).fill(0xaa);
          expected.set(flat.subarray(from, from + size), to);
          const ram = new Uint8Array(64).fill(0xaa);
          new Cartridge(regions, { bytes: ram, layout }).transfer(from, to, size);
          expect(readRdram({ bytes: ram, layout }, 0, 64)).toEqual(expected.subarray(0, 64));
        },
      ),
    );
  });

  it("moves about 5.3 MB a second", () => {
    expect(RSP_CLOCK / transferCycles(0, 1e6)).toBeCloseTo(5.3, 1);
  });

  it("charges for each page that a transfer touches", () => {
    expect(transferCycles(0x1f0, 32) - transferCycles(0x100, 32)).toBe(79);
  });
});
