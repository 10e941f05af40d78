/** What the interpreter asks of JavaScript. A `place` is an offset in WebAssembly memory, in DMEM's reversed order. */

export declare function readRdram(place: usize, address: u32, bytes: u32): void;
export declare function writeRdram(place: usize, address: u32, bytes: u32): void;
export declare function commandDone(index: u32, cycles: u32): void;

/** Ends the task by throwing. */
export declare function fail(fault: i32, index: u32, w0: u32, w1: u32): void;
