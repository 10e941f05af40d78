import type { Core } from "../core.js";
import { findCached } from "../loading/cache.js";
import { Table } from "../loading/catalog.js";
import { findInstrument, InstrumentField } from "../loading/soundfont.js";
import { type Channel, type Layer, NO_FONT, type Patch, Sound } from "./state.js";

/** The operands of `instr` that name no instrument of the font. */
export const EFFECTS_OPERAND = 0x7e;
export const DRUMS_OPERAND = 0x7f;

// Original: AudioSeq_GetInstrument (MM: AudioScript_GetInstrument)
/** Gives false, and leaves the patch without an instrument, if the font lacks it. */
function select(core: Core, patch: Patch, font: number, operand: number): boolean {
  if (operand === DRUMS_OPERAND || operand === EFFECTS_OPERAND) {
    patch.sound = operand === DRUMS_OPERAND ? Sound.Drums : Sound.Effects;
    return true;
  }
  if (operand >= Sound.FirstWave) {
    patch.sound = operand;
    patch.instrument = 0;
    return true;
  }
  const instrument = findInstrument(core, font, operand);
  patch.instrument = instrument;
  patch.requested = operand;
  if (instrument === 0) return false;
  patch.sound = Sound.FirstInstrument + operand;
  patch.envelope = core.memory.s32(instrument + InstrumentField.Envelope);
  patch.releaseRate = core.memory.u8(instrument + InstrumentField.ReleaseRate);
  return true;
}

// Original: AudioSeq_SetInstrument (MM: AudioScript_SetInstrument)
export function selectChannelInstrument(core: Core, channel: Channel, operand: number): void {
  channel.hasInstrument = select(core, channel.patch, channel.font, operand);
  if (!channel.hasInstrument) channel.patch.sound = Sound.Drums;
}

export function selectLayerInstrument(core: Core, { patch, channel }: Layer, operand: number): void {
  if (operand === Sound.Inherited) patch.releaseRate = 0;
  if (select(core, patch, channel.font, operand)) return;
  patch.sound = Sound.Inherited;
  reportMissing(core, "instrument", channel.font, operand);
}

/** `operand` counts back from the last of the sequence's fonts. One that is not in memory is ignored. */
export function selectFont(core: Core, channel: Channel, operand: number): void {
  const { player } = channel;
  const font = player.font === NO_FONT ? operand : core.catalog.fontFromLast(player.sequence, operand);
  if (findCached(core, Table.Fonts, font) !== 0) channel.font = font;
}

export function reportMissing(core: Core, kind: "instrument" | "drum" | "effect", font: number, index: number): void {
  if (core.observer.problem === undefined) return;
  if (!core.catalog.isLoaded(Table.Fonts, font)) core.report("missing-font", `font ${font} is not in memory`);
  else if (index < 0) core.report("missing-instrument", "a note is played before any instrument is chosen");
  else core.report(`missing-${kind}`, `font ${font} has no ${kind} ${index}`);
}
