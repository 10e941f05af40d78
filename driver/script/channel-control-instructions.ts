// Channel instructions that compute, communicate and start other scripts.

import { s8 } from "../cpu.js";
import { DriverFault } from "../fault.js";
import { PortAddress } from "../loading/async-load.js";
import { slowLoadSample } from "../loading/slow-load.js";
import { FIRST_EFFECT } from "../loading/soundfont.js";
import { readChannelPort, writeChannelPort } from "./channel-record.js";
import { clearPortAfterRead, halt, inSequence, NO_ENTRY, tableEntry } from "./common-instructions.js";
import type { Execution, Instruction } from "./instruction.js";
import { assign, byte, definer, final, half, low3, low4, offsetOf, signedHalf } from "./instruction.js";
import { allocLayer, freeLayer, startChannel, stopChannel } from "./lifecycle.js";
import { countLoop } from "./loops.js";

import { type Channel, LAYERS, PORT_EMPTY, PORTS } from "./state.js";

/** Opcodes have room for eight layers; the upper four all mean layer 0. */
const layerIndex = (operand: number): number => (operand < LAYERS ? operand : 0);

function loadLayer(channel: Channel, { core, script, a }: Execution, pointer: number): void {
  countLoop(script);
  allocLayer(core, channel, layerIndex(a))?.script.start(pointer);
}

/** The upper eight opcodes load a sound effect named by `ptr`. */
function loadSample(channel: Channel, { core, script, a }: Execution): void {
  const port = a % PORTS;
  channel.ports[port] = PORT_EMPTY;
  const sound = a < PORTS ? script.value : FIRST_EFFECT + channel.ptr;
  slowLoadSample(core, channel.font, sound, new PortAddress(channel.ports, port));
}

/** Deliberate: a range from 0x8000 is sign-extended, and so hardly limits anything. */
function withinRange(random: number, range: number): number {
  return range === 0 ? random & 0xffff : ((random >>> 0) % (range >>> 0)) & 0xffff;
}

const op = definer<Channel>();

/** Draws a frequency for `freqscale`, where 0x8000 is unison. The games give it different opcodes. */
export function randomPitchInstruction(opcode: number): Instruction<Channel> {
  return op(opcode, "randptr", [signedHalf("range"), half("base")], (channel, { core, a, b }) => {
    channel.ptr = (withinRange(core.game.drawRandom(core.random), a) + b + 0x8000) & 0xffff;
  });
}

// Original: AudioSeq_SequenceChannelProcessScript (MM: AudioScript_SequenceChannelProcessScript)
export const CHANNEL_CONTROL_INSTRUCTIONS: readonly Instruction<Channel>[] = [
  op(0x00, "cdelay", [low4("ticks")], (channel, { core, script, a }) => {
    channel.delay = a;
    if (a !== 0 || core.game.zeroDelayYields) script.waitFor(a);
  }),
  op(0x10, "ldsample", [low4("port")], loadSample),
  op(0x20, "ldchan", [low4("channel"), offsetOf("channel")], ({ player }, { core, a, b }) => {
    startChannel(core, player.channels[a], player.data + b);
  }),
  op(0x30, "stcio", [low4("channel"), byte("port")], ({ player }, { core, script, a, b }) => {
    writeChannelPort(core, player.channels[a], b, script.value);
  }),
  op(0x40, "ldcio", [low4("channel"), byte("port")], ({ player }, { core, script, a, b }) => {
    script.value = readChannelPort(core, player.channels[a], b);
  }),
  op(0x50, "subio", [low4("port")], (channel, { core, script, a }) => {
    script.value = s8(script.value - readChannelPort(core, channel, a));
  }),
  op(0x60, "ldio", [low4("port")], (channel, { core, script, a }) => {
    script.value = readChannelPort(core, channel, a);
    clearPortAfterRead(channel.ports, a);
  }),
  op(0x70, "stio", [low3("port")], ({ ports }, { script, a }) => {
    ports[a] = script.value;
  }),
  op(0x78, "rldlayer", [low3("layer"), signedHalf("distance", "layer")], (channel, run) => {
    loadLayer(channel, run, run.script.pc + run.b);
  }),
  op(0x80, "testlayer", [low3("layer")], ({ layers }, { script, a }) => {
    const layer = layers[layerIndex(a)];
    script.value = layer === null ? -1 : layer.enabled ? 0 : 1;
  }),
  op(0x88, "ldlayer", [low3("layer"), offsetOf("layer")], (channel, run) =>
    loadLayer(channel, run, inSequence(run, run.b)),
  ),
  op(0x90, "dellayer", [low3("layer")], (channel, { core, a }) => freeLayer(core, channel, layerIndex(a))),
  op(0x98, "dynldlayer", [low3("layer")], (channel, run) => {
    if (run.script.value !== NO_ENTRY) loadLayer(channel, run, tableEntry(run, channel.dynTable));
  }),
  op(0xb2, "ldseqtoptr", [offsetOf("table")], (channel, run) => {
    channel.ptr = run.core.memory.u16(inSequence(run, run.a + 2 * run.script.value));
  }),
  op(0xb4, "ptrtodyntbl", [], (channel, run) => {
    channel.dynTable = inSequence(run, channel.ptr);
  }),
  op(0xb5, "dyntbltoptr", [], (channel, { core, script }) => {
    channel.ptr = core.memory.u16(channel.dynTable + 2 * script.value);
  }),
  op(0xb6, "dyntblv", [], (channel, { core, script }) => {
    script.value = s8(core.memory.u8(channel.dynTable + script.value));
  }),
  op(0xb7, "randtoptr", [signedHalf("range")], (channel, { core, a }) => {
    channel.ptr = withinRange(core.random.frameValue, a);
  }),
  op(0xb8, "rand", [byte("range")], (_, { core, script, a }) => {
    script.value = s8(withinRange(core.random.frameValue, a));
  }),
  op(0xbc, "ptradd", [half("addend")], (channel, { a }) => {
    channel.ptr = (channel.ptr + a) & 0xffff;
  }),
  op(0xc2, "dyntbl", [offsetOf("table")], (channel, run) => {
    channel.dynTable = inSequence(run, run.a);
  }),
  op(0xc3, "short", [], (channel) => {
    channel.largeNotes = false;
  }),
  op(0xc4, "noshort", [], (channel) => {
    channel.largeNotes = true;
  }),
  op(0xc5, "dyntbllookup", [], (channel, run) => {
    if (run.script.value !== NO_ENTRY) channel.dynTable = tableEntry(run, channel.dynTable);
  }),
  op(0xcb, "ldseq", [offsetOf("array")], (_, run) => {
    run.script.value = s8(run.core.memory.u8(inSequence(run, run.a + run.script.value)));
  }),
  op(0xcd, "stopchan", [byte("channel")], ({ player }, { core, a }) => {
    if (a >= player.channels.length) throw new DriverFault("bad-operand", `there is no channel ${a}`);
    stopChannel(core, player.channels[a]);
  }),
  op(0xce, "ldptr", [half("value")], assign("ptr")),
  op(0xcf, "stptrtoseq", [offsetOf("array")], ({ ptr }, run) => {
    run.core.memory.set8(inSequence(run, run.a), ptr >> 8);
    run.core.memory.set8(inSequence(run, run.a + 1), ptr);
  }),
  op(0xe4, "dyncall", [], (channel, run) => {
    if (run.script.value !== NO_ENTRY) run.script.call(tableEntry(run, channel.dynTable));
  }),
  final(op(0xea, "stop", [], halt)),
];
