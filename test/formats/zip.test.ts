import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { viewOf } from "../../common/bytes.js";
import { readZip, writeZip } from "../../src/formats/zip.js";
import { zip } from "../support/archives.js";
import { FUZZ, mutated, unlessRefused } from "../support/fuzz.js";

const DATA = Uint8Array.from({ length: 300 }, (_, i) => i % 7);
const names = (archive) => readZip(archive).map(({ name }) => name);

/** A one-member archive whose directory entry is then edited. */
function withEntry(edit, data = DATA, options = {}) {
  const archive = zip({ abc: data }, options);
  edit(viewOf(archive.subarray(Buffer.from(archive).lastIndexOf("PK\x01\x02"))), archive);
  return archive;
}

describe("readZip", () => {
  it.each([0, 6])("reads members at compression level %i", (level) => {
    expect(readZip(zip({ a: DATA }, { level }))[0].read()).toEqual(DATA);
  });

  it("reads what writeZip wrote, empty members too", () => {
    const members = readZip(writeZip({ é: DATA, empty: new Uint8Array() }));
    expect(members.map((member) => [member.name, member.read()])).toEqual([
      ["é", DATA],
      ["empty", new Uint8Array()],
    ]);
  });

  it("leaves out folders and macOS shadow files, and turns backslashes", () => {
    expect(names(zip({ "f/": "", "__MACOSX/f/._a.seq": "x", "._a.seq": "x", "f\\a.seq": "x" }))).toEqual(["f/a.seq"]);
  });

  it("reads names in code page 437", () => {
    expect(names(withEntry((entry) => entry.setUint8(47, 0x82)))).toEqual(["aéc"]);
  });

  it("reads Zip64 records, which some tools always write", () => {
    const archive = Buffer.from(
      "504b03042d000000000000002100ac2a93d8ffffffffffffffff01001400610100100002000000000000000200000000000000" +
        "6869504b01022d002d000000000000002100ac2a93d8ffffffffffffffff010014000000000000000000000000000000" +
        "610100100002000000000000000200000000000000" +
        "504b06062c000000000000002d002d000000000000000000010000000000000001000000000000004300000000000000" +
        "3500000000000000504b060700000000780000000000000001000000504b050600000000ffffffffffffffffffffffff0000",
      "hex",
    );
    expect(Buffer.from(readZip(archive)[0].read()).toString()).toBe("hi");
  });

  it("refuses at once an archive that says it unpacks to gigabytes", () => {
    expect(() => readZip(withEntry((entry) => entry.setUint32(24, 0xf0000000, true)))).toThrow(/past the limit/);
  });

  it("stops unpacking a member that is larger than it says", () => {
    const [member] = readZip(withEntry((entry) => entry.setUint32(24, 10, true), new Uint8Array(1 << 20)));
    expect(member.read).toThrow(/size or CRC is wrong/);
  });

  it.each([
    ["a changed byte", (_, archive) => archive.fill(9, 40, 41), /at offset 0x21, expected the data of "abc"/],
    ["a password", (entry) => entry.setUint16(8, 1, true), /password/],
    ["LZMA", (entry) => entry.setUint16(10, 14, true), /method 14/],
  ])("names %s", (_, edit, message) => {
    expect(readZip(withEntry(edit, DATA, { level: 0 }))[0].read).toThrow(message);
  });

  it("says that a file is cut short, or is no zip", () => {
    expect(() => readZip(zip({ a: DATA }).subarray(0, 50))).toThrow(/at offset 0x32.*cut short/);
    expect(() => readZip(DATA)).toThrow(/expected a zip archive/);
  });

  it("reads or refuses any damaged archive", async () => {
    const read = async (bytes) => void (await unlessRefused(() => readZip(bytes).map((member) => member.read())));
    await fc.assert(fc.asyncProperty(mutated(zip({ a: DATA, b: "text" })), read), FUZZ);
  });
});
