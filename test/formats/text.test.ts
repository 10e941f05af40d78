import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { quote } from "../../common/text.js";
import { decodeText } from "../../src/formats/text.js";

const TEXT = "Pokémon – ゼルダ\n0x03\nbgm\n";
const utf16le = (text) => Buffer.from(text, "utf16le");
const utf32le = (text) => new Uint8Array(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

describe("decodeText", () => {
  it.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["UTF-16LE with a mark", utf16le(`\ufeff${TEXT}`)],
    ["UTF-16BE with a mark", utf16le(`\ufeff${TEXT}`).swap16()],
    ["UTF-16LE without one", utf16le(TEXT)],
    ["UTF-16BE without one", utf16le(TEXT).swap16()],
    ["UTF-32 with a mark", utf32le(`\ufeff${TEXT}`)],
    ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
    ["line ends converted twice", Buffer.from(TEXT.replaceAll("\n", "\r\r\n"))],
    ["a DOS end-of-file byte", Buffer.from(`${TEXT}\x1a`)],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes)).toBe(TEXT);
  });

  it("reads windows-1252, even where the bytes are also valid Shift JIS", () => {
    expect(decodeText(Buffer.from("Pok\xe9mon \x96 Link\x92s", "latin1"))).toBe("Pokémon – Link’s");
    expect(decodeText(Buffer.from("Pok\xe9mon", "latin1"))).toBe("Pokémon");
  });

  it("loses only a stray byte from UTF-8", () => {
    expect(decodeText(Uint8Array.of(...Buffer.from("Café"), 0x96))).toBe("Café\ufffd");
  });

  it("reads Shift JIS", () => {
    expect(decodeText(Buffer.from("835b838b835f82cc936090e0", "hex"))).toBe("ゼルダの伝説");
  });

  it("does not take a closing zero for UTF-16", () => {
    expect(decodeText(Buffer.from("Bass1\0"))).toBe("Bass1");
  });

  it("turns any bytes into text without carriage returns", () => {
    const marks = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xff, 0xfe, 0, 0], [0xef, 0xbb, 0xbf]);
    fc.assert(
      fc.property(marks, fc.uint8Array(), (mark, rest) => !decodeText(Uint8Array.of(...mark, ...rest)).includes("\r")),
    );
  });
});

it("quotes text short, on one line and without terminal escapes", () => {
  expect(quote("a\x1b[2Jb\nc")).toBe('"a [2Jb c"');
  expect(quote("x".repeat(500))).toHaveLength(83);
});
