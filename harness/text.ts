/** Formats an address, offset or opcode as messages and listings show it. */
export function hex(value: number, digits = 1): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}`;
}
