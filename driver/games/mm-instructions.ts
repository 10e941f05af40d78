import { s8 } from "../cpu.js";
import { randomPitchInstruction } from "../script/channel-control-instructions.js";
import { inSequence, NO_ENTRY, tableEntry } from "../script/common-instructions.js";
import type { Amendments } from "../script/dialect.js";
import { assign, byte, definer, type Execution, half, offsetOf, signedHalf } from "../script/instruction.js";
import type { Channel, Layer, Player } from "../script/state.js";
import { callCustomFunction } from "./mm-sfx.js";

function readSfxState({ sfxState }: Channel, { core, script }: Execution, index: number): void {
  if (sfxState !== 0) script.value = s8(core.memory.u8(sfxState + index));
}

function writeSfxState({ sfxState }: Channel, { core, script }: Execution, index: number): void {
  if (sfxState !== 0) core.memory.set8(sfxState + index, script.value);
}

/** The operand's low nibble is the distance, 0x80 shifts right, and 0x40 keeps the sign. */
function shift(_: Channel, { script, a }: Execution): void {
  const shifted = a & 0x80 ? script.value >> (a & 0xf) : script.value << (a & 0xf);
  script.value = s8(a & 0x40 ? (shifted & 0x7f) | (script.value & 0x80) : shifted);
}

const sequenceOp = definer<Player>();
const channelOp = definer<Channel>();
const layerOp = definer<Layer>();

export const MM_INSTRUCTIONS: Amendments = {
  sequence: [
    sequenceOp(0xc2, "dynjump", [offsetOf("table")], (_, run) => {
      if (run.script.value !== NO_ENTRY) run.script.jump(tableEntry(run, inSequence(run, run.a)));
    }),
    sequenceOp(0xc3, "mutechan", [offsetOf("array")], ({ channels }, run) => {
      if (run.script.value === NO_ENTRY) return;
      const mask = run.core.memory.u16(inSequence(run, run.a + 2 * run.script.value));
      for (const channel of channels) channel.muted = ((mask >> channel.index) & 1) !== 0;
    }),
  ],
  channel: [
    channelOp(0xa0, "unk_A0", [half("index")], (channel, run) => readSfxState(channel, run, run.a)),
    channelOp(0xa1, "unk_A1", [], (channel, run) => readSfxState(channel, run, channel.ptr)),
    channelOp(0xa2, "unk_A2", [half("index")], (channel, run) => writeSfxState(channel, run, run.a)),
    channelOp(0xa3, "unk_A3", [], (channel, run) => writeSfxState(channel, run, channel.ptr)),
    channelOp(0xa4, "unk_A4", [byte("surround")], assign("surround")),
    channelOp(0xa5, "unk_A5", [], ({ index }, { script }) => {
      script.value = s8(script.value + index);
    }),
    channelOp(0xa6, "unk_A6", [byte("addend"), offsetOf("array")], ({ index }, run) => {
      run.core.memory.set8(inSequence(run, run.b + index), run.script.value + run.a);
    }),
    channelOp(0xa7, "unk_A7", [byte("shift")], shift),
    randomPitchInstruction(0xa8),
    channelOp(0xbd, "samplestart", [signedHalf("position")], assign("sampleStart")),
    channelOp(0xbe, "unk_BE", [byte("function")], callCustomFunction),
    // Deliberate: the same opcode that changes the table in Ocarina of Time jumps here.
    channelOp(0xc5, "dyntbllookup", [], ({ dynTable }, run) => {
      if (run.script.value !== NO_ENTRY) run.script.jump(tableEntry(run, dynTable));
    }),
  ],
  layer: [
    layerOp(0xf0, "unk_F0", [half("mask")], (layer, { a }) => {
      layer.inherits &= ~a;
    }),
    layerOp(0xf1, "surroundeffect", [byte("surround")], assign("surround")),
  ],
};
