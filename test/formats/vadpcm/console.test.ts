import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { viewOf } from "../../../common/bytes.js";
import { DecodeFlag, Opcode } from "../../../rsp/encoding.js";
import { CommandInterpreter } from "../../../rsp/rsp.js";
import { envelopeFromStages } from "../../../src/data/envelope.js";
import { singleRegionInstrument } from "../../../src/data/font.js";
import { halfwords } from "../../../src/formats/aiff/chunks.js";
import { customFont } from "../../../src/formats/font/custom-font.js";
import { decodeVadpcm } from "../../../src/formats/vadpcm/decode.js";
import { encodeSample } from "../../../src/formats/vadpcm/encode.js";
import { frameBytes } from "../../../src/formats/vadpcm/frame.js";
import { playNote } from "../../support/note.js";
import { amplitudeAt, strainOf, tone } from "../../support/samples.js";

const FRAMES = 8;
const [LIST, BOOK, DATA, STATE, RESULT] = [0x1000, 0x2000, 0x3000, 0x4000, 0x5000];
const [IN, OUT] = [0x400, 0x600];
const rsp = new CommandInterpreter();
const codecs = fc.constantFrom("adpcm", "small-adpcm");

function decodeOnRsp({ data, codec, book }) {
  const flags = DecodeFlag.Init | (codec === "adpcm" ? 0 : DecodeFlag.TwoBit);
  const commands = [
    [Opcode.LoadCodeBook, 0, 2 * book.coefficients.length, BOOK],
    [Opcode.Load, FRAMES, IN, DATA],
    [Opcode.SetBuffers, 0, IN, (OUT << 16) | (32 * FRAMES)],
    [Opcode.DecodeAdpcm, flags, 0, STATE],
    [Opcode.Save, 2 * FRAMES, OUT + 32, RESULT],
  ];
  const { bytes } = rsp.rdram;
  bytes.set(halfwords(commands.flatMap(([opcode, byte, low, w1]) => [(opcode << 8) | byte, low, w1 >>> 16, w1])), LIST);
  bytes.set(halfwords(book.coefficients), BOOK);
  bytes.set(data, DATA);
  rsp.run(LIST, commands.length);
  return Int16Array.from({ length: 16 * FRAMES }, (_, n) => viewOf(bytes).getInt16(RESULT + 2 * n));
}

describe("VADPCM on the microcode", () => {
  it("decodes as our decoder does for any data and code book, through overflow and clamping", () => {
    const exactly = (length) => ({ minLength: length, maxLength: length });
    fc.assert(
      fc.property(
        codecs,
        fc.uint8Array(exactly(9 * FRAMES)),
        fc.int16Array(exactly(64)),
        (codec, noise, coefficients) => {
          const size = frameBytes(codec);
          const data = noise.slice(0, size * FRAMES).map((byte, i) => (i % size === 0 ? byte & 0xf3 : byte));
          const book = { order: 2, coefficients };
          expect(decodeVadpcm(data, codec, book)).toEqual(decodeOnRsp({ data, codec, book }));
        },
      ),
    );
  });
});

describe("an encoded loop in the driver", () => {
  it.each([
    ["adpcm", 17],
    ["adpcm", 96],
    ["adpcm", 111],
    ["small-adpcm", 101],
  ])("restarts %s without a click from sample %i", (codec, start) => {
    const sample = encodeSample(tone(700, 50), { codec, loop: { start, end: start + 450 } });
    const instrument = singleRegionInstrument(
      { sample, tuning: 1 },
      envelopeFromStages([{ seconds: 0, level: 1 }]),
      250,
    );
    const font = customFont({ instruments: [instrument], drums: [], effects: [] });
    const sound = playNote({ font, instrument: 0, pitch: 39 }).subarray(1000);
    expect(strainOf(sound, 1 / 50) / amplitudeAt(sound, 1 / 50)).toBeLessThan(0.01);
  });
});
