import type { Core } from "../core.js";
import { FINE_BEND } from "../data/pitch.js";
import { decayNote } from "../voices/release.js";
import { inSequence } from "./common-instructions.js";
import type { Execution, Instruction } from "./instruction.js";
import { assign, byte, definer, low4, low6, offsetOf, portamentoTime, signedByte, variable } from "./instruction.js";
import { transpose } from "./notes.js";
import { selectLayerInstrument } from "./patch.js";
import { Outcome } from "./script.js";
import type { Layer } from "./state.js";

function setLegato(core: Core, layer: Layer, legato: boolean): void {
  layer.legato = legato;
  layer.voiceRanOut = false;
  decayNote(core, layer);
}

function shortNote(layer: Layer, { script, a: key }: Execution, length: number): void {
  layer.key = key;
  layer.delay = length;
  script.outcome = Outcome.Note;
}

function largeNote(layer: Layer, run: Execution, length: number, velocity: number, gate: number): void {
  layer.lastLength = length;
  layer.velocity = Math.min(velocity, 127);
  layer.gate = gate;
  shortNote(layer, run, length);
}

const op = definer<Layer>();
const key = low6("key");
const length = variable("ticks");
const velocity = byte("velocity");
const gate = byte("gate");

// Original: AudioSeq_SeqLayerProcessScriptStep3 (MM: AudioScript_SeqLayerProcessScriptStep3)
/** After `noshort` in the channel. */
export const LARGE_NOTE_INSTRUCTIONS: readonly Instruction<Layer>[] = [
  op(0x00, "notedvg", [key, length, velocity, gate], (layer, run) =>
    largeNote(layer, run, run.b, run.c, run.operands[3]),
  ),
  op(0x40, "notedv", [key, length, velocity], (layer, run) => largeNote(layer, run, run.b, run.c, 0)),
  op(0x80, "notevg", [key, velocity, gate], (layer, run) => largeNote(layer, run, layer.lastLength, run.b, run.c)),
];

export const SHORT_NOTE_INSTRUCTIONS: readonly Instruction<Layer>[] = [
  op(0x00, "shortdvg", [key, length], (layer, run) => {
    layer.lastLength = run.b;
    shortNote(layer, run, run.b);
  }),
  op(0x40, "shortdv", [key], (layer, run) => shortNote(layer, run, layer.defaultLength)),
  op(0x80, "shortvg", [key], (layer, run) => shortNote(layer, run, layer.lastLength)),
];

// Original: AudioSeq_SeqLayerProcessScriptStep2 (MM: AudioScript_SeqLayerProcessScriptStep2)
export const LAYER_INSTRUCTIONS: readonly Instruction<Layer>[] = [
  op(0xc0, "ldelay", [length], (layer, { script, a }) => {
    layer.delay = a;
    layer.voiceRanOut = false;
    script.outcome = Outcome.Rest;
  }),
  op(0xc1, "shortvel", [velocity], assign("velocity")),
  // Deliberate: kept unsigned. Keys wrap at 256, so only the number of a sound effect shows it.
  op(0xc2, "transpose", [signedByte("semitones")], (layer, { a }) => {
    layer.transposition = a & 0xff;
  }),
  op(0xc3, "shortdelay", [length], assign("defaultLength")),
  op(0xc4, "legato", [], (layer, { core }) => setLegato(core, layer, true)),
  op(0xc5, "nolegato", [], (layer, { core }) => setLegato(core, layer, false)),
  op(0xc6, "instr", [byte("instrument")], (layer, { core, a }) => selectLayerInstrument(core, layer, a)),
  op(0xc7, "portamento", [byte("mode"), byte("key"), portamentoTime("time")], (layer, { a, b, c }) => {
    const otherKey = transpose(layer, b);
    layer.portamento.mode = a;
    layer.portamentoKey = otherKey < 0x80 ? otherKey : 0;
    layer.portamentoTime = c;
  }),
  op(0xc8, "noportamento", [], ({ portamento }) => {
    portamento.mode = 0;
  }),
  op(0xc9, "shortgate", [gate], assign("gate")),
  op(0xca, "notepan", [byte("pan")], assign("pan")),
  op(0xcb, "env", [offsetOf("envelope"), byte("releaseRate")], ({ patch }, run) => {
    patch.envelope = inSequence(run, run.a);
    patch.releaseRate = run.b;
  }),
  op(0xcc, "nodrumpan", [], (layer) => {
    layer.ignoreDrumPan = true;
  }),
  op(0xcd, "stereo", [byte("flags")], assign("stereo")),
  op(0xce, "bendfine", [signedByte("amount")], (layer, { a }) => {
    layer.bend = FINE_BEND[128 + a];
  }),
  op(0xcf, "releaserate", [byte("rate")], ({ patch }, { a }) => {
    patch.releaseRate = a;
  }),
  op(0xd0, "ldshortvel", [low4("index")], (layer, { core, a }) => {
    layer.velocity = core.memory.u8(layer.channel.player.velocities + a);
  }),
  op(0xe0, "ldshortgate", [low4("index")], (layer, { core, a }) => {
    layer.gate = core.memory.u8(layer.channel.player.gates + a);
  }),
];
