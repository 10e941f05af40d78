// Fetches the samples that are flagged to be held in RAM when their soundfont is loaded.

import type { Core } from "../core.js";
import type { Memory } from "../cpu.js";
import { Client, startAsyncLoad } from "./async-load.js";
import { Table } from "./catalog.js";
import type { BankLocation } from "./relocate.js";
import { addressOf, Medium, mediumOf, moveSample, sizeOf, wantsPreload } from "./sample.js";
import { allocSample, DISK_BANK, syncLoadSample } from "./sample-cache.js";
import { samplesOf } from "./soundfont.js";

type Bank = Omit<BankLocation, "address">;

const MAX_PENDING = 120;
const MAX_PER_FONT = 128;

export class Preload {
  sample = 0;
  pointer = 0;
  /** Shows whether the header has been overwritten or moved meanwhile. */
  checksum = 0;
  /** Arrived or abandoned. */
  settled = false;
}

/** Async preloads wait on a stack, and one is fetched at a time. */
export class Preloads {
  requests: Preload[] = [];
  depth = 0;
  /** Indices of requests whose data has arrived. */
  replies: number[] = [];
}

function checksum(memory: Memory, sample: number): number {
  return (addressOf(memory, sample) + sizeOf(memory, sample) + mediumOf(memory, sample)) | 0;
}

function isStillWanted(memory: Memory, preload: Preload): boolean {
  return !preload.settled && preload.checksum === checksum(memory, preload.sample);
}

/** In equal chunks of about 4 KiB. */
function fetchTop(core: Core): void {
  const { memory, preloads } = core;
  const requestId = preloads.depth - 1;
  const { sample, pointer } = preloads.requests[requestId];
  const size = sizeOf(memory, sample);
  const chunks = (size >> 12) + 1;
  const chunk = chunks === 1 ? size : (Math.trunc(size / chunks) + 0xff) & ~0xff;
  const [medium, source] = [mediumOf(memory, sample), addressOf(memory, sample)];
  startAsyncLoad(core, { medium, source, pointer, size, chunk, client: Client.Preload, requestId });
}

function enqueue(core: Core, sample: number, bank: number): void {
  const { preloads, memory } = core;
  const pointer = allocSample(core, core.temporarySamples, sample, bank);
  if (pointer === 0) return;
  const preload = Object.assign(new Preload(), { sample, pointer, checksum: checksum(memory, sample) });
  preloads.requests[preloads.depth++] = preload;
}

// Original: AudioLoad_PreloadSamplesForFont
export function preloadSamples(core: Core, samples: number[], banks: Bank[], isAsync: boolean): void {
  const { memory, preloads } = core;
  const wasIdle = preloads.depth === 0;
  const wanted = samples.filter((sample) => wantsPreload(memory, sample));
  if (wanted.length > MAX_PER_FONT)
    core.report("table-overflow", `a font preloads ${wanted.length} samples, and the list holds ${MAX_PER_FONT}`);
  for (const sample of wanted) {
    if (preloads.depth === MAX_PENDING) break;
    const medium = mediumOf(memory, sample);
    if (medium === Medium.Ram) continue;
    // Deliberate: the bank is guessed from the medium, so with both on the cartridge it is always the first.
    const bank =
      banks.find((location) => location.medium === medium)?.id ?? (medium === Medium.Disk ? DISK_BANK : null);
    if (bank === null) continue;
    if (isAsync) enqueue(core, sample, bank);
    else syncLoadSample(core, sample, bank);
  }
  if (wasIdle && preloads.depth > 0) fetchTop(core);
}

// Original: AudioLoad_LoadPermanentSamples
/** Permanent fonts outlive a heap reset, but their samples have to be fetched again. */
export function reloadPermanentSamples(core: Core): void {
  const { catalog } = core;
  for (const { table, id: font } of core.permanent.entries) {
    if (table !== Table.Fonts) continue;
    const { firstBank, secondBank } = catalog.entry(Table.Fonts, font);
    const banks = [firstBank, secondBank].map((alias) => {
      const id = catalog.resolve(Table.SampleBanks, alias);
      return { id, medium: catalog.entry(Table.SampleBanks, id).medium };
    });
    preloadSamples(core, samplesOf(core, font), banks, false);
  }
}

// Original: AudioLoad_ProcessSamplePreloads
export function advancePreloads(core: Core, resetting: boolean): void {
  const { preloads, memory } = core;
  if (preloads.depth === 0) return;
  const requestId = preloads.replies.shift();
  if (resetting) preloads.depth = 0;
  if (resetting || requestId === undefined) return;

  const arrived = preloads.requests[requestId];
  if (isStillWanted(memory, arrived)) moveSample(memory, arrived.sample, arrived.pointer, Medium.Ram);
  arrived.settled = true;
  while (preloads.depth > 0 && !isStillWanted(memory, preloads.requests[preloads.depth - 1])) {
    preloads.requests[--preloads.depth].settled = true;
  }
  if (preloads.depth > 0) fetchTop(core);
}
