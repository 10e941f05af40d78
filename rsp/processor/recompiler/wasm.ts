/** As much of WebAssembly's binary format as the recompiler writes. */

export const Type = { None: 0x40, I32: 0x7f, V128: 0x7b } as const;

export const Op = {
  Loop: 0x03,
  If: 0x04,
  End: 0x0b,
  Br: 0x0c,
  Return: 0x0f,
  Call: 0x10,
  CallIndirect: 0x11,
  Select: 0x1b,
  LocalGet: 0x20,
  LocalSet: 0x21,
  LocalTee: 0x22,
  Load: 0x28,
  Load8S: 0x2c,
  Load8U: 0x2d,
  Load16S: 0x2e,
  Load16U: 0x2f,
  Store: 0x36,
  Store8: 0x3a,
  Store16: 0x3b,
  Const: 0x41,
  Eqz: 0x45,
  Eq: 0x46,
  Ne: 0x47,
  LtS: 0x48,
  LtU: 0x49,
  GtS: 0x4a,
  LeS: 0x4c,
  GeS: 0x4e,
  Add: 0x6a,
  Sub: 0x6b,
  And: 0x71,
  Or: 0x72,
  Xor: 0x73,
  Shl: 0x74,
  ShrS: 0x75,
  ShrU: 0x76,
} as const;

/** The codes after the SIMD prefix. A number in a name is the width of the lanes that result. */
export const Simd = {
  Load: 0,
  LoadBytesAs16: 2,
  /** And the next three, for 2, 4 and 8 bytes. */
  LoadSplat: 7,
  Store: 11,
  Const: 12,
  Shuffle: 13,
  Splat16: 16,
  Extract16S: 24,
  Eq16: 45,
  GtS16: 49,
  GeU16: 54,
  Not: 77,
  And: 78,
  AndNot: 79,
  Or: 80,
  Xor: 81,
  BitSelect: 82,
  /** And the next three, for 2, 4 and 8 bytes. */
  StoreLane: 88,
  NarrowU8: 102,
  Q15MulRound16: 130,
  NarrowS16: 133,
  NarrowU16: 134,
  Shl16: 139,
  ShrS16: 140,
  ShrU16: 141,
  Add16: 142,
  AddSatS16: 143,
  AddSatU16: 144,
  Sub16: 145,
  SubSatS16: 146,
  Mul16: 149,
  MinS16: 150,
  MaxS16: 152,
  /** Each of these two is for lanes 0 to 3, and the next code for lanes 4 to 7. */
  ExtendS32: 167,
  ExtendU32: 169,
  Shl32: 171,
  ShrS32: 172,
  ShrU32: 173,
  Add32: 174,
  Mul32: 181,
  Dot32: 186,
} as const;

function pushUnsigned(bytes: number[], value: number): number[] {
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

export function constantCode(value: number): number[] {
  const bytes: number[] = [Op.Const];
  let rest = value;
  for (; rest > 63 || rest < -64; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
  return bytes;
}

export function simdCode(code: number): number[] {
  return code < 0x80 ? [0xfd, code] : [0xfd, code, 1];
}

/** Adds a load's or store's offset to its code. No alignment is promised. */
export function withOffset(code: number[], offset: number): number[] {
  code.push(0);
  return pushUnsigned(code, offset);
}

/** Bytes of code as they are written. */
export class CodeBuffer {
  private bytes = new Uint8Array(4096);
  private length = 0;

  write(code: readonly number[]): void {
    this.reserve(code.length);
    for (let i = 0; i < code.length; i++) this.bytes[this.length++] = code[i];
  }

  writeLocal(op: number, index: number): void {
    this.reserve(4);
    this.bytes[this.length++] = op;
    let rest = index;
    for (; rest > 0x7f; rest >>= 7) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest;
  }

  contents(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const old = this.bytes;
    this.bytes = new Uint8Array(2 * old.length);
    this.bytes.set(old);
  }
}

/** The functions that every module imports, by index. Each takes one number. */
export const Import = { execute: 0, finishRow: 1 } as const;

/** Of the imports, and of a block or the dispatcher, which takes a key and returns one. */
export const Signature = { Call: 0, Run: 1 } as const;

const sized = (bytes: number[]): number[] => pushUnsigned([], bytes.length).concat(bytes);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: number[][]): number[] => [id, ...sized([items.length, ...items.flat()])];
const imported = (field: string, ...kind: number[]): number[] => [...name("rsp"), ...name(field), ...kind];

/** All of a module but its code. It has a function for each export, and they are numbered after the imports. */
export function moduleHeader(exports: Readonly<Record<string, number>>, withTable: boolean): number[] {
  const functions = Object.keys(Import).map((field) => imported(field, 0, Signature.Call));
  const imports = [
    ...functions,
    imported("memory", 2, 0, 1),
    ...(withTable ? [imported("blocks", 1, 0x70, 0, 1)] : []),
  ];
  const signatures = [
    [0x60, 1, Type.I32, 0],
    [0x60, 1, Type.I32, 1, Type.I32],
  ];
  const declared = Object.values(exports).map((signature) => [signature]);
  const exported = Object.keys(exports).map((field, index) => [...name(field), 0, functions.length + index]);
  const magic = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return magic.concat(section(1, signatures), section(2, imports), section(3, declared), section(7, exported));
}

interface FunctionBody {
  /** The types of locals 1 and up. Local 0 is the argument. */
  readonly locals: readonly number[];
  /** In pieces, to be joined. */
  readonly code: readonly ArrayLike<number>[];
}

export function moduleOf(header: readonly number[], bodies: readonly FunctionBody[]): Uint8Array<ArrayBuffer> {
  const lengthOf = (pieces: readonly ArrayLike<number>[]): number =>
    pieces.reduce((sum, { length }) => sum + length, 0);
  const pieces = bodies.flatMap(({ locals, code }) => {
    const declared = pushUnsigned([], locals.length);
    for (let i = 0; i < locals.length; i++) declared.push(1, locals[i]);
    return [pushUnsigned([], declared.length + lengthOf(code)), declared, ...code];
  });
  pieces.unshift(header, pushUnsigned([10], 1 + lengthOf(pieces)), [bodies.length]);
  const bytes = new Uint8Array(lengthOf(pieces));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}
