/** The driver's floats are 32-bit. One operation in doubles, rounded by this, gives the same result. */
export const f32 = Math.fround;

export const s8 = (value: number): number => (value << 24) >> 24;
export const s16 = (value: number): number => (value << 16) >> 16;
export const align16 = (value: number): number => (value + 15) & ~15;

const converter = new DataView(new ArrayBuffer(4));

export function floatFromBits(bits: number): number {
  converter.setInt32(0, bits);
  return converter.getFloat32(0);
}

export function bitsOfFloat(value: number): number {
  converter.setFloat32(0, value);
  return converter.getUint32(0);
}

/** Formats an address, offset or opcode as messages and listings show it. */
export function hex(value: number, digits = 1): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}`;
}
