/** Records where a song came from, so that its snapshots outlive the release that staged it. */
import { crc32 } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import type { Origin, Scenario } from "../../harness/scenario.js";
import { checksumOf } from "../../harness/snapshot/staging.js";
import type { Entry, ParsedFile } from "../input/entry.js";
import type { SetupOptions } from "../input/options.js";
import type { Playable } from "../staging/playable.js";
import type { SongOptions } from "./files.js";

/** The options that make readers and staging give the bytes that release 0.1.0 gave. */
export const AS_FIRST_RELEASE = { firstRelease: true, standIns: "release-1" } as const;

/** The formats that 0.1.0 compiled to other bytes. The same goes for any song that is given a SoundFont. */
const REVISED_FORMATS: ParsedFile["format"][] = ["midi", "csng", "sequence", "mus"];

/** The file that a song is opened from. */
export interface SongInput {
  checksum: number;
  hasSoundFont?: boolean;
  /** Its entries, read as release 0.1.0 read them. */
  reread?(): Promise<Entry[]>;
}

/** Snapshots store this, so what goes into it must never change. A ROM's own bytes are compared when one is restored. */
export function inputChecksum(name: string, bytes: Uint8Array, { rom, audiobin, ...options }: SongOptions): number {
  const chosen = Object.entries({ ...options, gameAudio: (rom ?? audiobin) !== undefined })
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => [key, ArrayBuffer.isView(value) ? crc32(value as Uint8Array) : value]);
  return checksumOf([name.replace(/^.*[/\\]/, ""), crc32(bytes), Object.fromEntries(chosen)]);
}

/** Undefined if that release staged it as this one does, or refused it. */
async function stagedByFirstRelease(
  input: SongInput,
  entry: Entry,
  { songs }: Playable,
  setup: SetupOptions,
): Promise<Scenario | undefined> {
  const isRevised = entry.parse !== undefined && (input.hasSoundFont || REVISED_FORMATS.includes(entry.parse().format));
  if (!isRevised && !entry.rom && !songs.some(({ standIn }) => standIn)) return undefined;
  try {
    const older = isRevised ? (await input.reread?.())?.find(({ part }) => part === entry.part) : entry;
    return (await older?.stage({ ...setup, ...AS_FIRST_RELEASE }))?.scenario;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function originOf(
  input: SongInput,
  entry: Entry,
  playable: Playable,
  setup: SetupOptions,
): Promise<Origin> {
  const { scenario } = playable;
  const { cart, commands, heap, specs } = scenario;
  const supplied = [entry.rom?.image, (await setup.findGameAudio?.(scenario.game))?.audiotable];
  return {
    input: checksumOf([input.checksum, entry.part]),
    // A host may edit these in place, which has to show as a change.
    staged: { ...scenario, cart: [...cart], ...structuredClone({ commands, heap, specs }) },
    firstRelease: await stagedByFirstRelease(input, entry, playable, setup),
    romData: cart.map(({ bytes }) => bytes).filter((bytes) => supplied.includes(bytes)),
  };
}
