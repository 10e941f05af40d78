import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { viewOf } from "../../../common/bytes.js";
import { decayIndexFor, envelopeFromStages, envelopeStages, releaseSeconds } from "../../../src/data/envelope.js";
import { describeUse } from "../../../src/data/sample-uses.js";
import { readFont } from "../../../src/formats/font/read.js";
import { writeFont } from "../../../src/formats/font/write.js";
import { smallFont } from "../../support/samples.js";

function writtenFont(font = smallFont()) {
  const written = writeFont(font);
  const fetch = ({ address, size }) => written.sampleBank.subarray(address, address + size);
  return {
    ...written,
    view: viewOf(written.font),
    read: (bytes = written.font) => readFont(bytes, written.counts, fetch),
  };
}

describe("writing a font", () => {
  it("gives what reads back as the same font", () => {
    const { font, problems } = writtenFont().read();
    expect(font).toEqual(smallFont());
    expect(problems).toEqual([]);
  });

  it("aligns sample data, loop states and code books for DMA", () => {
    const { samples, view, font, sampleBank } = writtenFont();
    const places = samples.flatMap(({ offset }) => [4, 8, 12].map((field) => view.getUint32(offset + field)));
    expect([...places, font.length, sampleBank.length].filter((place) => place % 16 !== 0)).toEqual([]);
    expect(places).toHaveLength(9);
  });

  it("writes equal parts once", () => {
    const { view, read } = writtenFont();
    expect(view.getUint32(8 + 3 * 4)).toBe(view.getUint32(8));
    expect(read().envelopes.size).toBe(1);
  });

  it("closes the range of a key region that has no sample, which the driver would follow", () => {
    const font = smallFont();
    font.instruments = [{ ...font.instruments[0], low: undefined, high: undefined }];
    expect(writtenFont(font).read().font.instruments[0]).toMatchObject({ lowestNormalNote: 0, highestNormalNote: 127 });
  });

  it("refuses more instruments than a sequence can name, and a sample with no data", () => {
    const font = smallFont();
    expect(() => writeFont({ ...font, instruments: new Array(127) })).toThrow(/at most 126 instruments/);
    font.drums[1].sample.data = new Uint8Array();
    expect(() => writeFont(font)).toThrow(/one has 0/);
  });
});

describe("reading a font", () => {
  it("says where each sample's header is and what plays it", () => {
    const { samples, font, counts } = writtenFont();
    const records = readFont(font, counts).samples;
    expect(records.map(({ offset, address }) => [offset, address])).toEqual(samples.map((s) => [s.offset, s.address]));
    expect(records[0].uses.map(describeUse)).toEqual([
      "instrument 0 (low notes)",
      "instrument 3 (low notes)",
      "drum 1",
    ]);
    expect(records[0].sample.data).toHaveLength(0);
  });

  it("reports a broken entry and keeps the rest", () => {
    const { view, read } = writtenFont();
    view.setUint32(8 + 2 * 4, 0x123456);
    view.setUint32(view.getUint32(8) + 0x18, 0xffff);
    const { font, problems } = read();
    expect(problems[0]).toMatch(/^instrument 0 \(high notes\): .*offset 0xFFFF/);
    expect(problems[1]).toMatch(/^instrument 2: .*offset 0x123456/);
    expect(font.instruments[0].normal).toEqual(smallFont().instruments[0].normal);
    expect(font.drums).toEqual(smallFont().drums);
  });

  it("takes a code book that overstates its size as the microcode does", () => {
    const { view, samples, read } = writtenFont();
    const book = view.getUint32(samples[2].offset + 12);
    view.setUint32(book, 4);
    view.setUint32(book + 4, 8);
    const { problems, font } = read();
    expect(problems).toEqual([]);
    expect(font.effects[0].sample.book.order).toBe(2);
    expect(font.effects[0].sample.book.coefficients.slice(0, 64)).toEqual(samples[2].sample.book.coefficients);
  });

  it("follows an envelope that jumps forward", () => {
    const font = smallFont();
    font.drums[1].envelope = [
      [-2, 2],
      [0, 0],
      [5, 100],
      [-2, 2],
    ].map(([delay, value]) => ({ delay, value }));
    expect(writtenFont(font).read().font.drums[1].envelope).toEqual(font.drums[1].envelope);
  });

  it("reports a list longer than the font once", () => {
    const { font, counts } = writtenFont();
    expect(readFont(font, { ...counts, effects: 60000 }).problems).toEqual([
      expect.stringMatching(/of its 60000 entries/),
    ]);
  });
});

describe("envelopes", () => {
  it("count in 240ths of a second and store the root of the level", () => {
    const envelope = envelopeFromStages([{ seconds: 0.5, level: 0.25 }]);
    expect(envelope).toEqual([
      { delay: 120, value: 16384 },
      { delay: -1, value: 0 },
    ]);
    expect(envelopeStages(envelope)).toEqual([{ seconds: 0.5, level: expect.closeTo(0.25, 4) }]);
  });

  it("fade for as many retraces as the driver's table says", () => {
    expect([255, 250, 128, 127, 16, 15, 1].map((index) => Math.round(240 * releaseSeconds(index)) / 4)).toEqual([
      0.25, 1, 123, 64, 508, 480, 1320,
    ]);
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 255 }),
        (index) => releaseSeconds(decayIndexFor(releaseSeconds(index))) === releaseSeconds(index),
      ),
    );
  });
});
