// Builds the command list of one task from the orders that the voices have left.

import { Opcode, ResampleFlag } from "../../rsp/encoding.js";
import type { Core } from "../core.js";
import { FRAME_BYTES } from "../output.js";
import type { Timing } from "../timing.js";
import type { Voice } from "../voices/voice.js";
import { BUS_BYTES } from "./dmem.js";
import { panVoice } from "./panning.js";
import { History } from "./playhead.js";
import { advanceReverb } from "./reverb.js";
import { closeReverb, openReverb } from "./reverb-commands.js";
import { UNAVAILABLE } from "./sample-decoder.js";
import { applyEffects } from "./voice-effects.js";
import { loadWave } from "./wave.js";

function mixVoice(core: Core, voice: Voice, tick: number, samples: number): void {
  const { list, dmem } = core;
  const { playhead } = voice;
  const order = voice.orders[tick];
  if (order.fresh) {
    playhead.start(voice.sampleStart, order.reverbSend);
    voice.finished = false;
  }
  const travel = 2 * order.pitch * samples + playhead.fraction;
  playhead.fraction = travel & 0xffff;
  const input = order.isWave
    ? loadWave(core, order, playhead, travel >> 16)
    : core.decoder.decode(voice, tick, travel >> 16);
  if (input === UNAVAILABLE) return;

  const size = 2 * samples;
  if (order.pitch === 0) list.clear(dmem.voice, size);
  else
    list.resample(
      input,
      dmem.voice,
      size,
      order.pitch,
      order.fresh ? ResampleFlag.Init : 0,
      playhead.history + History.Resampler,
    );
  applyEffects(core, order, playhead, size);
  panVoice(core, order, playhead, samples);
  order.fresh = false;
}

/** Mixes the voices whose reverb is from `first` to `last`. */
function mixVoices(core: Core, first: number, last: number, tick: number, samples: number): void {
  const { voices, list } = core;
  for (let i = 0; i < voices.length; i++) {
    const voice = voices[i];
    const { enabled, reverbIndex } = voice.orders[tick];
    if (!enabled || reverbIndex < first || reverbIndex > last) continue;
    const firstCommand = list.count;
    core.focus = voice.origin;
    mixVoice(core, voice, tick, samples);
    core.observer.voiceMixed?.(voice, firstCommand, list.count);
  }
  core.focus = null;
}

/** There is one wet bus, so the reverbs take turns with it, each with its own voices. */
function mixTick(core: Core, tick: number, samples: number, output: number): void {
  const { list, dmem, reverbs, reverbCount } = core;
  for (let i = 0; i < reverbCount; i++) advanceReverb(core, reverbs[i], tick, samples);
  list.clear(dmem.left, BUS_BYTES);
  for (let i = 0; i < reverbCount; i++) {
    openReverb(core, reverbs[i], tick);
    mixVoices(core, i, i, tick, samples);
    closeReverb(core, reverbs[i], tick, samples);
  }
  mixVoices(core, reverbCount, reverbs.length, tick, samples);
  list.emitPair(Opcode.Interleave, (2 * samples) >> 4, dmem.voice, dmem.left, dmem.right);
  list.save(dmem.voice, output, samples * FRAME_BYTES);
}

/** Ticks are a multiple of 8 samples long, and the last takes what is left. */
function nextTickSamples({ tickSamples }: Timing, samples: number, ticks: number): number {
  if (ticks === 1) return samples;
  const even = (samples / ticks) | 0;
  if (even >= tickSamples + 8) return tickSamples + 8;
  return even <= tickSamples - 8 ? tickSamples - 8 : tickSamples;
}

export function mixTask(core: Core, output: number, samples: number): void {
  const { timing, list, reverbs } = core;
  list.begin(core.lists[core.currentList]);
  core.decoder.beginTask();
  for (let tick = 0, done = 0; tick < timing.ticksPerTask; tick++) {
    const length = nextTickSamples(timing, samples - done, timing.ticksPerTask - tick);
    mixTick(core, tick, length, output + done * FRAME_BYTES);
    done += length;
  }
  for (let i = 0; i < core.reverbCount; i++) reverbs[i].endTask();
  if (list.count > core.listCapacity) {
    core.report("command-overflow", `a task of ${list.count} commands overruns its buffer of ${core.listCapacity}`);
  }
}
