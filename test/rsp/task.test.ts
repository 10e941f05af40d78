import { describe, expect, it } from "vitest";
import { Rsp } from "../../src/library/rsp.js";
import { bench, command, DUMP, framed, LIST, listBytes, MEMORY_BYTES, noise } from "./support.js";

const DATA = 0x5000;

// The two microcodes move different amounts for this.
const commands = [command("Move", { in: 0x400, out: 0x800, bytes: 6 })];

function host(layout, { type = 2, data = DATA, first = 1, signature = 0x1f681230 } = {}) {
  const list = listBytes(framed(commands));
  const bytes = Buffer.concat([noise(1)], MEMORY_BYTES);
  bytes.set(list, LIST);
  bytes.writeUInt32BE(first, DATA);
  bytes.writeUInt32BE(signature, DATA + 16);
  const dmem = Buffer.alloc(0x1000);
  dmem.writeUInt32BE(type, 0xfc0);
  dmem.writeUInt32BE(0x80000000 + data, 0xfd8);
  dmem.writeUInt32BE(0x80000000 + LIST, 0xff0);
  dmem.writeUInt32BE(list.length, 0xff4);
  const flip = (memory) => (layout === "host-words" ? memory.swap32() : memory);
  const rsp = new Rsp({ rdram: { bytes: flip(bytes), layout } });
  return { rsp, dmem: flip(dmem), bytes, bigEndian: () => flip(Buffer.from(bytes)) };
}

describe.each(["big-endian", "host-words"])("an OSTask in %s memory", (layout) => {
  it.each([
    ["oot", 0x1f681230],
    ["mm-us", 0x1f801250],
  ])("runs on %s when it has that signature", (microcode, signature) => {
    const { rsp, dmem, bigEndian } = host(layout, { signature });
    const expected = bench({ microcode })(commands);
    expect(rsp.runTask(dmem)).toBe(expected.cycles);
    expect(bigEndian().subarray(DUMP, LIST)).toEqual(expected.dmem);
  });

  it.each([
    ["a graphics task", { type: 1 }],
    ["another audio microcode", { signature: 0x1f08122c }],
    ["data that does not start with 1", { first: 0 }],
    ["data past the end of memory", { data: 0xfffff0 }],
  ])("declines %s and touches nothing", (_name, changes) => {
    const { rsp, dmem, bytes } = host(layout, changes);
    const before = Buffer.concat([dmem, bytes]);
    expect(rsp.runTask(dmem)).toBeUndefined();
    expect(Buffer.concat([dmem, bytes]).equals(before)).toBe(true);
  });
});

it("refuses a DMEM that is too short", () => {
  expect(() => new Rsp().runTask(new Uint8Array(64))).toThrow("DMEM has 4096 bytes, not 64");
});

it.each([
  [() => new Rsp({ microcode: "sm64" }), /microcode .*naudio, not "sm64"/],
  [() => new Rsp({ rdram: { bytes: new Uint8Array(8), layout: "little" } }), /rdram.layout/],
  [() => new Rsp({ rdram: { bytes: new Uint32Array(8), layout: "host-words" } }), /Uint8Array/],
  [() => new Rsp().run(LIST, -1), /commandCount/],
  [() => new Rsp().run(LIST, 3, new Uint32Array(2)), /commandCount/],
])("refuses misuse %#", (action, message) => {
  expect(action).toThrow(message);
});
