/** Every microcode that has kernels. */

import { ABI1, NAUDIO } from "./sdk.js";
import { MM_US, OOT } from "./zelda.js";

export { formatOf, hasSignature, type Microcode } from "./microcode.js";

export const MICROCODES = { oot: OOT, "mm-us": MM_US, abi1: ABI1, naudio: NAUDIO } as const;

export type MicrocodeName = keyof typeof MICROCODES;
export const MICROCODE_NAMES = Object.keys(MICROCODES) as MicrocodeName[];

/** Those that the Zelda64 driver writes its lists for. */
export const ZELDA_MICROCODES = ["oot", "mm-us"] as const;
export type ZeldaMicrocode = (typeof ZELDA_MICROCODES)[number];
