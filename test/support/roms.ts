import { deflateSync } from "fflate";
import { concatBytes, viewOf } from "../../common/bytes.js";
import { align16 } from "../../driver/cpu.js";
import { BlockWriter } from "../../src/formats/bytes.js";
import { smallFont } from "./archives.js";
import { tune } from "./tunes.js";

/** ROM images with the retail layout and synthetic contents. Tables are written here without the project's code. */

export const words = (...values) => {
  const bytes = new Uint8Array(4 * values.length);
  for (const [i, value] of values.entries()) viewOf(bytes).setUint32(4 * i, value);
  return bytes;
};

/** Packs with literals, and with overlapping copies for runs. */
export function yaz0(data) {
  const out = [...Buffer.from("Yaz0"), ...words(data.length, 0, 0)];
  for (let at = 0; at < data.length; ) {
    const flags = out.push(0) - 1;
    for (let bit = 0x80; bit > 0 && at < data.length; bit >>= 1) {
      let run = 0;
      while (at > 0 && run < 0x111 && data[at + run] === data[at - 1]) run++;
      if (run >= 0x12) out.push(0, 0, run - 0x12);
      else if (run >= 3) out.push((run - 2) << 4, 0);
      else out[flags] |= bit;
      if (run < 3) out.push(data[at]);
      at += run < 3 ? 1 : run;
    }
  }
  return Uint8Array.from(out);
}

const oot = { gameCode: "CZLE", title: "THE LEGEND OF ZELDA", counts: [38, 110, 7], signature: 0x1f681230 };
const mm = { gameCode: "NZSE", title: "ZELDA MAJORA'S MASK", counts: [41, 128, 3], signature: 0x1f801250 };

/** `tables` are the offsets in `code` of the font, sequence font, sequence and sample bank tables. */
export const LAYOUTS = {
  "ntsc-1.0": { ...oot, dmadata: 0x7430, code: 27, tables: [0x1026a0, 0x102910, 0x102ad0, 0x1031c0] },
  "pal-1.1": { ...oot, gameCode: "NZLP", dmadata: 0x7950, code: 28, tables: [0xffea0, 0x100110, 0x1002d0, 0x1009c0] },
  "gc-us": { ...oot, dmadata: 0x7170, code: 27, tables: [0x101da0, 0x102010, 0x1021d0, 0x1028c0] },
  "ique-cn": {
    ...{ ...oot, gameCode: "", title: "", boot: 0x1050, pack: deflateSync },
    ...{ dmadata: 0xb7a0, code: 27, tables: [0x1062e0, 0x106550, 0x106710, 0x106e00] },
  },
  "n64-us": { ...mm, dmadata: 0x1a500, code: 31, tables: [0x13b6c0, 0x13b960, 0x13bb70, 0x13c380] },
  /** A small build of the decompilation, with nothing in its retail place. */
  hack: { ...oot, gameCode: "NXXE", counts: [5, 4, 3], dmadata: 0x1200, code: 7, tables: [0x500, 0x300, 0x100, 0x400] },
};

/** Entries are [offset, size, policy, bytes 10 to 13]. */
export const table = (entries) =>
  words(
    ...[entries.length << 16, 0, 0, 0],
    ...entries.flatMap(([offset, size, policy, [bank1, bank2, instruments, drums] = [0, 0, 0, 0]]) => [
      ...[offset, size, (2 << 24) | (policy << 16) | (bank1 << 8) | bank2, (instruments << 24) | (drums << 16)],
    ]),
  );

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** The sequence with this id. The last id is an alias of sequence 2. */
export const romTune = (id) => tune({ ticks: 96 + id });

/** Fonts 0 to 3 take their samples from bank 1, an alias of bank 0. The others have other samples, in bank 2. */
export const romFont = (id) => smallFont(id < 4 ? 64 : 128);

function audioFiles([fontCount, sequenceCount, bankCount]) {
  const [audiobank, audioseq, audiotable] = range(3, () => new BlockWriter());
  const kinds = [romFont(0), romFont(4)];
  const [first, second] = kinds.map(({ sampleBank }) => [audiotable.add(sampleBank), sampleBank.length, 4]);
  const fonts = range(fontCount, (id) => {
    const { font } = kinds[id < 4 ? 0 : 1];
    return [audiobank.add(font), font.length, id === 0 ? 0 : 2, [id < 4 ? 1 : 2, 0xff, 1, 2]];
  });
  const sequences = range(sequenceCount - 1, (id) => {
    const bytes = romTune(id);
    return [audioseq.add(bytes), align16(bytes.length), id === 0 ? 0 : 2];
  });
  return {
    files: [audiobank, audioseq, audiotable].map((file) => ({ bytes: file.toBytes() })),
    fonts,
    sequences: [...sequences, [2, 0, 2]],
    banks: range(bankCount, (id) => (id === 0 ? first : id === 1 ? [0, 0, 4] : second)),
    fontOf: range(sequenceCount, (id) => (id === sequenceCount - 1 ? 2 : id) % fontCount),
  };
}

