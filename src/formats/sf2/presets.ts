import { type BasicPreset, type BasicSoundBank, SoundBankLoader } from "spessasynth_core";
import { InputError } from "../../../common/errors.js";
import { quote } from "../../../common/text.js";
import { checkedSf2 } from "./check.js";
import { type Zone, ZoneFinder } from "./zone.js";

/** Zones reached through one preset. Every key has to search them all. */
const MAX_PRESET_ZONES = 20_000;

function readBank(bytes: Uint8Array): BasicSoundBank {
  const { buffer } = checkedSf2(bytes);
  let bank: BasicSoundBank;
  try {
    bank = SoundBankLoader.fromArrayBuffer(buffer as ArrayBuffer);
  } catch (error) {
    // The library says what is wrong with a file by throwing a plain error.
    throw new InputError(`SoundFont: the file is damaged: ${quote((error as Error).message)}`);
  }
  if (bank.presets.length === 0) throw new InputError("SoundFont: the file has no presets");
  for (const { name, zones } of bank.presets) {
    if (zones.reduce((sum, zone) => sum + zone.instrument.zones.length, 0) > MAX_PRESET_ZONES) {
      throw new InputError(`SoundFont: the preset ${quote(name)} has more than ${MAX_PRESET_ZONES} zones`);
    }
  }
  return bank;
}

/** The presets of a SoundFont, and a record of what had to be given up in using them. */
export class Presets {
  private readonly bank: BasicSoundBank;
  private readonly finder: ZoneFinder;
  private readonly notes = new Set<string>();
  private readonly losses = new Map<string, Set<string>>();

  constructor(bytes: Uint8Array, firstRelease?: boolean) {
    this.bank = readBank(bytes);
    this.finder = new ZoneFinder(this.bank.samples, firstRelease);
  }

  get warnings(): string[] {
    const losses = [...this.losses].map(
      ([feature, names]) => `Not carried over from the SoundFont: ${feature}, in ${[...names].join(", ")}`,
    );
    return [...this.notes, ...losses];
  }

  warn(message: string): void {
    this.notes.add(message);
  }

  lose(preset: BasicPreset, feature: string): void {
    this.losses.set(feature, (this.losses.get(feature) ?? new Set<string>()).add(quote(preset.name)));
  }

  /** Falls back as synthesisers do: to the same program in another bank, then to the first of its kind. */
  choose(program: number, bank: number | "drums"): BasicPreset | undefined {
    const candidates = this.bank.presets.filter(({ isGMGSDrum }) => isGMGSDrum === (bank === "drums"));
    const sameProgram = candidates.filter((preset) => preset.program === program);
    const exact = sameProgram.find(({ bankMSB }) => bank === "drums" || bankMSB === bank);
    if (exact) return exact;
    const substitute = sameProgram.at(0) ?? candidates.at(0);
    const wanted = bank === "drums" ? `drum kit ${program}` : `program ${program} in bank ${bank}`;
    this.warn(`The SoundFont has no ${wanted}${substitute ? `, so ${quote(substitute.name)} plays instead` : ""}`);
    return substitute;
  }

  /** The zone that each of `keys` plays, for those that play any. */
  zones(preset: BasicPreset, keys: Iterable<number>): Map<number, Zone> {
    const zones = new Map<number, Zone>();
    const silent: number[] = [];
    for (const key of [...new Set(keys)].sort((a, b) => a - b)) {
      const zone = this.finder.find(preset, key, (feature) => this.lose(preset, feature));
      if (zone) zones.set(key, zone);
      else silent.push(key);
    }
    if (silent.length > 0) this.warn(`The SoundFont's ${quote(preset.name)} has no sound on key ${silent.join(", ")}`);
    return zones;
  }
}
