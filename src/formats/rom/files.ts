import { viewOf } from "../../../common/bytes.js";
import { InputError, LIMITS } from "../../../common/errors.js";
import { inflateToSize } from "../../../common/inflate.js";
import { hex } from "../../../common/text.js";
import { ByteReader } from "../bytes.js";
import { decodeYaz0, isYaz0 } from "./yaz0.js";

/** A row of dmadata, the game's file table. */
export interface RomFile {
  index: number;
  /** The address by which the game asks for it. */
  virtualStart: number;
  /** Unpacked. 0 for a file that is absent or has been emptied. */
  size: number;
  start: number;
  /** 0 unless it is compressed. */
  packedEnd: number;
}

/** Their rows in every version of both games. */
export const AUDIO_FILES = { Audiobank: 3, Audioseq: 4, Audiotable: 5 } as const;

const ROW_BYTES = 16;
const ABSENT = 0xffffffff;
/** The game has about 1,550. */
const MAX_FILES = 16_384;
/** Where the first file ends: on a cartridge, and on the iQue. */
const BOOT_STARTS = [0x1060, 0x1050];
const OWN_ROW_SEARCH = 8;

/** The first file starts at 0, stored, and the second starts where it ends. */
function startsLikeFileTable(view: DataView, at: number): boolean {
  const boot = view.getUint32(at + 4);
  return (
    boot !== 0 &&
    boot === view.getUint32(at + ROW_BYTES) &&
    view.getUint32(at) === 0 &&
    view.getUint32(at + 8) === 0 &&
    view.getUint32(at + 12) === 0
  );
}

function listsItself(view: DataView, at: number): boolean {
  for (let row = at + ROW_BYTES; row < at + OWN_ROW_SEARCH * ROW_BYTES; row += ROW_BYTES) {
    if (row + ROW_BYTES <= view.byteLength && [view.getUint32(row), view.getUint32(row + 8)].includes(at)) return true;
  }
  return false;
}

export function findFileTable(image: Uint8Array): number {
  const view = viewOf(image);
  let likeliest: number | undefined;
  for (let at = ROW_BYTES; at + 2 * ROW_BYTES <= image.length; at += ROW_BYTES) {
    if (!startsLikeFileTable(view, at)) continue;
    if (listsItself(view, at)) return at;
    if (BOOT_STARTS.includes(view.getUint32(at + 4))) likeliest ??= at;
  }
  if (likeliest !== undefined) return likeliest;
  throw new InputError("ROM: it has no Zelda64 file table (dmadata), so it is not Ocarina of Time or Majora's Mask");
}

function readRows(image: Uint8Array, offset: number): RomFile[] {
  const reader = new ByteReader(image, "ROM").seek(offset, "the file table");
  const files: RomFile[] = [];
  for (let index = 0; index < MAX_FILES; index++) {
    const what = `row ${index} of the file table`;
    const [virtualStart, virtualEnd, start, packedEnd] = [0, 1, 2, 3].map(() => reader.u32(what));
    // A randomizer may blank the row of an audio file that it has moved.
    if (virtualEnd === 0 && index > AUDIO_FILES.Audiotable) break;
    const size = start === ABSENT ? 0 : Math.max(0, virtualEnd - virtualStart);
    files.push({ index, virtualStart, size, start, packedEnd });
  }
  return files;
}

/** A ROM's files, unpacked on demand and within the limit on all that one ROM unpacks to. */
export class RomFiles {
  readonly all: RomFile[];
  private spent = 0;
  private readonly known = new Map<RomFile, Uint8Array>();

  constructor(
    readonly image: Uint8Array,
    readonly tableOffset: number,
  ) {
    this.all = readRows(image, tableOffset);
  }

  get isExhausted(): boolean {
    return this.spent > LIMITS.unpackedBytes;
  }

  read(file: RomFile): Uint8Array {
    const bytes = this.known.get(file) ?? this.unpack(file);
    this.known.set(file, bytes);
    return bytes;
  }

  private unpack({ index, size, start, packedEnd }: RomFile): Uint8Array {
    const stored = new ByteReader(this.image, "ROM")
      .seek(start, `file ${index}`)
      .take(packedEnd === 0 ? size : packedEnd - start, `file ${index}`);
    const isDeflated = packedEnd !== 0 && !isYaz0(stored);
    const claimed = isYaz0(stored) && packedEnd !== 0 && stored.length >= 8 ? viewOf(stored).getUint32(4) : size;
    if (claimed > LIMITS.unpackedBytes) {
      const format = isDeflated ? "file table" : "Yaz0 header";
      throw new InputError(
        `ROM: the ${format} gives file ${index}, at offset ${hex(start)}, ${claimed} bytes, ` +
          `past the limit of ${LIMITS.unpackedBytes}`,
      );
    }
    // Rows may overlap, so stored files count too.
    this.spent += Math.max(claimed, stored.length);
    if (this.isExhausted) throw new InputError(`ROM: its files unpack past the limit of ${LIMITS.unpackedBytes} bytes`);
    if (packedEnd === 0) return stored;
    const bytes = isDeflated ? inflateToSize(stored, size) : decodeYaz0(stored, start);
    if (bytes) return bytes;
    throw new InputError(`ROM: at offset ${hex(start)}, expected file ${index} packed with Yaz0 or deflate`);
  }
}
