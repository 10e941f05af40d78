import { convert } from "../../src/convert/convert.js";
import { destinationOf, targetOf } from "../../src/convert/targets.js";
import { extractFont } from "../../src/formats/font/extract.js";
import { openInput } from "../../src/input/formats.js";
import * as eau from "../formats/eau/build.js";
import { midiFile, note, program } from "../formats/midi/build.js";
import { smallFont } from "./samples.js";
import { heard } from "./staged.js";

/** A small file of each format that has to be compiled. Each has two notes and lasts a second. */

export const MIDI = midiFile([[program(0, 1), ...note(0, 96, 60), ...note(96, 96, 64)]]);

export const EAU = eau.solo(
  { mode: eau.MODE.trivial },
  [60, 64].map((key) => [eau.note(key, 400), eau.wait(500)]),
);

export const SNG = (() => {
  const { u16, u32 } = eau;
  const [trackIndex, track, region, regionIndex, channelMap] = [0x18, 0x118, 0x130, 0x14c, 0x150];
  const entry = (tick, number) => [u32(tick), 0xff, 0xff, 0, 0, u16(number), 0, 0];
  const header = [trackIndex, regionIndex, channelMap, 0, 120, 0].map(u32);
  const notes = [u16(0), 60, 100, u16(384), u16(384), 64, 100, u16(384), 0, 0, 0xff, 0xff];
  const parts = [header, u32(track), Array(252).fill(0), entry(0, 0), entry(768, 0xffff), [8, 0, 0].map(u32), notes];
  return Uint8Array.from([parts, u32(region), Array(64).fill(0)].flat(Number.POSITIVE_INFINITY));
})();

export const CSNG = Uint8Array.from([...[2, 0, 0, 0, SNG.length].flatMap(eau.u32), ...SNG]);

export const soundFont = async () => (await extractFont(smallFont(), "Small")).soundFont;

/** The first entry of a file, as the command line hands it on. `options` are both for reading and for staging. */
export async function entryOf(name, bytes, options = {}) {
  const [entry] = (await openInput({ name, bytes }, options)).entries;
  return { ...entry, stage: () => entry.stage(options) };
}

export const songIn = async (name, bytes, options) => (await entryOf(name, bytes, options)).read();

export const soundOf = async (name, bytes, options) => heard(await (await entryOf(name, bytes, options)).stage());

/** Converts to a file of this extension. */
export async function converted(name, bytes, extension, options = {}) {
  const target = targetOf(`out.${extension}`);
  return convert(
    await entryOf(name, bytes, { ...options, destination: destinationOf(target) }),
    target,
    { ...options, setup: options },
    options.choices,
  );
}
