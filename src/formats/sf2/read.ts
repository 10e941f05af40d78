import type { BasicPreset } from "spessasynth_core";
import { MAX_INSTRUMENTS } from "../../../driver/index.js";
import {
  type Font,
  type FontUsage,
  HIGHEST_NOTE,
  type InstrumentChoice,
  type MappedFont,
  singleRegionInstrument,
  type TunedSample,
} from "../../data/font.js";
import { type EncodedClip, encodeClip } from "./encode.js";
import { fromSf2Envelope } from "./envelope.js";
import { clipKey, drumPlayback, type Playback, planPresets, playbackKey, zoneCount } from "./plan.js";
import { Presets } from "./presets.js";

const MAX_DRUMS = HIGHEST_NOTE + 1;
/** A smaller share of the way to one side is not worth a warning. */
const AUDIBLE_PAN = 0.2;

/** Gives each distinct playback a slot, encoding each clip once. */
class FontBuilder {
  readonly font: Font = { instruments: [], drums: [], effects: [] };
  private readonly clips = new Map<string, EncodedClip>();
  private readonly slots = { instruments: new Map<string, number>(), drums: new Map<string, number>() };

  /** `loudest` is the highest peak of any zone, and at least 1. All are lowered by it, so that they keep their balance. */
  constructor(private readonly loudest: number) {}

  /** Undefined once the font is full. */
  add(list: "instruments" | "drums", playback: Playback): number | undefined {
    const slots = this.slots[list];
    const key = playbackKey(playback);
    if (slots.has(key) || slots.size === (list === "drums" ? MAX_DRUMS : MAX_INSTRUMENTS)) return slots.get(key);
    const shape = playback.zone.envelope;
    const { envelope, decayIndex } = fromSf2Envelope({ ...shape, peak: shape.peak / this.loudest });
    const tuned = this.tunedSample(playback);
    const pan = Math.max(0, Math.min(127, Math.round(64 + 64 * playback.zone.pan)));
    if (list === "drums") this.font.drums.push({ ...tuned, envelope, decayIndex, pan });
    else this.font.instruments.push(singleRegionInstrument(tuned, envelope, decayIndex));
    return slots.set(key, slots.size).get(key);
  }

  private tunedSample(playback: Playback): TunedSample {
    const encoded = this.clips.get(clipKey(playback)) ?? encodeClip(playback.zone.clip, playback.octaves);
    this.clips.set(clipKey(playback), encoded);
    return { sample: encoded.sample, tuning: Math.fround(playback.tuning * encoded.ratio) };
  }
}

/** The presets that a song's programs select, by the song's name for each, and the keys played on each preset. */
class Selection {
  private readonly presets = new Map<string, BasicPreset | undefined>();
  private readonly keys = new Map<BasicPreset, Set<number>>();

  constructor(private readonly source: Presets) {}

  add(program: number, bank: number | "drums", keys: readonly number[]): void {
    const name = `${program} ${bank}`;
    if (!this.presets.has(name)) this.presets.set(name, this.source.choose(program, bank));
    const preset = this.presets.get(name);
    if (preset) this.keys.set(preset, new Set([...(this.keys.get(preset) ?? []), ...keys]));
  }

  presetFor(program: number, bank: number | "drums"): BasicPreset | undefined {
    return this.presets.get(`${program} ${bank}`);
  }

  withDrums(drums: boolean): [BasicPreset, Set<number>][] {
    return [...this.keys].filter(([preset]) => preset.isGMGSDrum === drums);
  }
}

type Plans = Map<BasicPreset, Map<number, Playback>>;

function planDrums(source: Presets, selection: Selection): Plans {
  const plans: Plans = new Map();
  for (const [preset, keys] of selection.withDrums(true)) {
    const plan = new Map<number, Playback>();
    for (const [key, zone] of source.zones(preset, keys)) {
      const playback = drumPlayback(zone, key);
      if (playback) plan.set(key, playback);
      else source.lose(preset, "keys tuned out of reach");
    }
    plans.set(preset, plan);
  }
  return plans;
}

function planInstruments(source: Presets, selection: Selection, drums: Plans): Plans {
  const used = selection.withDrums(false).map(([preset, keys]) => ({ preset, zones: source.zones(preset, keys) }));
  const drumPlaybacks = [...drums.values()].flatMap((plan) => [...plan.values()]);
  const { plans, zoneLimit } = planPresets(
    used.map(({ zones }) => zones),
    drumPlaybacks,
  );
  used.forEach(({ preset, zones }, index) => {
    if (zoneCount(zones) > zoneLimit) source.lose(preset, `key zones beyond the ${zoneLimit} that there is room for`);
    if (plans[index].size < zones.size) source.lose(preset, "keys tuned out of reach");
    if ([...zones.values()].some(({ pan }) => Math.abs(pan) > AUDIBLE_PAN))
      source.lose(preset, "an instrument's own pan");
  });
  return new Map(used.map(({ preset }, index) => [preset, plans[index]]));
}

/**
 * Builds a font from the sounds of a SoundFont 2 file that a song uses. Each key zone becomes an instrument of its
 * own, and each drum key a drum. The warnings name whatever could not be carried over.
 */
export function fontFromSf2(
  bytes: Uint8Array,
  usage: FontUsage,
  { firstRelease }: { firstRelease?: boolean } = {},
): MappedFont & { warnings: string[] } {
  const source = new Presets(bytes, firstRelease);
  const selection = new Selection(source);
  for (const { program, bank, keys } of usage.instruments) selection.add(program, bank, keys);
  for (const { program, key } of usage.drums) selection.add(program, "drums", [key]);
  const drums = planDrums(source, selection);

  const plans = [...planInstruments(source, selection, drums), ...drums];
  const zones = plans.flatMap(([, plan]) => Array.from(plan.values(), ({ zone }) => zone));
  const builder = new FontBuilder(zones.reduce((loudest, { envelope }) => Math.max(loudest, envelope.peak), 1));
  const choices = new Map<BasicPreset | undefined, Map<number, InstrumentChoice>>();
  for (const [preset, plan] of plans) {
    const byKey = new Map<number, InstrumentChoice>();
    for (const [key, playback] of plan) {
      const slot = builder.add(preset.isGMGSDrum ? "drums" : "instruments", playback);
      if (slot === undefined)
        source.lose(preset, `sounds past a font's ${MAX_INSTRUMENTS} instruments and ${MAX_DRUMS} drums`);
      else byKey.set(key, { instrument: slot, transpose: playback.transpose });
    }
    choices.set(preset, byKey);
  }
  const instrument = (program: number, bank: number | "drums", key: number): InstrumentChoice | undefined =>
    choices.get(selection.presetFor(program, bank))?.get(key);
  const drum = (key: number, program: number): number | undefined => instrument(program, "drums", key)?.instrument;
  return { font: builder.font, mapping: { instrument, drum }, warnings: source.warnings };
}
