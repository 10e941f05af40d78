import { crc32 } from "../../common/bytes.js";
import type { Scenario } from "../scenario.js";

/** Keys are sorted, so that it does not matter how an object was built. */
function canonical(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Tells one scenario's snapshots from another's. They store it, so what goes into it must never change. */
export function scenarioFingerprint(scenario: Scenario): number {
  const { game, tv, microcode, heap, segments, tables, specs, fontSlots } = scenario;
  const tableSums = [tables.sequences, tables.fonts, tables.sampleBanks, tables.sequenceFonts].map(crc32);
  const cart = scenario.cart.map(({ address, bytes }) => [address, crc32(bytes)]);
  const commands = scenario.commands.map(({ frame, op, args, data }) => [frame, op, args, data >>> 0]);
  const parts = [game, tv, microcode, heap, segments, tableSums, specs, fontSlots, cart, commands];
  if (scenario.firstSpec) parts.push(scenario.firstSpec);
  return crc32(new TextEncoder().encode(JSON.stringify(parts, canonical)));
}
