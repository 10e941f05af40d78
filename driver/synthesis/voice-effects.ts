// What may be done to a voice, at the output rate and still in mono, before it is panned.

import { FilterMode, Opcode } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { PLAIN_PAN, WIDE_PAN } from "../data/pan.js";
import { DriverFault } from "../fault.js";
import { f32 } from "../numbers.js";
import type { MixOrder } from "../voices/voice.js";
import { History, type Playhead } from "./playhead.js";

const UNITY_GAIN = 0x10;
const SURROUND_DELAY_BYTES = 0x100;

/** Modes 2 and 3 pass the voice through a command of the game's choosing. */
function distort({ list, dmem, game }: Core, sampleMode: number, size: number): void {
  const opcode = game.distortionOpcodes[sampleMode - 2];
  if (opcode === "crash")
    throw new DriverFault("bad-operand", `samplebook ${sampleMode} needs an RSP command that the microcode lacks`);
  if (opcode !== "none") list.emitPair(opcode, 0, size, dmem.voice, dmem.voice);
}

/** Adds the voice to a delayed copy of itself. */
function comb({ list, dmem }: Core, { combDelay, combGain }: MixOrder, playhead: Playhead, size: number): void {
  const delayed = dmem.comb - combDelay;
  const history = playhead.history + History.Comb;
  list.move(dmem.voice, dmem.comb, size);
  if (playhead.combIsEmpty) list.clear(delayed, combDelay);
  else list.load(delayed, history, combDelay);
  list.save(dmem.voice + size - combDelay, history, combDelay);
  list.mix(dmem.comb, delayed, size, combGain);
  list.move(delayed, dmem.voice, size);
}

export function applyEffects(core: Core, order: MixOrder, playhead: Playhead, size: number): void {
  const { list, dmem } = core;
  if (order.sampleMode >= 2) distort(core, order.sampleMode, size);
  if (order.gain !== 0) list.emitPair(Opcode.Gain, Math.max(order.gain, UNITY_GAIN), size + 32, dmem.voice, 0);
  if (order.filter !== 0) {
    list.filter(
      dmem.voice,
      size,
      order.filter,
      order.fresh ? FilterMode.Init : FilterMode.Continue,
      playhead.history + History.Filter,
    );
  }
  const hasComb = order.combDelay !== 0 && order.combGain !== 0;
  if (hasComb) comb(core, order, playhead, size);
  playhead.combIsEmpty = !hasComb;
}

/** Mixes a delayed copy into both sides in opposite phase, which a decoder sends to the rear. */
export function sendToRear({ list, dmem }: Core, order: MixOrder, playhead: Playhead, size: number): void {
  const history = playhead.history + History.Surround;
  list.move(dmem.voice, dmem.ear, size);
  if (order.fresh) {
    list.clear(dmem.surround, SURROUND_DELAY_BYTES);
    playhead.surroundGain = 0;
  } else {
    const dry = playhead.surroundGain;
    const wet = (dry * playhead.reverbSend) >> 7;
    list.load(dmem.surround, history, SURROUND_DELAY_BYTES);
    list.mix(dmem.surround, dmem.left, size, dry);
    list.mix(dmem.surround, dmem.right, size, ~dry);
    list.mix(dmem.surround, dmem.wetLeft, size, wet);
    list.mix(dmem.surround, dmem.wetRight, size, ~wet);
  }
  list.save(dmem.surround + size, history, SURROUND_DELAY_BYTES);
  list.move(dmem.ear, dmem.voice, size);

  // Deliberate: a position above 127 reads back into the table before.
  const rear = order.surround <= 127 ? PLAIN_PAN[127 - order.surround] : WIDE_PAN[255 - order.surround];
  const gain = f32(f32(Math.min((order.left + order.right) / 0x2000, 1) * rear) * 0x7fff);
  playhead.surroundGain = (f32(gain + playhead.surroundGain) / 2) | 0;
}
