import { LAYERS, PORTS } from "../../../../driver/index.js";
import type { CodeKind } from "../dialects.js";
import { isLevel } from "../syntax.js";
import { type Instruction, targetOf } from "./decode.js";
import type { Layout } from "./layout.js";

/** The least value of an operand that nobody writes on purpose. */
const UNLIKELY_FROM: ReadonlyMap<string, number> = new Map([
  ["layer", LAYERS],
  ["port", PORTS],
  ["velocity", 128],
  ["unused", 1],
]);

/** Instructions that may be tried for each byte, which keeps the time linear. */
const TRIES_PER_BYTE = 32;

export function hasLikelyOperands({ encoding, values }: Instruction): boolean {
  if (encoding.mnemonic === "ldsample") return true;
  return encoding.operands.every(({ name }, index) => values[index] < (UNLIKELY_FROM.get(name) ?? Infinity));
}

/** Judges whether bytes that nothing is sure to run make sense as a script. */
export class Probe {
  private triesLeft: number;

  constructor(private readonly layout: Layout) {
    this.triesLeft = TRIES_PER_BYTE * layout.end;
  }

  /** Whether every instruction from `start` is sound and `accepted`, up to an end, a jump or known code. */
  isScript(start: number, kind: CodeKind, accepted: (instruction: Instruction) => boolean = () => true): boolean {
    const { layout } = this;
    for (let offset = start; this.triesLeft-- > 0; ) {
      const instruction = layout.decoder.at(offset, kind);
      if (!instruction) return false;
      if (layout.holds(instruction))
        return instruction.final || layout.ownerOf(offset)?.section === instruction.section;
      if (!layout.isFree(offset, instruction.size) || !this.pointsWell(instruction) || !accepted(instruction)) break;
      if (instruction.final) return instruction.encoding.final;
      offset += instruction.size;
    }
    return false;
  }

  private pointsWell(instruction: Instruction): boolean {
    const { pointer } = instruction;
    const target = targetOf(instruction);
    if (pointer === undefined || target === undefined) return true;
    if (!this.layout.contains(pointer)) return false;
    const owner = this.layout.ownerOf(pointer);
    return !owner || !isLevel(target) || (owner.offset === pointer && owner.section === target);
  }
}
