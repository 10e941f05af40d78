import { zipSync } from "fflate";
import { concatBytes } from "../../common/bytes.js";
import { envelopeFromStages } from "../../src/data/envelope.js";
import { singleRegionInstrument } from "../../src/data/font.js";
import { writeFont } from "../../src/formats/font/write.js";
import { encodeSample } from "../../src/formats/vadpcm/encode.js";
import { tune } from "./tunes.js";

/** A zip of texts and bytes. An undefined member is left out. */
export function zip(members, options = {}) {
  const present = Object.entries(members).filter(([, content]) => content !== undefined);
  const bytesOf = (content) => (typeof content === "string" ? new TextEncoder().encode(content) : content);
  return zipSync(Object.fromEntries(present.map(([name, content]) => [name, bytesOf(content)])), options);
}

const sines = {};

function sine(period) {
  const pcm = Int16Array.from({ length: 1024 }, (_, i) => 12000 * Math.sin((2 * Math.PI * i) / period));
  sines[period] ??= encodeSample(pcm, { loop: { start: 256, end: 1024 }, predictors: 2 });
  return sines[period];
}

/** A written font with three samples: for instrument 0, for the high notes of instrument 0, and for drums 0 and 1. */
export function smallFont(period = 64) {
  const envelope = envelopeFromStages([{ seconds: 0.01, level: 1 }]);
  const [normal, high, hit] = [period, period / 2, period / 4].map((each) => ({ sample: sine(each), tuning: 1 }));
  const instrument = { ...singleRegionInstrument(normal, envelope, 240), high, highestNormalNote: 80 };
  const drum = { ...hit, envelope, decayIndex: 240, pan: 64 };
  return writeFont({ instruments: [instrument], drums: [drum, { ...drum, tuning: 2 }], effects: [] });
}

export const PLACEHOLDERS = [0x61616161, 0x62626262, 0x63636363];

/** `smallFont` as archives hold it, with these addresses in its sample headers. */
export function fontParts(addresses = PLACEHOLDERS) {
  const { font, samples } = smallFont();
  for (const [i, { offset }] of samples.entries()) new DataView(font.buffer).setUint32(offset + 4, addresses[i]);
  return {
    zbank: font,
    bankmeta: Uint8Array.of(2, 2, 1, 0xff, 1, 2, 0, 0),
    sounds: samples.map(({ sample }) => sample.data),
    headers: samples.map(({ offset }) => offset),
  };
}

/** An .ootrs on the game's font 3, with members added, replaced or removed. */
export const ootrs = (members = {}) => zip({ "a.meta": "A Song\n0x03\nbgm\n", "a.seq": tune(), ...members });

/** An .ootrs with its own font and samples. */
export function ootrsWithFont(members = {}, addresses = PLACEHOLDERS) {
  const { zbank, bankmeta, sounds } = fontParts(addresses);
  return ootrs({
    "a.meta": "A Song\n-\nbgm\n-\nZSOUND:n.zsound:61616161\nZSOUND:h.zsound:62626262\nZSOUND:d.zsound:63636363\n",
    "a.zbank": zbank,
    "a.bankmeta": bankmeta,
    "n.zsound": sounds[0],
    "h.zsound": sounds[1],
    "d.zsound": sounds[2],
    ...members,
  });
}

/** An .mmrs on the game's font 3. */
export const mmrs = (members = {}) => zip({ "categories.txt": "0,1", "3.zseq": tune(), ...members });

/** An .mmrs with its own font and samples. */
export function mmrsWithFont(members = {}) {
  const { zbank, bankmeta, sounds } = fontParts();
  return mmrs({
    "3.zseq": undefined,
    "28.zseq": tune(),
    "28.zbank": zbank,
    "28.bankmeta": bankmeta,
    "n_61616161.zsound": sounds[0],
    "h_62626262.zsound": sounds[1],
    "d_63636363.zsound": sounds[2],
    ...members,
  });
}

/** An .audiobin of a ROM that `readRom` has read. As in real ones, the font index runs on past its count. */
export const audiobin = (rom) =>
  zip({
    Audiobank: rom.audiobank.subarray(0, 0x8000),
    Audiobank_index: concatBytes([rom.fontTable, new Uint8Array(0x30).fill(0xdc)]),
    Audiotable: rom.audiotable.subarray(0, 0x8000),
    Audiotable_index: rom.sampleBankTable,
  });
