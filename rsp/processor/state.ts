/**
 * The RSP's registers and memories. They lie in one WebAssembly memory, where the interpreter and compiled code both
 * work on them. DMEM and the vectors are stored back to front, so that a little-endian access of any width and at any
 * alignment gives the big-endian value: DMEM byte A is at `0xFFF - A`, and lane N of a vector is at index `7 - N`.
 */

export const MEMORY_BYTES = 0x1000;
export const ADDRESS_MASK = MEMORY_BYTES - 1;
export const PC_MASK = 0xffc;
export const LANES = 8;
export const VECTOR_BYTES = 16;

/** Byte offsets in the WebAssembly memory. DMEM has spare bytes on both sides, for accesses that run over its ends. */
export const Layout = {
  Scalars: 0x0000,
  Control: 0x0080,
  Vectors: 0x0100,
  AccumulatorUpper: 0x0300,
  AccumulatorLow: 0x0320,
  Flags: 0x0330,
  Constants: 0x0400,
  Dmem: 0x1000,
  Imem: 0x2100,
  Links: 0x10000,
  End: 0x810000,
} as const;

export const PAGE_BYTES = 0x10000;

/** The words of `State.control`. Times are cycles since the start of the present run. */
export const Control = {
  /** The transfer under way, or the last one, as its registers read. */
  SpAddress: 0,
  RdramAddress: 1,
  Length: 2,
  ToRdram: 3,
  Status: 4,
  Semaphore: 5,
  /** What was last written to those registers, for the next transfer. */
  NextSpAddress: 6,
  NextRdramAddress: 7,
  NextLength: 8,
  NextToRdram: 9,
  /** When the row under way is due, or NEVER. */
  RowDue: 10,
  /** The start of the group that is issuing. */
  Now: 11,
  /** Compiled code does not run past this time. */
  Deadline: 12,
} as const;

export const NEVER = 0x7fffffff;
export const NO_JUMP = -1;

/** The halves of VCO and VCC, and VCE. Each is a vector with all bits set in the lanes where the flag is. */
export const Flag = { Carry: 0, NotEqual: 1, Compare: 2, Clip: 3, Extension: 4 } as const;

/** The flags in the low and high byte of VCO, VCC and VCE, by their numbers in `CFC2`. */
const FLAG_REGISTERS: readonly (readonly number[])[] = [
  [Flag.Carry, Flag.NotEqual],
  [Flag.Compare, Flag.Clip],
  [Flag.Extension],
  [Flag.Extension],
];

/** Hears of the bytes of DMEM that an instruction loads or stores. They wrap at its end. */
export type AccessListener = (store: boolean, address: number, bytes: number) => void;

export class State {
  onAccess: AccessListener | undefined;
  readonly memory = new WebAssembly.Memory({ initial: Layout.End / PAGE_BYTES, maximum: Layout.End / PAGE_BYTES });
  readonly scalars = new Int32Array(this.memory.buffer, Layout.Scalars, 32);
  readonly control = new Int32Array(this.memory.buffer, Layout.Control, Object.keys(Control).length);
  readonly vectors = new Int16Array(this.memory.buffer, Layout.Vectors, 32 * LANES);
  readonly vectorBytes = new Uint8Array(this.memory.buffer, Layout.Vectors, 32 * VECTOR_BYTES);
  /** Bits 16 to 47 of each lane. */
  readonly accumulatorUpper = new Int32Array(this.memory.buffer, Layout.AccumulatorUpper, LANES);
  readonly accumulatorLow = new Uint16Array(this.memory.buffer, Layout.AccumulatorLow, LANES);
  readonly flags = Object.values(Flag).map(
    (flag) => new Int16Array(this.memory.buffer, Layout.Flags + flag * VECTOR_BYTES, LANES),
  );
  readonly dmem = new Uint8Array(this.memory.buffer, Layout.Dmem, MEMORY_BYTES);
  readonly dmemWords = new Int32Array(this.memory.buffer, Layout.Dmem, MEMORY_BYTES / 4);
  /** Instruction words, first to last. */
  readonly imem = new Int32Array(this.memory.buffer, Layout.Imem, MEMORY_BYTES / 4);
  /** Set by a write that changes IMEM, and cleared by the recompiler once it has looked. */
  imemChanged = false;

  pc = 0;
  /** Where a taken branch goes after its delay slot, which is at `pc`. */
  jumpTarget = NO_JUMP;
  divideIn = 0;
  divideOut = 0;
  /** Whether `divideIn` holds the high half of the next divide's input. */
  divideInLoaded = false;

  /** Clears the registers and both memories. */
  clear(): void {
    new Uint8Array(this.memory.buffer).fill(0, 0, Layout.Constants);
    this.dmem.fill(0);
    this.imem.fill(0);
    this.imemChanged = true;
    this.pc = this.divideIn = this.divideOut = 0;
    this.jumpTarget = NO_JUMP;
    this.divideInLoaded = false;
  }

  /** A big-endian number of 1 to 4 bytes from DMEM, which wraps. */
  load(address: number, bytes: number): number {
    this.onAccess?.(false, address & ADDRESS_MASK, bytes);
    let value = 0;
    for (let i = 0; i < bytes; i++) value = (value << 8) | this.dmem[~(address + i) & ADDRESS_MASK];
    return value;
  }

  store(address: number, bytes: number, value: number): void {
    this.onAccess?.(true, address & ADDRESS_MASK, bytes);
    for (let i = 0; i < bytes; i++) this.dmem[~(address + i) & ADDRESS_MASK] = value >> (8 * (bytes - 1 - i));
  }

  /** The aligned word at an SP address, in which bit 12 chooses IMEM. */
  readWord(address: number): number {
    return address & MEMORY_BYTES ? this.imem[(address & PC_MASK) >> 2] : this.dmemWords[(~address & PC_MASK) >> 2];
  }

  writeWord(address: number, value: number): void {
    if (!(address & MEMORY_BYTES)) this.dmemWords[(~address & PC_MASK) >> 2] = value;
    else if (this.readWord(address) !== (value | 0)) {
      this.imem[(address & PC_MASK) >> 2] = value;
      this.imemChanged = true;
    }
  }

  /** Lane and byte numbers wrap. */
  lane(register: number, lane: number): number {
    return this.vectors[register * LANES + (~lane & 7)];
  }

  setLane(register: number, lane: number, value: number): void {
    this.vectors[register * LANES + (~lane & 7)] = value;
  }

  byte(register: number, byte: number): number {
    return this.vectorBytes[register * VECTOR_BYTES + (~byte & 15)];
  }

  setByte(register: number, byte: number, value: number): void {
    this.vectorBytes[register * VECTOR_BYTES + (~byte & 15)] = value;
  }

  /** VCO, VCC or VCE as an unsigned number, with lane 0 in the lowest bit of each byte. */
  flagRegister(number: number): number {
    const flags = FLAG_REGISTERS[number & 3];
    let value = 0;
    for (let bit = 0; bit < flags.length * LANES; bit++) value |= this.flags[flags[bit >> 3]][~bit & 7] & (1 << bit);
    return value;
  }

  setFlagRegister(number: number, value: number): void {
    const flags = FLAG_REGISTERS[number & 3];
    for (let bit = 0; bit < flags.length * LANES; bit++) this.flags[flags[bit >> 3]][~bit & 7] = -((value >> bit) & 1);
  }
}
