import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import {
  type AudioSpec,
  type AudioTables,
  align16,
  FONT_RECORD_BYTES,
  type HeapLayout,
  OUTPUT_BUFFER_BYTES,
  OUTPUT_BUFFERS,
  physical,
  Resident,
} from "../../driver/index.js";
import { RDRAM_BYTES } from "../../harness/rdram.js";
import { CACHE_POLICIES, type CachePolicy } from "../data/profiles.js";
import { readTable } from "../formats/rom/audio-table.js";
import type { StagedSong } from "./playable.js";

/** Below this lie the built-in waves and the driver's other data. */
const LOWEST_HEAP_ADDRESS = physical(Resident.End);
const AI_BUFFERS_BYTES = OUTPUT_BUFFERS * OUTPUT_BUFFER_BYTES;

/** Enlarges the init pool as building the game does: it holds a record for each font, and all that is permanent. */
export function heapForTables(heap: HeapLayout, tables: AudioTables): HeapLayout {
  const fonts = readTable(tables.fonts, "Font table");
  const permanent = [...fonts, ...readTable(tables.sequences, "Sequence table")]
    .filter(({ policy }) => CACHE_POLICIES[policy] === "permanent")
    .reduce((total, { size }) => total + align16(size), 0);
  const permanentPoolSize = Math.max(heap.permanentPoolSize, permanent);
  const needed = permanentPoolSize + AI_BUFFERS_BYTES + align16(FONT_RECORD_BYTES * fonts.length);
  const initPoolSize = Math.max(heap.initPoolSize, needed);
  return { ...heap, size: heap.size + initPoolSize - heap.initPoolSize, initPoolSize, permanentPoolSize };
}

export function placeHeap(heap: HeapLayout, address: number = heap.address): HeapLayout {
  // People copy addresses from debuggers, where RDRAM starts at 0x80000000.
  const physical = address >= 0x80000000 ? address - 0x80000000 : address;
  const highest = RDRAM_BYTES - heap.size;
  if (highest < LOWEST_HEAP_ADDRESS) throw new InputError(`An audio heap of ${heap.size} bytes does not fit in RDRAM`);
  if (physical % 16 !== 0 || physical < LOWEST_HEAP_ADDRESS || physical > highest) {
    const range = `${hex(LOWEST_HEAP_ADDRESS)} to ${hex(highest)}`;
    throw new InputError(`The heap's address must be a multiple of 16 from ${range}, not ${hex(address)}`);
  }
  return { ...heap, address: physical };
}

/** The largest sequence or font that can load under a policy, with nothing else in the caches. */
export function cacheRoom({ caches }: AudioSpec, kind: "sequence" | "font", policy: CachePolicy): number {
  const [persistent, temporary] =
    kind === "sequence"
      ? [caches.persistentSequences, caches.temporarySequences]
      : [caches.persistentFonts, caches.temporaryFonts];
  if (policy === "permanent") return Number.POSITIVE_INFINITY;
  return policy === "persistent" ? persistent : policy === "temporary" ? temporary : Math.max(persistent, temporary);
}

/** The game says nothing when a load fails, so this is the only sign of why there is no sound. */
export function fitWarnings({ sizes, policies }: StagedSong, spec: AudioSpec): string[] {
  return (["sequence", "font"] as const).flatMap((kind) => {
    const room = cacheRoom(spec, kind, policies[kind]);
    const cache = `the ${room} of the ${policies[kind]} cache`;
    return sizes[kind] > room ? [`Its ${kind} has ${sizes[kind]} bytes, more than ${cache}, so it will be silent`] : [];
  });
}
