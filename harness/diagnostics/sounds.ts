import { hex } from "../../common/text.js";
import {
  copyPlace,
  InstrumentField,
  type Layer,
  type Place,
  Sound,
  soundOf,
  TUNED_SAMPLE_BYTES,
} from "../../driver/index.js";

const KINDS = ["instrument", "drum", "effect"] as const;
const REGIONS = ["low", "normal", "high"] as const;
const NOT_IN_FONT = -1;

/** What people call a font and its sounds. An empty slot has no name, and nor has a sound that is not known. */
export interface FontLabel {
  /** Its number in the game, if it is one of the game's. */
  gameFont?: number;
  instruments: (string | undefined)[];
  drums: (string | undefined)[];
}

/** By the fonts' ids in a scenario. */
export type FontLabels = Readonly<Record<number, FontLabel | undefined>>;

/** To spread into what describes a font: its number in the game, if it has one. */
export function gameFontOf(labels: FontLabels, font: number): { gameFont?: number } {
  const gameFont = labels[font]?.gameFont;
  return gameFont === undefined ? {} : { gameFont };
}

export function describeFont(id: number, gameFont: number | undefined): string {
  return gameFont === undefined ? `font ${id}` : `the game's font ${hex(gameFont, 2)}`;
}

/** A message of the driver's, with the game's own number in place of the id of the font that it is about. */
export function withGameFont(message: string, labels: FontLabels): string {
  return message.replace(/^font (\d+)/, (_, id) => describeFont(id, labels[id]?.gameFont));
}

export function describeSound(sound: number): string {
  if (sound === Sound.Drums) return "drums";
  if (sound === Sound.Effects) return "effects";
  if (sound < Sound.FirstWave) return `instrument ${sound - Sound.FirstInstrument}`;
  return sound < Sound.FirstReverb ? `wave ${sound - Sound.FirstWave}` : `reverb ${sound - Sound.FirstReverb}`;
}

/** The name of the instrument or drum that a layer is playing. */
export function soundName(label: FontLabel | undefined, layer: Layer): string | undefined {
  const sound = soundOf(layer);
  return sound === Sound.Drums ? label?.drums[layer.key] : label?.instruments[sound - Sound.FirstInstrument];
}

/** A place in a font that plays a sample. */
interface FontSlot {
  kind: (typeof KINDS)[number];
  index: number;
  region?: (typeof REGIONS)[number];
}

/** The notes that one slot has played. The frame and the place are the first one's. */
export interface SoundUse {
  frame: number;
  place: Place;
  count: number;
  /** A bit for each channel. */
  channels: number;
}

/** A number, so that a note allocates nothing. */
function slotKey(player: number, kind: FontSlot["kind"], index: number, region: number): number {
  return (index << 8) | (player << 4) | (KINDS.indexOf(kind) << 2) | region;
}

function keyOfNote(layer: Layer): number {
  const { player } = layer.script;
  const sound = soundOf(layer);
  if (sound === Sound.Drums) return slotKey(player, "drum", layer.key, 0);
  if (sound === Sound.Effects) return slotKey(player, "effect", 64 * layer.transposition + layer.key, 0);
  if (sound >= Sound.FirstWave) return NOT_IN_FONT;
  const { instrument } = layer.patch.sound === Sound.Inherited ? layer.channel.patch : layer.patch;
  const region = (layer.tunedSample - instrument - InstrumentField.Low) / TUNED_SAMPLE_BYTES;
  return slotKey(player, "instrument", sound - Sound.FirstInstrument, region);
}

/** Which instruments, drums and effects each player has really played. */
export class SoundLog {
  private readonly uses = new Map<number, SoundUse>();

  /** Call when a note starts. Gives whether it is the first on its slot. */
  add(layer: Layer, frame: number): boolean {
    const key = keyOfNote(layer);
    if (key === NOT_IN_FONT) return false;
    const use = this.uses.get(key) ?? { frame, place: copyPlace(layer.script), count: 0, channels: 0 };
    if (use.count === 0) this.uses.set(key, use);
    use.channels |= 1 << layer.channel.index;
    return use.count++ === 0;
  }

  /** Those of `slots` that the player has played, earliest first. */
  played<Slot extends FontSlot>(player: number, slots: readonly Slot[]): (Slot & SoundUse)[] {
    const uses = slots.flatMap((slot) => {
      const use = this.uses.get(slotKey(player, slot.kind, slot.index, REGIONS.indexOf(slot.region ?? "low")));
      return use ? [{ ...slot, ...use }] : [];
    });
    return uses.sort((a, b) => a.frame - b.frame);
  }
}
