/** Save states of mupen64plus and Project64, as far as audio needs them. Both keep memory as little-endian words. */
import { AI_REGISTERS, type AiRegister } from "../../ai/registers.js";
import { crc32, textAt, viewOf } from "../../common/bytes.js";
import { InputError, LIMITS } from "../../common/errors.js";
import { GzipReader } from "../../common/gzip-reader.js";
import { hex } from "../../common/text.js";
import { DMEM_BYTES } from "../../rsp/task.js";
import { ByteReader } from "./bytes.js";
import { hasSaveStateName } from "./extensions.js";
import { isZip, readZip, type ZipMember } from "./zip.js";

export interface SaveState {
  emulator: "mupen64plus" | "Project64";
  rdram: Uint8Array;
  dmem: Uint8Array;
  /** As the emulator holds them, which for LEN is the last value written. */
  ai: Record<AiRegister, number>;
  /** The picture has the 625 lines of PAL, so the DAC divides PAL's clock. */
  isPal: boolean;
}

/** Where the parts begin. DMEM and IMEM follow RDRAM. */
interface Layout {
  vSync: number;
  ai: number;
  rdram: number;
}

/** With and without the Expansion Pak. */
export const RDRAM_SIZES: readonly number[] = [4 << 20, 8 << 20];
const MOST_NTSC_LINES = 575;

/** Every version 1.x begins alike, and always holds 8 MiB. See src/main/savestates.c of mupen64plus-core. */
const MUPEN = { magic: "M64+SAVE", version: 1, vSync: 0x110, ai: 0x154, rdram: 0x1bc };

/** By their first word. The later one has 64 bits for pc, COP0 and the TLB. See CN64System::LoadState of Project64. */
const PROJECT64 = new Map<number, Layout>([
  [0x23d8a6c8, { vSync: 0x400, ai: 0x420, rdram: 0x75c }],
  [0x25ef3fac, { vSync: 0x484, ai: 0x4a4, rdram: 0xa60 }],
]);

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
const isMupen = (bytes: Uint8Array): boolean => textAt(bytes, 0, 8) === MUPEN.magic;

function project64Layout(bytes: Uint8Array): Layout | undefined {
  return bytes.length >= 4 ? PROJECT64.get(viewOf(bytes).getUint32(0, true)) : undefined;
}

/** Project64 zips a state beside a small file of timers. Its name is the user's, but it is a little larger than RDRAM. */
function stateIn(members: ZipMember[]): ZipMember | undefined {
  const isStateSize = (size: number): boolean =>
    RDRAM_SIZES.some((rdram) => size > rdram + 2 * DMEM_BYTES && size < rdram + 4 * DMEM_BYTES);
  return members.find(({ size }) => isStateSize(size)) ?? members.find(({ name }) => hasSaveStateName(name));
}

/** By content. A state that is too damaged to say so gives false. */
export function isSaveState(bytes: Uint8Array): boolean {
  try {
    if (isZip(bytes)) return stateIn(readZip(bytes)) !== undefined;
    const start = isGzip(bytes) ? new GzipReader(bytes, "").take(MUPEN.magic.length) : bytes;
    return isMupen(start) || project64Layout(start) !== undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A state or a dump without its zip or gzip, if it has any. */
export function unpacked(file: Uint8Array): Uint8Array {
  const bytes = isZip(file) ? unzip(file) : file;
  return isGzip(bytes) ? gunzip(bytes) : bytes;
}

export function readSaveState(file: Uint8Array): SaveState {
  const bytes = unpacked(file);
  if (isMupen(bytes)) return readMupen(bytes);
  const reader = new ByteReader(bytes, "Project64 save state", true);
  const layout = project64Layout(bytes);
  if (!layout) throw new InputError("save state: at offset 0x0, expected the signature of mupen64plus or Project64");
  const size = reader.seek(4, "the size of RDRAM").u32("the size of RDRAM");
  if (!RDRAM_SIZES.includes(size)) reader.fail(`4 or 8 MiB as the size of RDRAM, not ${hex(size)}`, 4);
  return { emulator: "Project64", ...readParts(reader, layout, size) };
}

function readMupen(bytes: Uint8Array): SaveState {
  const reader = new ByteReader(bytes, "mupen64plus save state", true);
  const version = viewOf(reader.seek(MUPEN.magic.length, "a version").take(4, "a version")).getUint16(0);
  if (version !== MUPEN.version) reader.fail(`version ${MUPEN.version}, not ${version}`, MUPEN.magic.length);
  return { emulator: "mupen64plus", ...readParts(reader, MUPEN, RDRAM_SIZES[1]) };
}

function readParts(reader: ByteReader, layout: Layout, rdramBytes: number): Omit<SaveState, "emulator"> {
  const lines = reader.seek(layout.vSync, "the VI's registers").u32("the VI's registers");
  reader.seek(layout.ai, "the AI's registers");
  const ai = Object.fromEntries(AI_REGISTERS.map((name) => [name, reader.u32("the AI's registers")]));
  const rdram = reader.seek(layout.rdram, "RDRAM").take(rdramBytes, `${rdramBytes >> 20} MiB of RDRAM`);
  const dmem = reader.take(2 * DMEM_BYTES, "DMEM and IMEM").subarray(0, DMEM_BYTES);
  return { rdram, dmem, ai: ai as SaveState["ai"], isPal: lines > MOST_NTSC_LINES };
}

function gunzip(file: Uint8Array): Uint8Array {
  const bytes = new GzipReader(file, "the save state").take(LIMITS.saveStateBytes + 1);
  checkSize(bytes.length);
  const trailer = file.length - 8;
  if (trailer < 0 || viewOf(file).getUint32(trailer, true) !== crc32(bytes)) {
    throw new InputError("the save state is damaged or cut short: its gzip CRC is wrong");
  }
  return bytes;
}

function unzip(file: Uint8Array): Uint8Array {
  const member = stateIn(readZip(file));
  if (!member) throw new InputError("the zip holds no save state");
  checkSize(member.size);
  return member.read();
}

function checkSize(bytes: number): void {
  const limit = LIMITS.saveStateBytes;
  if (bytes > limit) throw new InputError(`the save state unpacks past the limit of ${limit >> 20} MiB`);
}
