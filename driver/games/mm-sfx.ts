// What Majora's Mask shares with its sound effect and ambience scripts: a record for each channel, and two functions.

import type { Core } from "../core.js";
import { bitsOfFloat, f32, type Memory, s8 } from "../cpu.js";
import { Resident } from "../data/resident.js";
import type { Execution } from "../script/instruction.js";
import { CHANNELS, type Channel } from "../script/state.js";

// Original: SfxChannelState (MM only)
export const SfxState = {
  Volume: 0,
  Bend: 4,
  Reverb: 8,
  Pan: 9,
  Stereo: 10,
  Filter: 11,
  CombGain: 12,
  Depth: 13,
} as const;

const SFX_STATE_BYTES = 16;
const AMBIENCE_PLAYER = 4;

export const sfxStateOf = (channel: number): number => Resident.SfxStates + channel * SFX_STATE_BYTES;

// Original: AudioSfx_ResetSfxChannelState (MM only)
function resetSfxStates(memory: Memory): void {
  for (let channel = 0; channel < CHANNELS; channel++) {
    const words = [bitsOfFloat(1), bitsOfFloat(1), 0x0040_00ff, channel === 13 ? 0x00ff_0000 : 0xffff_0000];
    for (const [i, word] of words.entries()) memory.set32(sfxStateOf(channel) + 4 * i, word);
  }
}

// Original: AudioSfx_SetFreqAndStereoBits (MM only)
/** The script's value names the record. */
function applySfxState(channel: Channel, { core, script }: Execution): void {
  const record = sfxStateOf(script.value & 0xff);
  channel.stereo = core.memory.u8(record + SfxState.Stereo);
  channel.bend = core.memory.floatAt(record + SfxState.Bend)[0];
  channel.bendChanged = true;
}

// Original: Audio_SetAmbienceRandomBend (MM only)
/** Makes the ambience waver, as under water, unless the script's value is 0 or -1. */
function bendAmbience(_: Channel, { core, script }: Execution): void {
  const wavers = script.value !== 0 && script.value !== -1;
  if (wavers) script.value = s8(core.game.drawRandom(core.random));
  core.players[AMBIENCE_PLAYER].bend = wavers ? f32(1.0293 - f32((core.random.frameValue & 0xf) / 144)) : 1;
}

const FUNCTIONS = [applySfxState, bendAmbience];

/** We cannot run the game's code, so a slot that it has filled gets the function that the retail game puts there. */
export function setCustomFunction(core: Core, slot: number, pointer: number): void {
  if (slot >= FUNCTIONS.length) return;
  core.customFunctions = (core.customFunctions & ~(1 << slot)) | (Number(pointer !== 0) << slot);
  if (slot === 0) resetSfxStates(core.memory);
}

export function callCustomFunction(channel: Channel, run: Execution): void {
  if ((run.core.customFunctions >> run.a) & 1) FUNCTIONS[run.a]?.(channel, run);
}
