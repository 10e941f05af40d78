// Turns the note that a layer's script has read into a sample, a pitch, a level and a length.

import type { Core } from "../core.js";
import { f32, s16 } from "../cpu.js";
import { KEY_RATIOS } from "../data/pitch.js";
import { Resident } from "../data/resident.js";
import { DriverFault, divide } from "../fault.js";
import { Codec, codecOf, LoopField, loopOf, Medium, mediumOf } from "../loading/sample.js";
import { DrumField, findDrum, findEffect, regionForKey, TUNED_SAMPLE_BYTES, TUNING } from "../loading/soundfont.js";
import { soundNote } from "../voices/allocate.js";
import { PortamentoMode } from "../voices/modulation.js";
import { endNote } from "../voices/release.js";
import { reportMissing } from "./patch.js";
import { type Layer, MuteBehavior, Sound, soundOf } from "./state.js";

export function transpose({ channel, transposition }: Layer, key: number): number {
  return (key + channel.player.transposition + channel.transposition + transposition) & 0xff;
}

// Original: AudioSeq_SeqLayerProcessScriptStep3 (MM: AudioScript_SeqLayerProcessScriptStep3)
/** Sets the level and the gate delay of the note, each with its random variance. */
export function setLevelAndGate(core: Core, layer: Layer): void {
  const { velocityVariance, gateVariance } = layer.channel;
  const random = core.random.frameValue;
  const percent = velocityVariance === 0 ? 0 : (random >>> 0) % velocityVariance;

  layer.level = f32((layer.velocity * layer.velocity) / (127 * 127));
  if (velocityVariance !== 0) {
    const change = f32(f32(layer.level * percent) / 100);
    layer.level = Math.min(Math.max(f32(layer.level + (random & 0x8000 ? -change : change)), 0), 1);
  }

  layer.gateDelay = (layer.gate * layer.delay) >> 8;
  if (gateVariance !== 0) {
    // Deliberate: the gate varies by the velocity's variance, and so needs one.
    if (velocityVariance === 0) throw new DriverFault("division-by-zero", "randgate without randvel divides by 0");
    const change = ((layer.gateDelay * percent) / 100) | 0;
    const ticks = s16(layer.gateDelay + (random & 0x4000 ? -change : change));
    layer.gateDelay = Math.min(Math.max(ticks, 0), layer.delay);
  }
}

export function notesAreSuppressed({ channel }: Layer): boolean {
  const { player } = channel;
  if (player.muted && channel.muteBehavior & (MuteBehavior.StopNotes | MuteBehavior.SkipNotes)) return true;
  return channel.muted || player.skipTicks !== 0;
}

function useSample(core: Core, layer: Layer, tunedSample: number): void {
  layer.tunedSample = tunedSample;
  layer.pitch = core.memory.floatAt(tunedSample + TUNING)[0];
}

function chooseDrum(core: Core, layer: Layer): boolean {
  const { memory } = core;
  const { channel, patch } = layer;
  layer.key = (layer.key + channel.transposition + layer.transposition) & 0xff;
  const drum = findDrum(core, channel.font, layer.key);
  if (drum === 0) {
    reportMissing(core, "drum", channel.font, layer.key);
    return false;
  }
  patch.envelope = memory.s32(drum + DrumField.Envelope);
  patch.releaseRate = memory.u8(drum + DrumField.ReleaseRate);
  if (!layer.ignoreDrumPan) layer.pan = memory.u8(drum + DrumField.Pan);
  useSample(core, layer, drum + DrumField.TunedSample);
  return true;
}

/** The layer's transposition selects a page of 64 effects. */
function chooseEffect(core: Core, layer: Layer): boolean {
  const index = layer.transposition * 64 + layer.key;
  const effect = findEffect(core, layer.channel.font, index);
  if (effect === 0) reportMissing(core, "effect", layer.channel.font, index);
  else useSample(core, layer, effect);
  return effect !== 0;
}

function instrumentOf({ patch, channel }: Layer): number {
  return (patch.sound === Sound.Inherited ? channel.patch : patch).instrument;
}

