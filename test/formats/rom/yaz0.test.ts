import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeYaz0 } from "../../../src/formats/rom/yaz0.js";
import { FUZZ, mutated, unlessRefused } from "../../support/fuzz.js";
import { words, yaz0 } from "../../support/roms.js";

const packed = (size, ...body) => Uint8Array.of(...Buffer.from("Yaz0"), ...words(size, 0, 0), ...body);

describe("decodeYaz0", () => {
  it("reads literals, and short and long copies that overlap", () => {
    const bytes = decodeYaz0(packed(26, 0b1100_0000, 0x61, 0x62, 0x30, 0x01, 0x00, 0x00, 0x01));
    expect(Buffer.from(bytes).toString()).toBe(`abababa${"a".repeat(19)}`);
  });

  it("refuses at once a header that claims 4 GB", () => {
    expect(() => decodeYaz0(packed(0xffffffff, 0xff, 1))).toThrow(/at offset 0x4.*limit.*not 4294967295/);
  });

  it("names a copy from before the start, and data that ends early", () => {
    expect(() => decodeYaz0(packed(9, 0x80, 1, 0x10, 0x05))).toThrow(/at offset 0x12.*at most 1 bytes back, not 6/);
    expect(() => decodeYaz0(packed(9, 0xff, 1))).toThrow(/at offset 0x12, expected a literal byte/);
  });

  it("reads or refuses any damaged data", async () => {
    const good = yaz0(Uint8Array.from({ length: 400 }, (_, i) => Math.floor(Math.sqrt(i))));
    await fc.assert(
      fc.asyncProperty(mutated(good), async (bytes) => void (await unlessRefused(() => decodeYaz0(bytes)))),
      FUZZ,
    );
  });
});
