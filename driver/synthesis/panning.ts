// Adds a voice to the dry and wet buses, with its volumes ramped across the tick.

import { EnvelopeFlag, Opcode } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { PLAIN_PAN } from "../data/pan.js";
import { align16, f32, s16 } from "../numbers.js";
import { NO_SURROUND } from "../script/state.js";
import { Mode } from "../voices/order.js";
import type { MixOrder } from "../voices/voice.js";
import { SIDE_BYTES } from "./dmem.js";
import { History, type Playhead } from "./playhead.js";
import { sendToRear } from "./voice-effects.js";

const Ear = { Neither: 0, Left: 1, Right: 2 } as const;

/** The top bit of a reverb send crosses the sides. */
const CROSSED = 0x80;
const SEND_LEVEL = 0x7f;

function delayedEar(order: MixOrder, playhead: Playhead): number {
  if (!order.delaysEar) return Ear.Neither;
  if (order.leftDelay !== 0 || playhead.leftDelay !== 0) return Ear.Left;
  return order.rightDelay !== 0 || playhead.rightDelay !== 0 ? Ear.Right : Ear.Neither;
}

/** Deliberate: the steps are rounded towards zero, so a volume settles a little short of its target. */
function rampTo({ list }: Core, playhead: Playhead, left: number, right: number, send: number, steps: number): void {
  const level = playhead.reverbSend & SEND_LEVEL;
  const leftStep = s16((left - playhead.left) / steps);
  const rightStep = s16((right - playhead.right) / steps);
  list.emitPair(Opcode.SetRamps, 2 * level, ((((send & SEND_LEVEL) - level) << 9) / steps) | 0, leftStep, rightStep);
  list.emitPair(Opcode.SetVolumes, 0, 0, playhead.left, playhead.right);
  playhead.left = (playhead.left + leftStep * steps) & 0xffff;
  playhead.right = (playhead.right + rightStep * steps) & 0xffff;
  playhead.reverbSend = send;
}

/** Stretches this tick's samples to take up a change of delay, and puts the held-over ones before them. */
function continueDelay({ list, dmem }: Core, history: number, size: number, delay: number, before: number): void {
  const stretched = size + delay - before;
  if (delay === before) {
    list.move(dmem.ear, dmem.voice, size);
  } else {
    list.setBuffers(dmem.ear, dmem.voice, stretched);
    list.emit(Opcode.ResampleHold, 0, (((size << 14) - 1) / ((stretched - 2) >> 1)) | 0, 0);
  }
  if (before !== 0) list.load(dmem.ear, history, align16(before));
  list.move(dmem.voice, dmem.ear + before, stretched);
}

/** The far ear's share has been mixed aside. This delays it and adds it to its bus. */
function delayEar(core: Core, order: MixOrder, playhead: Playhead, size: number, isLeft: boolean): void {
  const { list, dmem } = core;
  const history = playhead.history + History.Ear;
  const delay = isLeft ? order.leftDelay : order.rightDelay;
  if (order.fresh) {
    list.move(dmem.ear, dmem.voice, size);
    if (delay !== 0 || core.game.emitsEmptyClears) list.clear(dmem.ear, delay);
    list.move(dmem.voice, dmem.ear + delay, size);
  } else {
    continueDelay(core, history, size, delay, isLeft ? playhead.leftDelay : playhead.rightDelay);
  }
  playhead.leftDelay = isLeft ? delay : 0;
  playhead.rightDelay = isLeft ? 0 : delay;
  if (delay !== 0) list.save(dmem.ear + size, history, align16(delay));
  list.add(dmem.ear, isLeft ? dmem.left : dmem.right, (size + 63) & ~63);
}

export function panVoice(core: Core, order: MixOrder, playhead: Playhead, samples: number): void {
  const { list, dmem } = core;
  const surround = core.outputMode === Mode.Surround && core.game.hasSurround;
  if (surround) {
    order.left >>= 1;
    order.right >>= 1;
  }
  let left = (order.left << 4) & 0xffff;
  let right = (order.right << 4) & 0xffff;
  if (surround && order.surround !== NO_SURROUND) {
    sendToRear(core, order, playhead, 2 * samples);
    const front = order.surround <= 127 ? PLAIN_PAN[order.surround] : 0;
    left = f32(left * front) | 0;
    right = f32(right * front) | 0;
  }

  const ear = delayedEar(order, playhead);
  const flags = order.inversions | (playhead.reverbSend & CROSSED ? EnvelopeFlag.SwapWet : 0);
  const leftBus = ear === Ear.Left ? dmem.ear : dmem.left;
  const rightBus = ear === Ear.Right ? dmem.ear : dmem.right;
  // Buses are named in units of 16 bytes, one to a byte.
  const buses = (leftBus << 20) | (rightBus << 12) | (dmem.wetLeft << 4) | (dmem.wetRight >> 4);
  if (order.delaysEar) list.clear(dmem.ear, SIDE_BYTES);
  rampTo(core, playhead, left, right, order.reverbSend, samples >> 3);
  list.emit(Opcode.EnvelopeMix, dmem.voice >> 4, (samples << 8) | flags, buses);
  if (ear !== Ear.Neither) delayEar(core, order, playhead, 2 * samples, ear === Ear.Left);
}
