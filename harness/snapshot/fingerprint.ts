import type { DriverConfig } from "../../driver/config.js";
import { crc32 } from "../crc32.js";
import type { Scenario } from "../scenario.js";

/** Keys are sorted, so that it does not matter how an object was built. */
function canonical(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
}

function digest(value: unknown): number {
  return crc32(new TextEncoder().encode(JSON.stringify(value, canonical)));
}

/** Stored in snapshots, so what goes into it must never change. */
export function configFingerprint({ game, tv, heap, segments, tables, specs, fontSlots }: DriverConfig): number {
  const tableSums = [tables.sequences, tables.fonts, tables.sampleBanks, tables.sequenceFonts].map(crc32);
  return digest([game, tv, heap, segments, tableSums, specs, fontSlots]);
}

export function scenarioFingerprint(scenario: Scenario): number {
  const cart = scenario.cart.map(({ address, bytes }) => [address, crc32(bytes)]);
  const commands = scenario.commands.map(({ frame, op, args, data }) => [frame, op, args, data >>> 0]);
  return digest([configFingerprint(scenario), scenario.microcode, cart, commands]);
}
