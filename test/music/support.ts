import { transcribe } from "../../src/convert/to-midi.js";
import { emptyPart } from "../../src/data/score.js";
import { readMidi } from "../../src/formats/midi/read.js";
import { writeMidi } from "../../src/formats/midi/write.js";
import { compileSequence, compileSong } from "../../src/music/compile/song.js";
import { builtinInstruments, gameInstruments } from "../../src/music/instruments.js";
import { playableOf } from "../../src/staging/playable.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { unlessRefused } from "../support/fuzz.js";
import { heard as samplesOf } from "../support/staged.js";

export const PIANO = { bank: 0, program: 0, drums: false };
export const DRUMS = { bank: 0, program: 0, drums: true };

export const noteOf = (tick, length, key, more = {}) => ({ tick, length, key, velocity: 100, patch: PIANO, ...more });

/** Controls are given as lists of [tick, value]. */
export function partOf(channel, notes, controls = {}) {
  const part = { ...emptyPart(channel), notes };
  for (const [name, changes] of Object.entries(controls)) {
    part.controls[name] = changes.map(([tick, value]) => ({ tick, value }));
  }
  return part;
}

/** By default its ticks are the sequencer's, and it ends with its last note. */
export function scoreOf(parts, more = {}) {
  const length = parts.flatMap((part) => part.notes).reduce((end, note) => Math.max(end, note.tick + note.length), 0);
  return { ticksPerBeat: 48, tempos: [{ tick: 0, value: 120 }], length, parts, warnings: [], ...more };
}

/** Throws unless what `read` gives can be written out both ways, or something refuses it with a message. */
export function convertsOrRefuses(read) {
  let midi: Uint8Array | undefined;
  unlessRefused(() => {
    const score = read();
    midi = writeMidi(score).bytes;
    compileSong(score, { game: "oot", instruments: builtinInstruments() });
  });
  if (midi) readMidi(midi);
}

/** Programs are instrument numbers. */
export const compile = (score, options = {}) =>
  compileSequence(score, { game: "oot", voicing: gameInstruments(3).voicing, ...options });

export function scenarioOf(sequence, game = "oot") {
  const song = { title: "Test", game, kind: "bgm", font: { source: "builtin" }, groups: [], warnings: [] };
  return stageSong({ ...song, sequence: Uint8Array.from(sequence) }).scenario;
}

/** What the driver plays of a score. */
export const heard = (score, options = {}) =>
  transcribe(playableOf(scenarioOf(compile(score, options).bytes, options.game)));

/** The notes of all parts as [tick, length, key], in order. */
export function spansOf(score) {
  const spans = score.parts.flatMap((part) => part.notes.map(({ tick, length, key }) => [tick, length, key]));
  return spans.sort((a, b) => a[0] - b[0] || a[2] - b[2]);
}

export const rendered = (song, seconds) => samplesOf(stageSong(song), 60 * seconds);

export const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
