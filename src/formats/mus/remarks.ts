import { hex, plural } from "../../../common/text.js";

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
