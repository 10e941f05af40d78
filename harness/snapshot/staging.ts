/**
 * Which song a snapshot belongs to. Releases differ in how they stage one file: stand-ins change, and so does what a
 * MIDI file compiles to. So a snapshot of a song names its input, and carries the cartridge that it was playing from.
 */
import { concatBytes, crc32 } from "../../common/bytes.js";
import type { Region, Scenario, TimedCommand } from "../scenario.js";
import { type Contents, damaged, ofAnotherSetup } from "./container.js";

/** What a driver goes on reading from its scenario after start-up. The rest is in its state and in RDRAM. */
export interface Staging extends Pick<Scenario, "cart" | "commands" | "specs"> {
  fingerprint: number;
}

interface SavedStaging {
  /** A region of the user's ROM is left out, and found again by its checksum. */
  regions: { address: number; size: number; romChecksum?: number }[];
  /** Each is a frame, an op, three arguments and the data. */
  commands: number[][];
  specs: Scenario["specs"];
}

/** Keys are sorted, so that it does not matter how an object was built. */
function canonical(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Of anything that JSON can hold. Snapshots store these, so the method must never change. */
export function checksumOf(value: unknown): number {
  return crc32(new TextEncoder().encode(JSON.stringify(value, canonical)));
}

/** The settings that tell one scenario from another, in a form that must never change either. */
function settingsOf(
  scenario: Scenario,
  checksum: (bytes: Uint8Array) => number,
): Partial<Record<keyof Scenario, unknown>> {
  const { game, tv, microcode, heap, segments, specs, fontSlots, firstSpec } = scenario;
  const { sequences, fonts, sampleBanks, sequenceFonts } = scenario.tables;
  const tables = [sequences, fonts, sampleBanks, sequenceFonts].map(checksum);
  const cart = scenario.cart.map(({ address, bytes }) => [address, checksum(bytes)]);
  const commands = scenario.commands.map(({ frame, op, args, data }) => [frame, op, args, data >>> 0]);
  const settings = { game, tv, microcode, heap, segments, tables, specs, fontSlots, cart, commands };
  return firstSpec ? { ...settings, firstSpec } : settings;
}

/** The stagings that one scenario's snapshots may be of: its own, the first release's, or one that they carry. */
export class Stagings {
  readonly own: Staging;
  /** Of the song's input, and of what the host has changed since opening it. Undefined if it is no song. */
  private readonly input: number | undefined;
  private readonly firstRelease: Staging | undefined;
  private readonly romData: Uint8Array[];
  private readonly checksums = new Map<Uint8Array, number>();

  /** Reads the whole cartridge once, so keep the object. */
  constructor(scenario: Scenario) {
    const { origin } = scenario;
    this.own = this.stagingOf(scenario);
    this.romData = origin?.romData ?? [];
    if (!origin) return;
    const [now, staged] = [scenario, origin.staged].map((each) => settingsOf(each, this.checksum));
    const names = Object.keys({ ...now, ...staged }) as (keyof Scenario)[];
    const changed = names.filter((name) => checksumOf([now[name]]) !== checksumOf([staged[name]]));
    this.input = checksumOf([origin.input, changed.map((name) => [name, now[name]])]);
    const changes = Object.fromEntries(changed.map((name) => [name, scenario[name]]));
    this.firstRelease = origin.firstRelease && this.stagingOf({ ...origin.firstRelease, ...changes });
  }

  /** `carried` stores the staging itself, if it is a song's. */
  save({ fingerprint, cart, commands, specs }: Staging, carried: boolean): Pick<Contents, "state" | "cartridge"> {
    const state = { scenario: fingerprint, input: this.input };
    if (this.input === undefined || !carried) return { state };
    const isFromRom = ({ bytes }: Region): boolean => this.romData.includes(bytes);
    const staging: SavedStaging = {
      regions: cart.map((region) => ({
        address: region.address,
        size: region.bytes.length,
        romChecksum: isFromRom(region) ? this.checksum(region.bytes) : undefined,
      })),
      commands: commands.map(({ frame, op, args, data }) => [frame, op, ...args, data]),
      specs,
    };
    const cartridge = concatBytes(cart.filter((region) => !isFromRom(region)).map(({ bytes }) => bytes));
    return { state: { ...state, staging }, cartridge };
  }

  /** Throws an `InputError` if the snapshot is of another song. */
  find({ state, cartridge = new Uint8Array() }: Contents): Staging {
    const known = [this.own, this.firstRelease].find((staging) => staging && staging.fingerprint === state.scenario);
    if (known) return known;
    if (this.input === undefined || state.input !== this.input) throw ofAnotherSetup("song or set-up");
    if (!state.staging) throw ofAnotherSetup("release's staging of this song, and was saved without the song");
    const { regions, commands, specs } = state.staging as SavedStaging;
    if (!Array.isArray(regions) || !Array.isArray(commands) || typeof specs !== "object" || specs === null) {
      throw damaged("its song is not whole");
    }
    const cart = this.readRegions(regions, cartridge);
    return { fingerprint: Number(state.scenario), cart, commands: commands.map(readCommand), specs };
  }

  private readRegions(regions: SavedStaging["regions"], stored: Uint8Array): Region[] {
    let end = 0;
    return regions.map((region) => {
      const { address, size, romChecksum } = { ...region };
      if (![address, size].every((number) => number >>> 0 === number)) throw damaged("its cartridge has a bad region");
      if (romChecksum !== undefined) {
        const bytes = this.romData.find((data) => this.checksum(data) === romChecksum);
        if (!bytes) throw ofAnotherSetup("ROM or audiobin");
        return { address, bytes };
      }
      end += size;
      if (end > stored.length) throw damaged("its cartridge is cut short");
      // A copy, since the snapshot's bytes are the host's to reuse.
      return { address, bytes: Uint8Array.from(stored.subarray(end - size, end)) };
    });
  }

  private stagingOf(scenario: Scenario): Staging {
    const { cart, commands, specs } = scenario;
    return { fingerprint: checksumOf(Object.values(settingsOf(scenario, this.checksum))), cart, commands, specs };
  }

  private readonly checksum = (bytes: Uint8Array): number => {
    const checksum = this.checksums.get(bytes) ?? crc32(bytes);
    this.checksums.set(bytes, checksum);
    return checksum;
  };
}

function readCommand(saved: number[]): TimedCommand {
  if (!Array.isArray(saved) || saved.length !== 6 || !saved.every(Number.isInteger)) {
    throw damaged("its song has a bad command");
  }
  const [frame, op, a, b, c, data] = saved;
  return { frame, op, args: [a, b, c], data };
}
