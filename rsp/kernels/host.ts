/** The module's imports, which docs/native.md describes for other hosts than ours. */

/** Copies bytes as they are, from the host's RDRAM to the same address in this module's. */
export declare function readRdram(address: u32, bytes: u32): void;

/** Copies them back. */
export declare function writeRdram(address: u32, bytes: u32): void;

/** Called after each command, in tasks that ask for it. */
export declare function commandDone(index: u32, cycles: u32, w0: u32, w1: u32): void;

/** Called before each row of a command's DMA, in tasks that ask for it. */
export declare function transfer(toRdram: bool, dmem: u32, rdram: u32, bytes: u32): void;
