import { hex, plural } from "../../../common/text.js";
import type { DialectId } from "./dialects.js";
import { ODDITIES } from "./disassemble/listing.js";
import { traceSequence } from "./disassemble/trace.js";

/** A bare sequence states no length, so only its scripts show that it was cut short. The places may never be run. */
export function signsOfDamage(bytes: Uint8Array, dialect: DialectId): string[] {
  const remarks = new Remarks();
  for (const [offset, oddity] of traceSequence(bytes, dialect).layout.oddities) {
    if (oddity === "outside" || oddity === "runs on") remarks.add(offset, ODDITIES[oddity]);
  }
  return remarks.lines();
}

/** Warnings about places in a sequence, each given once however often it applies. */
export class Remarks {
  private readonly places = new Map<string, number[]>();

  add(offset: number, remark: string): void {
    const offsets = this.places.get(remark) ?? [];
    offsets.push(offset);
    this.places.set(remark, offsets);
  }

  lines(): string[] {
    return Array.from(this.places, ([remark, offsets]) => {
      const others = offsets.length > 1 ? ` and ${plural(offsets.length - 1, "other place")}` : "";
      return `At ${hex(offsets[0], 4)}${others}: ${remark}`;
    });
  }
}
