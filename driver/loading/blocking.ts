// Loads that finish before the driver goes on.

import type { Core } from "../core.js";
import { findCached } from "./cache.js";
import { CachePolicy, LoadStatus, NONE, Table } from "./catalog.js";
import { DrumField, findDrum, findInstrument, regionsOf } from "./font.js";
import { locateBank, mark, place, prepareFont } from "./placement.js";
import type { BankLocation } from "./relocate.js";
import { hasFlag, Medium, mediumOf, SampleFlag } from "./sample.js";
import { loadSampleNow } from "./sample-cache.js";
import { transferAll } from "./transfer.js";

const DRUMS = 0x7f;

/** Gives a pointer, or 0 if there is no room. `onArrival` runs only if the data was not in memory already. */
function load(core: Core, table: number, alias: number, onArrival?: (pointer: number) => void): number {
  const id = core.catalog.resolve(table, alias);
  const cached = findCached(core, table, id);
  if (cached !== 0) {
    mark(core, table, id, LoadStatus.Loaded);
    return cached;
  }
  const placement = place(core, table, alias, false);
  if (placement === null) return 0;
  const { medium, source, pointer, size, status } = placement;
  transferAll(core, medium, source, pointer, size);
  mark(core, table, id, status);
  onArrival?.(pointer);
  return pointer;
}

function isOnItsWay({ catalog }: Core, table: number, alias: number): boolean {
  return catalog.status(table, catalog.resolve(table, alias)) === LoadStatus.Loading;
}

export function loadSequence(core: Core, sequence: number): number {
  return isOnItsWay(core, Table.Sequences, sequence) ? 0 : load(core, Table.Sequences, sequence);
}

/** A bank that does not fit in memory is streamed instead. */
function loadBank(core: Core, bank: number): BankLocation {
  const location = locateBank(core, bank);
  const { policy } = core.catalog.entry(Table.SampleBanks, bank);
  if (bank === NONE || location.medium === Medium.Ram || policy === CachePolicy.EitherOnRequest) return location;
  const pointer = load(core, Table.SampleBanks, bank);
  return pointer === 0 ? location : { id: bank, address: pointer, medium: Medium.Ram };
}

function loadFont(core: Core, alias: number): void {
  const { catalog } = core;
  if (alias >= catalog.count(Table.Fonts)) {
    core.report("missing-font", `there is no font ${alias}: the table has ${catalog.count(Table.Fonts)}`);
    return;
  }
  if (isOnItsWay(core, Table.Fonts, alias)) return;
  const font = catalog.resolve(Table.Fonts, alias);
  const { firstBank, secondBank } = catalog.entry(Table.Fonts, font);
  const banks = [loadBank(core, firstBank), loadBank(core, secondBank)];
  load(core, Table.Fonts, alias, (pointer) => prepareFont(core, font, pointer, banks, false));
}

/** Gives the last of the sequence's fonts, whether or not it fitted. */
export function loadFontsOf(core: Core, sequence: number): number {
  const fonts = core.catalog.fontsOf(sequence);
  for (const font of fonts) loadFont(core, font);
  return fonts.at(-1) ?? NONE;
}

/** Brings the samples of one instrument, or of one drum if `instrument` is 0x7F, into the persistent sample cache. */
export function loadInstrument(core: Core, font: number, instrument: number, drum: number): void {
  if (instrument > DRUMS) return;
  const { memory } = core;
  const found = instrument === DRUMS ? findDrum(core, font, drum) : findInstrument(core, font, instrument);
  if (found === 0) return;
  for (const region of instrument === DRUMS ? [found + DrumField.TunedSample] : regionsOf(memory, found)) {
    const sample = memory.s32(region);
    if (hasFlag(memory, sample, SampleFlag.Relocated) && mediumOf(memory, sample) !== Medium.Ram)
      loadSampleNow(core, sample, font);
  }
}
