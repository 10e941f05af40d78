/** When instructions issue: in groups of one or two, a cycle for each, after any bubbles. docs/processor.md has the rules. */

import { Forms } from "./forms.js";
import { Kind, type Operation } from "./operation.js";

const mix = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 15) ^ value, 0x2c1b3c6d);

/** What the last groups left in the pipeline. The digit is a group's age, and the numbers are sets of registers. */
export class Pipeline {
  vectors1 = 0;
  vectors2 = 0;
  vectors3 = 0;
  scalars1 = 0;
  scalars2 = 0;
  load1 = false;
  load2 = false;
  /** The next instruction issues alone. */
  alone = false;

  copyFrom(other: Pipeline): this {
    this.vectors1 = other.vectors1;
    this.vectors2 = other.vectors2;
    this.vectors3 = other.vectors3;
    this.scalars1 = other.scalars1;
    this.scalars2 = other.scalars2;
    this.load1 = other.load1;
    this.load2 = other.load2;
    this.alone = other.alone;
    return this;
  }

  equals(other: Pipeline): boolean {
    return (
      this.vectors1 === other.vectors1 &&
      this.vectors2 === other.vectors2 &&
      this.vectors3 === other.vectors3 &&
      this.scalars1 === other.scalars1 &&
      this.scalars2 === other.scalars2 &&
      this.load1 === other.load1 &&
      this.load2 === other.load2 &&
      this.alone === other.alone
    );
  }

  /** 16 bits. */
  hash(): number {
    return mix(mix(mix(mix(mix(0, this.vectors1), this.vectors2), this.vectors3), this.scalars1), this.scalars2) >>> 16;
  }

  pairs(first: Operation, second: Operation): boolean {
    if (this.alone || first.kind === Kind.Branch) return false;
    if ((first.kind === Kind.Vector) === (second.kind === Kind.Vector)) return false;
    if (first.writesVectors & (second.readsVectors | second.writesVectors)) return false;
    const { form } = first.instruction;
    if (first.usesFlags & second.usesFlags && form !== Forms.fromFlags) return false;
    if (!(first.writesVectors & second.seemsToRead)) return true;
    return second.instruction.form === Forms.vectorNop && form === Forms.vectorLoad;
  }

  /** Issues a group, and returns the bubbles before it. For one instruction, pass it twice. */
  issue(first: Operation, last: Operation): number {
    const scalars = first.readsScalars | last.readsScalars;
    const vectors = first.readsVectors | last.readsVectors;
    const kinds = first.kind | last.kind;
    let bubbles = 0;
    while (
      scalars & (this.scalars1 | this.scalars2) ||
      vectors & (this.vectors1 | this.vectors2 | this.vectors3) ||
      (kinds & Kind.Store && this.load2)
    ) {
      this.push(0, 0, false);
      bubbles++;
    }
    this.push(
      first.writesVectors | last.writesVectors,
      first.loadsScalars | last.loadsScalars,
      (kinds & Kind.Load) > 0,
    );
    this.alone = last.kind === Kind.Branch;
    return bubbles;
  }

  /** The bubble after the delay slot of a taken branch. A target in the second half of a doubleword issues alone. */
  jump(target: number): void {
    this.push(0, 0, false);
    if (target & 4) this.alone = true;
  }

  private push(vectors: number, scalars: number, load: boolean): void {
    this.vectors3 = this.vectors2;
    this.vectors2 = this.vectors1;
    this.vectors1 = vectors;
    this.scalars2 = this.scalars1;
    this.scalars1 = scalars;
    this.load2 = this.load1;
    this.load1 = load;
  }
}

export const EMPTY_PIPELINE: Pipeline = new Pipeline();
