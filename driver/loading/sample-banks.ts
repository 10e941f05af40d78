// When a whole sample bank enters or leaves memory, the samples of every loaded soundfont follow it.

import type { Core } from "../core.js";
import { EMPTY, findCached } from "./cache.js";
import { NONE, Table } from "./catalog.js";
import { addressOf, Medium, moveSample } from "./sample.js";
import { samplesOf } from "./soundfont.js";

// Original: AudioHeap_ApplySampleBankCache, AudioHeap_DiscardSampleBank
// Original: AudioHeap_ApplySampleBankCacheInternal, AudioHeap_ChangeStorage
export function pointSamplesAt(core: Core, bank: number, where: "ram" | "cart"): void {
  const toRam = where === "ram";
  const { catalog, memory } = core;
  const pointer = findCached(core, Table.SampleBanks, bank);
  if (pointer === 0) return;
  const { address, size, medium } = catalog.entry(Table.SampleBanks, bank);
  const [from, to] = toRam ? [address, pointer] : [pointer, address];

  for (const [font, { firstBank, secondBank }] of catalog.tables[Table.Fonts].entries()) {
    if (firstBank === NONE && secondBank === NONE) continue;
    // Deliberate: fonts of other banks are looked up too, which changes the side that their cache evicts next.
    if (!catalog.isLoaded(Table.Fonts, font) || findCached(core, Table.Fonts, font) === 0) continue;
    if (firstBank !== bank && secondBank !== bank) continue;
    for (const sample of samplesOf(core, font)) {
      const offset = (addressOf(memory, sample) - from) >>> 0;
      if (offset < size) moveSample(memory, sample, to + offset, toRam ? Medium.Ram : medium);
    }
  }
}

// Original: AudioHeap_DiscardSampleBanks
/** Before a heap reset, which permanent fonts outlive. */
export function discardSampleBanks(core: Core): void {
  const { sides, persistent } = core.caches[Table.SampleBanks];
  for (const { id } of [...sides, ...persistent.entries]) {
    if (id !== EMPTY) pointSamplesAt(core, id, "cart");
  }
}