function codeFile(layout, { fonts, sequences, banks, fontOf }) {
  const code = new Uint8Array(Math.max(...layout.tables) + 0x1000);
  const offsets = fontOf.flatMap((_, id) => [(2 * (fontOf.length + id)) >> 8, (2 * (fontOf.length + id)) & 0xff]);
  const sequenceFonts = Uint8Array.from([...offsets, ...fontOf.flatMap((font) => [1, font])]);
  const banksAndMicrocode = concatBytes([table(banks), words(1, 0x00020003, 0, 0, layout.signature)]);
  for (const [i, bytes] of [table(fonts), sequenceFonts, table(sequences), banksAndMicrocode].entries()) {
    code.set(bytes, layout.tables[i]);
  }
  return code;
}

function link(layout, files, compressed) {
  const boot = layout.boot ?? 0x1060;
  const tableSize = align16(16 * (files.length + 4));
  const rows = [
    [0, boot, 0, 0],
    [boot, layout.dmadata, boot, 0],
    [layout.dmadata, layout.dmadata + tableSize, layout.dmadata, 0],
  ];
  const image = new BlockWriter();
  const start = new Uint8Array(layout.dmadata + tableSize);
  image.add(start);
  let virtual = start.length;
  for (const { bytes, packs, virtualStart = virtual } of files) {
    const stored = compressed && packs ? (layout.pack ?? yaz0)(bytes) : bytes;
    const at = image.add(stored);
    rows.push([virtualStart, virtualStart + bytes.length, at, stored === bytes ? 0 : image.size]);
    virtual = virtualStart + align16(bytes.length);
  }
  start.set(words(0x80371240));
  start.set(Buffer.from(layout.title.padEnd(20)), 0x20);
  start.set(Buffer.from(layout.gameCode), 0x3b);
  start.set(words(...rows.flat()), layout.dmadata);
  return image.toBytes();
}

/**
 * `editAudio(audio)` may change the entries before the tables are written. `editFiles({ files, code, audio })` may then
 * change `code` and the files, of which `files[0]` is row 3 of the file table.
 */
export function buildRom(name, { compressed = true, editAudio, editFiles, ...changes } = {}) {
  const layout = { ...LAYOUTS[name], ...changes };
  const audio = audioFiles(layout.counts);
  editAudio?.(audio);
  const code = codeFile(layout, audio);
  const filler = (i) => ({ bytes: new Uint8Array(64).fill(i + 1), packs: true });
  const files = [...audio.files, ...range(layout.code - 6, filler), { bytes: code, packs: true }, filler(99)];
  editFiles?.({ files, code, audio });
  return link(layout, files, compressed);
}

export const byteSwapped = (image) => image.map((_, i) => image[i ^ 1]);
export const wordSwapped = (image) => image.map((_, i) => image[i ^ 3]);

/** An Ocarina of Time Randomizer seed whose sequence 5 has font 76, which only the payload's table lists. */
export const ootrSeed = ({ instructions = true, font = 76 } = {}) =>
  buildRom("ntsc-1.0", {
    editAudio: (audio) => {
      audio.fontOf[5] = font;
    },
    editFiles({ files, code, audio }) {
      const payload = new Uint8Array(0x9000);
      payload.set(table([...audio.fonts, ...audio.fonts, audio.fonts[4]]), 0x8010);
      files.push({ bytes: payload, virtualStart: 0x3480000 });
      if (!instructions) return;
      code.set(words(0x3c0a8041), 0x800b8888 - 0x800110a0);
      code.set(words(0x254a8010), 0x800b8898 - 0x800110a0);
    },
  });

/** A Majora's Mask Randomizer seed: its font table has moved and grown, and Audioseq is a new file. */
export const mmrSeed = ({ instructions = true } = {}) =>
  buildRom("n64-us", {
    editFiles({ files, code, audio }) {
      code.fill(0, 0x13b6c0, 0x13b960);
      code.set(table(range(0x80, (id) => audio.fonts[Math.min(id, 40)])), 0xbe300);
      const row = 3 + files.push(files[1], { bytes: new Uint8Array(files[1].bytes.length) }) - 2;
      files[1] = { bytes: new Uint8Array() };
      const load = words(0x3c08800a, 0x8d050000 | ((0xf8b0 + 16 * row + 8) & 0xffff));
      if (instructions) code.set(load, 0x80190e5c - 0x800a5ac0);
    },
  });
