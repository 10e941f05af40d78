// Builds the command list of one task from the sample states that the voices have left.

import { Opcode, ResampleFlag } from "../../rsp/encoding.js";
import { FRAME_BYTES } from "../ai-buffers.js";
import type { Core } from "../core.js";
import { useBuffer } from "../stale-memory.js";
import type { Timing } from "../timing.js";
import type { Voice } from "../voices/voice.js";
import { BUS_BYTES } from "./dmem.js";
import { panVoice } from "./panning.js";
import { advanceReverb } from "./reverb.js";
import { closeReverb, openReverb } from "./reverb-commands.js";
import { UNAVAILABLE } from "./sample-decoder.js";
import { SynthesisBuffer } from "./synthesis-state.js";
import { applyEffects } from "./voice-effects.js";
import { loadWave } from "./wave.js";

// Original: AudioSynth_ProcessNote (MM: AudioSynth_ProcessSample)
function mixVoice(core: Core, voice: Voice, tick: number, samples: number): void {
  const { list, dmem } = core;
  const { synthesis } = voice;
  const state = voice.sampleStates[tick];
  if (state.needsInit) {
    synthesis.start(voice.sampleStart, state.reverbSend);
    voice.finished = false;
  }
  const fixedPosition = 2 * state.pitch * samples + synthesis.fraction;
  synthesis.fraction = fixedPosition & 0xffff;
  const input = state.isWave
    ? loadWave(core, state, synthesis, fixedPosition >> 16)
    : core.decoder.decode(voice, tick, fixedPosition >> 16);
  if (input === UNAVAILABLE) return;

  const size = 2 * samples;
  const flags = state.needsInit ? ResampleFlag.Init : 0;
  if (state.pitch === 0) list.clear(dmem.voice, size);
  else
    list.resample(
      input,
      dmem.voice,
      size,
      state.pitch,
      flags,
      useBuffer(core, synthesis, SynthesisBuffer.Resampler, state.needsInit),
    );
  applyEffects(core, state, synthesis, size);
  panVoice(core, state, synthesis, samples);
  state.needsInit = false;
}

/** Mixes the voices whose reverb is from `first` to `last`. */
function mixVoices(core: Core, first: number, last: number, tick: number, samples: number): void {
  const { voices, list } = core;
  for (let i = 0; i < voices.length; i++) {
    const voice = voices[i];
    const { enabled, reverbIndex } = voice.sampleStates[tick];
    if (!enabled || reverbIndex < first || reverbIndex > last) continue;
    const firstCommand = list.count;
    core.focus = voice.origin;
    mixVoice(core, voice, tick, samples);
    core.observer.voiceMixed?.(voice, firstCommand, list.count);
  }
  core.focus = null;
}

// Original: AudioSynth_DoOneAudioUpdate (MM: AudioSynth_ProcessSamples)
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

// Original: AudioSynth_Update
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
