import { describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { MICROCODES } from "../../rsp/microcodes/index.js";
import { Rsp } from "../../src/library/rsp.js";
import { bench, command, DUMP, framed, LIST, listBytes, MEMORY_BYTES, noise, RIGS } from "./support.js";

const DATA = 0x5000;
const TEXT = 0x6000;

// Zelda's two microcodes move different amounts for this, and the others move it elsewhere.
const commands = [command("Move", { in: 0x400, out: 0x800, bytes: 6 })];

const SIGNATURES = {
  oot: { 0: 1, 16: 0x1f681230 },
  "mm-us": { 0: 1, 16: 0x1f801250 },
  abi1: { 0: 1, 40: 0x1e24138c, 48: 0xf0000f00 },
  naudio: { 0: 0x10ec139c, 16: 0x127c },
};

function dataWith(words, size = 64) {
  const data = Buffer.alloc(size);
  for (const [offset, word] of Object.entries(words)) data.writeUInt32BE(word, Number(offset));
  return data;
}

/** Sets the last four bytes so that the whole has this CRC. The tests hold no real microcode. */
function withCrc(bytes, crc) {
  let state = ~crc;
  for (let bit = 0; bit < 32; bit++) state = state < 0 ? ((state ^ 0xedb88320) << 1) | 1 : state << 1;
  bytes.writeInt32LE(state ^ ~crc32(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
}

function knownBuild(microcode) {
  const { text, data } = MICROCODES[microcode].build;
  return {
    text: withCrc(noise(2).subarray(0, text.bytes), text.crc),
    data: withCrc(dataWith(SIGNATURES[microcode], data.bytes), data.crc),
  };
}

function host(layout, microcode, changes = {}) {
  const {
    type = 2,
    dataAddress = DATA,
    data = dataWith(SIGNATURES[microcode]),
    textAddress = TEXT,
    text = [],
  } = changes;
  const list = listBytes(framed(commands, RIGS[microcode]));
  const bytes = Buffer.concat([noise(1)], MEMORY_BYTES);
  bytes.set(list, LIST);
  bytes.set(data, DATA);
  bytes.set(text, TEXT);
  const dmem = Buffer.alloc(0x1000);
  dmem.writeUInt32BE(type, 0xfc0);
  dmem.writeUInt32BE(0x80000000 + textAddress, 0xfd0);
  dmem.writeUInt32BE(0x80000000 + dataAddress, 0xfd8);
  dmem.writeUInt32BE(0x80000000 + LIST, 0xff0);
  dmem.writeUInt32BE(list.length, 0xff4);
  const flip = (memory) => (layout === "host-words" ? memory.swap32() : memory);
  const rsp = new Rsp({ rdram: { bytes: flip(bytes), layout } });
  return { rsp, dmem: flip(dmem), bytes, bigEndian: () => flip(Buffer.from(bytes)) };
}

const changed = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);

describe.each(["big-endian", "host-words"])("an OSTask in %s memory", (layout) => {
  const small = () => ({ bytes: new Uint8Array(MEMORY_BYTES), layout });

  it.each([
    ...Object.keys(SIGNATURES).map((microcode) => [microcode, "it has that signature and blank text", {}]),
    ["abi1", "the task names no text", { textAddress: 0 }],
    ["naudio", "the text lies past the end of memory", { textAddress: 0xf00000 }],
    ["abi1", "the text and data are the known build's", knownBuild("abi1")],
    ["naudio", "the text and data are the known build's", knownBuild("naudio")],
    ["oot", "it has that signature and any text", { text: noise(2).subarray(0, 0x1000) }],
  ])("runs on %s when %s", (microcode, _why, changes) => {
    const { rsp, dmem, bigEndian } = host(layout, microcode, changes);
    const expected = bench({ microcode, rdram: small() })(commands);
    expect(rsp.runTask(dmem)).toBe(expected.cycles);
    expect(bigEndian().subarray(DUMP, LIST)).toEqual(expected.dmem);
  });

  it.each([
    ["a graphics task", "oot", { type: 1 }],
    ["the microcode of Yoshi's Story", "oot", { data: dataWith({ 0: 1, 16: 0x1f08122c }) }],
    ["data that does not start with 1", "oot", { data: dataWith({ 16: 0x1f681230 }) }],
    ["data past the end of memory", "oot", { dataAddress: 0xfffff0 }],
    ["the microcode of GoldenEye", "abi1", { data: dataWith({ ...SIGNATURES.abi1, 40: 0x1dc8138c }) }],
    ["the microcode of Blast Corps", "abi1", { data: dataWith({ ...SIGNATURES.abi1, 40: 0x1e3c1390 }) }],
    ["the microcode of Banjo-Kazooie", "naudio", { data: dataWith({ ...SIGNATURES.naudio, 16: 0x1280 }) }],
    ["the microcode of Perfect Dark", "naudio", { data: dataWith({ ...SIGNATURES.naudio, 16: 0x1ae8143c }) }],
    ...["abi1", "naudio"].flatMap((microcode) => {
      const { text, data } = knownBuild(microcode);
      return [
        [`another build of ${microcode}`, microcode, { data, text: changed(text, text.length - 1) }],
        [`${microcode} with other resampler taps`, microcode, { text, data: changed(data, 0x100) }],
      ];
    }),
  ])("declines %s and touches nothing", (_name, microcode, changes) => {
    const { rsp, dmem, bytes } = host(layout, microcode, changes);
    const before = Buffer.concat([dmem, bytes]);
    expect(rsp.runTask(dmem)).toBeUndefined();
    expect(Buffer.concat([dmem, bytes]).equals(before)).toBe(true);
  });

  it("notices when the game replaces the text between tasks", () => {
    const { rsp, dmem, bytes } = host(layout, "abi1", knownBuild("abi1"));
    const accepted = [0, 1, 1].map((change) => {
      bytes[TEXT + 0x500] ^= change;
      return rsp.runTask(dmem) !== undefined;
    });
    expect(accepted).toEqual([true, false, true]);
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
