import type { DialectId } from "./dialects.js";
import { ODDITIES } from "./disassemble/listing.js";
import { traceSequence } from "./disassemble/trace.js";
import { Remarks } from "./remarks.js";

/** A bare sequence states no length, so only its scripts show that it was cut short. The places may never be run. */
export function signsOfDamage(bytes: Uint8Array, dialect: DialectId): string[] {
  const remarks = new Remarks();
  for (const [offset, oddity] of traceSequence(bytes, dialect).layout.oddities) {
    if (oddity === "outside" || oddity === "runs on") remarks.add(offset, ODDITIES[oddity]);
  }
  return remarks.lines();
}
