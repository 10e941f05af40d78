/** The operand fields that several commands share. */

/** @inline */
export function low(word: u32): u32 {
  return word & 0xffff;
}

/** @inline */
export function high(word: u32): u32 {
  return word >>> 16;
}

/** The microcodes ignore the top bit. @inline */
export function opcodeOf(w0: u32): u32 {
  return (w0 >>> 24) & 0x7f;
}

/** The byte after the opcode. @inline */
export function byteOperand(w0: u32): u32 {
  return high(w0) & 0xff;
}

/** The byte after the opcode, where it counts blocks of 16 bytes. @inline */
export function blockOperand(w0: u32): u32 {
  return byteOperand(w0) << 4;
}

/** @inline */
export function rdramOperand(w1: u32): u32 {
  return w1 & 0xffffff;
}

/** The turns of a loop that tests at its end: a count rounds up, and deliberately even 0 makes one turn. @inline */
export function turnsFor(count: i32, perTurn: u32): u32 {
  return (u32(max(count, 1)) + perTurn - 1) / perTurn;
}
