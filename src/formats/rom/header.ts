import { InputError } from "../../../common/errors.js";
import { oneLine, plural } from "../../../common/text.js";
import type { GameId, TvType } from "../../../driver/index.js";
import { findGame } from "../../data/games.js";
import { ByteReader } from "../bytes.js";
import { formatOfName } from "../extensions.js";
import { isZip, readZip } from "../zip.js";

/** By the extensions that usually go with them: big-endian, 16-bit pairs swapped, 32-bit words reversed. */
export type ByteOrder = "z64" | "v64" | "n64";

/** What to XOR an offset with to find a byte. */
const OFFSET_MASKS: Record<ByteOrder, number> = { z64: 0, v64: 1, n64: 3 };

const HEADER_BYTES = 0x40;
const PAL_REGIONS = "DFHILPSUWXY";
const MPAL_REGION = "B";

export interface RomHeader {
  title: string;
  /** The letter for the region, such as E, J or P. */
  region: string;
  tv: TvType;
  /** Hacks may change every field that would tell. */
  game?: GameId;
}

function byteOrderOf(bytes: Uint8Array): ByteOrder | undefined {
  return (["z64", "v64", "n64"] as const).find((order) => {
    const mask = OFFSET_MASKS[order];
    return bytes[mask] === 0x80 && bytes[1 ^ mask] === 0x37;
  });
}

export function isRom(bytes: Uint8Array): boolean {
  return byteOrderOf(bytes) !== undefined;
}

export function toBigEndian(bytes: Uint8Array): { image: Uint8Array; byteOrder: ByteOrder } {
  const reader = new ByteReader(bytes, "ROM");
  const byteOrder = byteOrderOf(bytes) ?? reader.fail("80 37 12 40, the start of an N64 ROM, in any byte order");
  reader.take(HEADER_BYTES, "a header of 64 bytes");
  const mask = OFFSET_MASKS[byteOrder];
  if (mask === 0) return { image: bytes, byteOrder };
  const image = new Uint8Array(bytes.length & ~mask);
  for (let i = 0; i < image.length; i++) image[i] = bytes[i ^ mask];
  return { image, byteOrder };
}

export function readHeader(image: Uint8Array): RomHeader {
  const text = (start: number, end: number): string => oneLine(String.fromCharCode(...image.subarray(start, end)));
  const title = text(0x20, 0x34);
  const region = text(0x3e, 0x3f);
  const isPal = region !== "" && PAL_REGIONS.includes(region);
  const tv = isPal ? "pal" : region === MPAL_REGION ? "mpal" : "ntsc";
  const game = findGame(({ romCode, namePattern }) => romCode === text(0x3c, 0x3e) || namePattern.test(title));
  return { title, region, tv, game };
}

/** The one ROM of a zip. Any other file is given back as it is. */
export function unzippedRom(bytes: Uint8Array): Uint8Array {
  if (!isZip(bytes)) return bytes;
  const roms = readZip(bytes).filter(({ name }) => formatOfName(name) === "rom");
  if (roms.length === 1) return roms[0].read();
  throw new InputError(`The zip holds ${plural(roms.length, "ROM")}: expected one .z64, .n64 or .v64 file`);
}
