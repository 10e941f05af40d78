import { posix } from "node:path";
import { Render } from "../../src/render/render.js";
import { Deck } from "../../src/web/engine/deck.js";
import { Library } from "../../src/web/engine/library.js";
import { fixtureCapture, fixtureFiles } from "../support/captures.js";

/** Files as the worker has them after a drop, from an object of bytes by name. */
export const dropped = (files) =>
  Object.entries(files).map(([name, bytes]) => ({ name, size: bytes.length, read: () => bytes }));

/** The first thing to play among `files`, set up as the player does it. */
export async function loadFirst(files) {
  const library = new Library();
  const { listings, errors } = await library.open(dropped(files));
  if (errors.length > 0) throw new Error(errors[0]);
  return library.stage(listings[0].id);
}

/** Runs a deck's survey to its end, and joins the parts. */
export function surveyed(loaded) {
  const deck = new Deck(loaded);
  const parts = [deck.survey()];
  while (!parts.at(-1).end) parts.push(deck.survey());
  const joined = (key) => parts.flatMap((part) => part[key]);
  return { deck, parts, notes: joined("notes"), frames: joined("peaks").length, end: parts.at(-1).end };
}

/** What a plain render writes, with `starts[n]` the index of the first sample that frame n wrote. */
export function renderByFrame(playable, { channels, ...options } = {}) {
  const samples = [];
  const write = (block, frames) => samples.push(...block.subarray(0, 2 * frames));
  const render = new Render(playable, [{ channels, write }], options);
  const starts = [0];
  while (render.step()) starts.push(samples.length);
  return { samples: Int16Array.from(samples), starts };
}

/** The index of the first sample that differs, or -1. Far quicker than `toEqual` on long arrays. */
export function firstDifference(actual, expected) {
  for (let i = 0; i < Math.max(actual.length, expected.length); i++) if (actual[i] !== expected[i]) return i;
  return -1;
}

/** A fixture's files, as when the folder of all captures is dropped. */
export function captureFiles(name) {
  const read = fixtureFiles(name);
  const paths = ["capture.json", "output.wav", ...fixtureCapture(name).scenario.cart.map(({ path }) => path)];
  return Object.fromEntries(paths.map((path) => [posix.join(name, path), read(path) ?? new Uint8Array(1)]));
}

/** Two channels. Channel 2's second note comes after the first snapshot, at frame 300. */
export const SCRIPT = `.sequence start
  initchan 0x5
  vol 100
  tempo 224
  ldchan 0, first
  ldchan 2, second
  delay 1000
  end
.channel first
  noshort
  instr 0
  ldlayer 0, low
  delay 1000
  end
.channel second
  noshort
  instr 1
  pan 20
  ldlayer 0, high
  delay 1000
  end
.layer low
  notedv C3, 60, 100
  notedv D3, 800, 100
  end
.layer high
  notedv E4, 930, 100 # <b>held</b>
  notedv G4, 60, 100
  end
`;
