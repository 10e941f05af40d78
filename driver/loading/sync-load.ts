// Sync loads, which finish before the driver goes on.

import type { Core } from "../core.js";
import { findCached } from "./cache.js";
import { CachePolicy, LoadStatus, NONE, Table } from "./catalog.js";
import { syncDma } from "./dma.js";
import { locateBank, place, prepareFont, setLoadStatus } from "./placement.js";
import type { BankLocation } from "./relocate.js";
import { hasFlag, Medium, mediumOf, SampleFlag } from "./sample.js";
import { syncLoadSample } from "./sample-cache.js";
import { DrumField, findDrum, findInstrument, regionsOf } from "./soundfont.js";

const DRUMS = 0x7f;

// Original: AudioLoad_SyncLoad
/** Gives a pointer, or 0 if there is no room. `onArrival` runs only if the data was not in memory already. */
function syncLoad(core: Core, table: number, alias: number, onArrival?: (pointer: number) => void): number {
  const id = core.catalog.resolve(table, alias);
  const cached = findCached(core, table, id);
  if (cached !== 0) {
    setLoadStatus(core, table, id, LoadStatus.Complete);
    return cached;
  }
  const placement = place(core, table, alias, false);
  if (placement === null) return 0;
  const { medium, source, pointer, size, status } = placement;
  syncDma(core, medium, source, pointer, size);
  setLoadStatus(core, table, id, status);
  onArrival?.(pointer);
  return pointer;
}

function isInProgress({ catalog }: Core, table: number, alias: number): boolean {
  return catalog.status(table, catalog.resolve(table, alias)) === LoadStatus.InProgress;
}

// Original: AudioLoad_SyncLoadSeq
export function loadSequence(core: Core, sequence: number): number {
  return isInProgress(core, Table.Sequences, sequence) ? 0 : syncLoad(core, Table.Sequences, sequence);
}

// Original: AudioLoad_TrySyncLoadSampleBank
/** A bank that does not fit in memory stays on the cartridge, to be read by sample DMA. */
function loadBank(core: Core, bank: number): BankLocation {
  const location = locateBank(core, bank);
  const { cachePolicy } = core.catalog.entry(Table.SampleBanks, bank);
  if (bank === NONE || location.medium === Medium.Ram || cachePolicy === CachePolicy.EitherNoSync) return location;
  const pointer = syncLoad(core, Table.SampleBanks, bank);
  return pointer === 0 ? location : { id: bank, address: pointer, medium: Medium.Ram };
}

// Original: AudioLoad_SyncLoadFont
function loadFont(core: Core, alias: number): void {
  const { catalog } = core;
  if (alias >= catalog.count(Table.Fonts)) {
    core.report("missing-font", `there is no font ${alias}: the table has ${catalog.count(Table.Fonts)}`);
    return;
  }
  if (isInProgress(core, Table.Fonts, alias)) return;
  const font = catalog.resolve(Table.Fonts, alias);
  const { firstBank, secondBank } = catalog.entry(Table.Fonts, font);
  const banks = [loadBank(core, firstBank), loadBank(core, secondBank)];
  syncLoad(core, Table.Fonts, alias, (pointer) => prepareFont(core, font, pointer, banks, false));
}

// Original: AudioLoad_SyncLoadSeqFonts
/** Gives the last of the sequence's fonts, whether or not it fitted. */
export function loadFontsOf(core: Core, sequence: number): number {
  const fonts = core.catalog.fontsOf(sequence);
  for (const font of fonts) loadFont(core, font);
  return fonts.at(-1) ?? NONE;
}

// Original: AudioLoad_SyncLoadInstrument
/** Brings the samples of one instrument, or of one drum if `instrument` is 0x7F, into the persistent sample cache. */
export function loadInstrument(core: Core, font: number, instrument: number, drum: number): void {
  if (instrument > DRUMS) return;
  const { memory } = core;
  const found = instrument === DRUMS ? findDrum(core, font, drum) : findInstrument(core, font, instrument);
  if (found === 0) return;
  for (const region of instrument === DRUMS ? [found + DrumField.TunedSample] : regionsOf(memory, found)) {
    const sample = memory.s32(region);
    if (hasFlag(memory, sample, SampleFlag.Relocated) && mediumOf(memory, sample) !== Medium.Ram)
      syncLoadSample(core, sample, font);
  }
}
