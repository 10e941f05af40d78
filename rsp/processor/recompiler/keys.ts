/**
 * A key is one number for a pc together with what is in the pipeline there, which is all that a block's timing depends
 * on. It is the pc, plus 4 KiB times the number of that state of the pipeline.
 */

import { Pipeline } from "../pipeline.js";
import { Layout, MEMORY_BYTES, PC_MASK } from "../state.js";

/** The table of links has four bytes for each key, and keys are multiples of four. */
export const MAX_PIPELINES = (Layout.End - Layout.Links) / MEMORY_BYTES;

export class Keys {
  private readonly pipelines: Pipeline[] = [];
  /** Open addressing, with each pipeline's number plus 1. */
  private readonly numbers = new Uint16Array(2 * MAX_PIPELINES);

  get pipelineCount(): number {
    return this.pipelines.length;
  }

  keyOf(pc: number, pipeline: Pipeline): number {
    const { numbers, pipelines } = this;
    let slot = pipeline.hash() % numbers.length;
    while (numbers[slot] !== 0 && !pipelines[numbers[slot] - 1].equals(pipeline)) slot = (slot + 1) % numbers.length;
    numbers[slot] ||= pipelines.push(new Pipeline().copyFrom(pipeline));
    return (numbers[slot] - 1) * MEMORY_BYTES + pc;
  }

  pcOf(key: number): number {
    return key & PC_MASK;
  }

  pipelineOf(key: number): Pipeline {
    return this.pipelines[key >> 12];
  }

  clear(): void {
    this.pipelines.length = 0;
    this.numbers.fill(0);
  }
}
