/** The bytes of a snapshot of any part. Users keep these: docs/embedding.md has the format and what is promised. */
import { deflateSync } from "fflate";
import { concatBytes, crc32, viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { inflateToSize } from "../../common/inflate.js";
import { migrated, VERSION } from "./versions.js";

const MAGIC = "N64AUDIO";

/** Offsets of the header's big-endian words. The checksum covers all that follows it, in every version. */
const Header = { Checksum: 8, Version: 12, Part: 16, StateBytes: 20, MemoryBytes: 24, End: 28 } as const;

/** From version 2 on, a snapshot ends with the cartridge and then its size. Encoded samples are not worth deflating. */
const TRAILER_BYTES = 4;

/** In the order of their numbers in the header. */
const PARTS = ["the AI", "the RSP", "the driver", "the whole subsystem", "the RSP's processor"] as const;
export type Part = (typeof PARTS)[number];

/** Many times the largest state, and all the memory that the RSP can address with its pages' addresses. */
const MAX_STATE_BYTES = 4 << 20;
const MAX_MEMORY_BYTES = 17 << 20;

export interface Contents {
  /** Anything that JSON can hold. */
  state: Record<string, unknown>;
  /** See memory.ts. Empty if the snapshot leaves RDRAM to the host. */
  memory: Uint8Array;
  /** See staging.ts. */
  cartridge?: Uint8Array;
}

export function damaged(reason: string): InputError {
  return new InputError(`the snapshot is damaged: ${reason}`);
}

/** The parts know nothing of snapshots, and refuse a bad state with errors of their own. */
export function refusingDamage<T>(load: () => T): T {
  try {
    return load();
  } catch (error) {
    throw damaged((error as Error).message);
  }
}

export function ofAnotherSetup(difference: string): InputError {
  return new InputError(`the snapshot is of another ${difference}`);
}

export function writeSnapshot(part: Part, { state, memory, cartridge = new Uint8Array() }: Contents): Uint8Array {
  const encoder = new TextEncoder();
  const json = encoder.encode(JSON.stringify(state));
  const packed = deflateSync(concatBytes([json, memory]), { level: 1 });
  const bytes = concatBytes([new Uint8Array(Header.End), packed, cartridge, new Uint8Array(TRAILER_BYTES)]);
  const view = viewOf(bytes);
  bytes.set(encoder.encode(MAGIC));
  view.setUint32(Header.Version, VERSION);
  view.setUint32(Header.Part, PARTS.indexOf(part));
  view.setUint32(Header.StateBytes, json.length);
  view.setUint32(Header.MemoryBytes, memory.length);
  view.setUint32(bytes.length - TRAILER_BYTES, cartridge.length);
  view.setUint32(Header.Checksum, crc32(bytes.subarray(Header.Version)));
  return bytes;
}

export function readSnapshot(part: Part, bytes: Uint8Array): Contents {
  checkHeader(part, bytes);
  const view = viewOf(bytes);
  const stateBytes = view.getUint32(Header.StateBytes);
  const memoryBytes = view.getUint32(Header.MemoryBytes);
  if (stateBytes > MAX_STATE_BYTES || memoryBytes > MAX_MEMORY_BYTES) {
    throw damaged(`it claims to unpack to ${stateBytes + memoryBytes} bytes`);
  }
  const version = view.getUint32(Header.Version);
  const cartridgeEnd = version === 1 ? bytes.length : bytes.length - TRAILER_BYTES;
  const packedEnd = version === 1 ? cartridgeEnd : cartridgeEnd - view.getUint32(cartridgeEnd);
  const body = packedEnd > Header.End && inflateToSize(bytes.subarray(Header.End, packedEnd), stateBytes + memoryBytes);
  if (!body) throw damaged("its contents do not unpack");
  const saved = parseState(body.subarray(0, stateBytes));
  const state = refusingDamage(() => migrated(saved, version));
  return { state, memory: body.subarray(stateBytes), cartridge: bytes.subarray(packedEnd, cartridgeEnd) };
}

function checkHeader(part: Part, bytes: Uint8Array): void {
  if (String.fromCharCode(...bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    throw new InputError(`not a snapshot: it does not begin with "${MAGIC}"`);
  }
  if (bytes.length < Header.End) throw damaged(`it ends after ${bytes.length} bytes, inside its header`);
  const view = viewOf(bytes);
  if (view.getUint32(Header.Checksum) !== crc32(bytes.subarray(Header.Version))) {
    throw damaged("its checksum is wrong, so it was changed or cut short");
  }
  const version = view.getUint32(Header.Version);
  if (version > VERSION) {
    throw new InputError(`the snapshot has version ${version}, but this release reads only up to version ${VERSION}`);
  }
  const found = PARTS[view.getUint32(Header.Part)];
  if (version === 0 || !found) throw damaged("its header names no known version and part");
  if (found !== part) throw new InputError(`the snapshot is of ${found}, not of ${part}`);
}

function parseState(json: Uint8Array): Contents["state"] {
  try {
    return { ...JSON.parse(new TextDecoder().decode(json)) };
  } catch {
    throw damaged("its state is not JSON");
  }
}