function choosePitched(core: Core, layer: Layer): boolean {
  const key = transpose(layer, layer.key);
  layer.key = key;
  if (key >= KEY_RATIOS.length) {
    core.report("note-out-of-range", "the note is transposed outside the 128 keys, and is silent");
    return false;
  }
  const instrument = instrumentOf(layer);
  const hasPortamento = layer.portamento.mode !== 0;
  if (instrument !== 0) {
    const highestKey = hasPortamento ? Math.max(key, layer.portamentoKey) : key;
    useSample(core, layer, regionForKey(core.memory, instrument, highestKey));
  } else {
    const reverb = soundOf(layer) - Sound.FirstReverb;
    layer.tunedSample = reverb < 0 ? 0 : Resident.ReverbInstruments + reverb * TUNED_SAMPLE_BYTES;
    layer.pitch = 1;
  }
  if (hasPortamento) setUpPortamento(core, layer);
  else layer.pitch = f32(KEY_RATIOS[key] * layer.pitch);
  return true;
}

/** On entry `layer.pitch` is the sample's tuning; on return it is where the portamento begins. */
function setUpPortamento(core: Core, layer: Layer): void {
  const { portamento } = layer;
  const own = f32(KEY_RATIOS[layer.key] * layer.pitch);
  const other = f32(KEY_RATIOS[layer.portamentoKey] * layer.pitch);
  const shape = portamento.mode & ~PortamentoMode.TimedByNote;
  const arrives =
    shape === PortamentoMode.ArriveOnce || shape === PortamentoMode.Arrive || shape === PortamentoMode.Chain;
  const leaves = shape === PortamentoMode.LeaveOnce || shape === PortamentoMode.Leave;
  layer.pitch = arrives ? other : own;
  portamento.extent = f32(f32((leaves ? other : own) / layer.pitch) - 1);
  portamento.progress = 0;
  setPortamentoSpeed(core, layer);
  if (shape === PortamentoMode.Chain) layer.portamentoKey = layer.key;
}

function setPortamentoSpeed({ timing }: Core, { portamento, portamentoTime, delay, channel }: Layer): void {
  let speed: number;
  if (portamento.mode & PortamentoMode.TimedByNote) {
    speed = ((channel.player.tempo * 0x8000) / timing.maxTempo) | 0;
    if (delay !== 0) speed = divide(speed * 0x100, delay * portamentoTime, "the portamento time");
  } else {
    speed = divide(0x20000, portamentoTime * timing.ticksPerTask, "the portamento time");
  }
  portamento.speed = Math.min(Math.max(speed, 1), 0x7fff);
}

/** A note of length 0 lasts as long as its sample. */
function fitLengthToSample(core: Core, layer: Layer): void {
  const { memory } = core;
  const samples =
    layer.tunedSample === 0 ? 0 : memory.s32(loopOf(memory, memory.s32(layer.tunedSample)) + LoopField.End);
  const atUnison = f32(f32(f32(samples >>> 0) * layer.channel.player.tempo) * core.timing.ticksPerSample);
  const ticks = f32(atUnison / layer.pitch);
  layer.gateDelay = 0;
  layer.delay = s16(Math.trunc(Math.min(ticks, 0x7ffe)) + 1);
  if (layer.portamento.mode & PortamentoMode.TimedByNote) setPortamentoSpeed(core, layer);
}

function awaitsItsSample({ game, memory }: Core, { tunedSample }: Layer): boolean {
  if (!game.residentCodecWaitsForLoad || tunedSample === 0) return false;
  const sample = memory.s32(tunedSample);
  return codecOf(memory, sample, game.codecMask) === Codec.Pcm16InMemory && mediumOf(memory, sample) !== Medium.Ram;
}

// Original: AudioSeq_SeqLayerProcessScriptStep4 (MM: AudioScript_SeqLayerProcessScriptStep4)
export function playNote(core: Core, layer: Layer): void {
  const { channel, tunedSample: lastSample } = layer;
  if (layer.patch.sound === Sound.Inherited && !channel.hasInstrument) {
    reportMissing(core, "instrument", channel.font, channel.patch.requested);
    return;
  }
  const kind = soundOf(layer);
  const choose = kind === Sound.Drums ? chooseDrum : kind === Sound.Effects ? chooseEffect : choosePitched;
  const found = choose(core, layer);
  if (found) {
    layer.pitch = f32(layer.pitch * layer.bend);
    if (layer.delay === 0) fitLengthToSample(core, layer);
  }
  if (!found || awaitsItsSample(core, layer)) {
    layer.resting = true;
    return;
  }
  endNote(core, layer);
  layer.sounding = true;
  core.observer.noteStarted?.(layer);
  // Deliberate: drums, effects and waves always count as unchanged, so in legato they go on with the old sample.
  const changed = kind >= Sound.FirstInstrument && instrumentOf(layer) !== 0 && layer.tunedSample !== lastSample;
  soundNote(core, layer, changed);
}
