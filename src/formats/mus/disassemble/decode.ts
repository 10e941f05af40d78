import {
  type Encoding,
  encodeInstruction,
  MAX_OPERANDS,
  readOperands,
  type ScriptLevel,
} from "../../../../driver/index.js";
import { type CodeKind, type Encodings, isRelative, isWait, levelOf, pointerIndex } from "../dialects.js";
import type { Section } from "../syntax.js";

export interface Instruction {
  readonly type: "instruction";
  readonly offset: number;
  readonly size: number;
  readonly section: ScriptLevel;
  readonly encoding: Encoding;
  readonly values: readonly number[];
  /** A length that fits in one byte takes two. */
  readonly longForm: boolean;
  /** Where its pointer leads, counted from the start of the sequence. */
  readonly pointer?: number;
  /** Execution never reaches the next instruction. */
  readonly final: boolean;
}

/** Reads instructions anywhere in a sequence, each of them once. */
export class Decoder {
  private readonly operands = new Int32Array(MAX_OPERANDS);
  private readonly known: Record<CodeKind, (Instruction | undefined)[]> = {
    sequence: [],
    channel: [],
    largeLayer: [],
    shortLayer: [],
  };

  constructor(
    private readonly bytes: Uint8Array,
    private readonly encodings: Encodings,
  ) {}

  /** Undefined for an opcode that does not exist. The instruction may reach past the last byte. */
  at(offset: number, kind: CodeKind): Instruction | undefined {
    const encoding = this.encodings[kind][this.bytes[offset]];
    if (!encoding) return undefined;
    this.known[kind][offset] ??= this.read(offset, levelOf(kind), encoding);
    return this.known[kind][offset];
  }

  private read(offset: number, section: ScriptLevel, encoding: Encoding): Instruction {
    const { bytes, operands } = this;
    let next = offset + 1;
    readOperands(encoding, bytes[offset], { nextByte: () => bytes[next++] ?? 0 }, operands);
    const values = encoding.operands.map((_, index) => operands[index]);
    const index = pointerIndex(encoding);
    const size = next - offset;
    return {
      type: "instruction",
      offset,
      size,
      section,
      encoding,
      values,
      longForm: size > encodeInstruction(encoding, values).length,
      pointer: index < 0 ? undefined : values[index] + (isRelative(encoding) ? next : 0),
      final: encoding.final || (section === "layer" && isWait(encoding)),
    };
  }
}

/** The section that an instruction's pointer leads to. */
export function targetOf({ encoding, section }: Instruction): Section | undefined {
  const target = encoding.operands[pointerIndex(encoding)]?.target;
  return target === "code" ? section : target;
}
