/** Random programs that are shaped enough to loop, stream and transfer, and random states for them to start from. */

import { Forms } from "../../../rsp/processor/forms.js";
import { INSTRUCTIONS } from "../../../rsp/processor/instructions.js";
import { type Instruction, Kind } from "../../../rsp/processor/operation.js";
import type { Processor } from "../../../rsp/processor/processor.js";
import { assembleRsp } from "../../support/rsp-assembler.js";

const EDGES = [0, 1, -1, 2, 0x7fff, -0x8000, -0x7fff, 0x4000, 0xff];
const ADDRESSES = [0, 8, 0x400, 0x7f0, 0xfe0, 0xff0, 0xff8, 0xffd, 0xfff];
const named = (pattern: RegExp) => INSTRUCTIONS.filter(({ mnemonic }) => pattern.test(mnemonic));
const STRAIGHT = INSTRUCTIONS.filter(({ form }) => form.kind !== Kind.Branch && form !== Forms.toCop0);
const FAMILIES = [
  STRAIGHT,
  named(/^v(mu[ld][^q]|ma[cd][^q]|sar)/),
  named(/^v(mulf|macf|mudh|madh)/),
  named(/^v(add|sub|abs|lt|ge|eq|ne|c|mrg|xor|mov)/),
  named(/^[ls][bsldqrpu]v$|^m[ft]c2$/),
  named(/^[ls][bhw]u?$|^(addi|sll|andi|or|sub)$/),
];

export class Dice {
  constructor(private state: number) {}

  word(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return again ^ (again >>> 15);
  }

  below(count: number): number {
    return (this.word() >>> 0) % count;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}

/** Few registers, so that instructions depend on each other. Scalars from 8 up are left for the loops. */
function withOperands(dice: Dice, { encoding, form }: Instruction): number {
  const register = () => dice.below(8);
  const element = dice.below(3) ? 0 : dice.below(16);
  if (form.kind === Kind.Vector) {
    const selector = form === Forms.accumulator ? 7 + dice.below(4) : dice.below(2) * dice.below(16);
    return encoding | (selector << 21) | (register() << 16) | (register() << 11) | (register() << 6);
  }
  if (form.kind === Kind.Move) return encoding | (register() << 16) | (register() << 11) | (element << 7);
  const common = encoding | (register() << 21) | (register() << 16);
  if (form.operands.includes("scaled(rs)")) return common | (element << 7) | ((dice.below(5) - 2) & 0x7f);
  if (form.operands.includes("rd")) return common | (register() << 11) | (dice.below(32) << 6);
  return common | (dice.pick([dice.word(), dice.below(9) - 4, 16, -16, 8]) & 0xffff);
}

function transfer(dice: Dice): string[] {
  const rows = dice.below(4) ? 0 : (dice.below(3) << 12) | (dice.below(32) << 20);
  const length = rows | dice.below(dice.pick([16, 200]));
  return [
    `li t2, ${dice.below(12) ? dice.pick(ADDRESSES) : 0x1000 + dice.below(0x200)}`,
    "mtc0 t2, sp_mem_addr",
    `li t2, ${dice.below(0x400)}`,
    "mtc0 t2, sp_dram_addr",
    `lui t2, ${length >>> 16}`,
    `ori t2, t2, ${length & 0xffff}`,
    `mtc0 t2, ${dice.pick(["sp_rd_len", "sp_wr_len"])}`,
  ];
}

export function randomProgram(dice: Dice): Uint8Array {
  const families = [dice.pick(FAMILIES), dice.pick(FAMILIES), dice.pick(FAMILIES.slice(1))];
  const one = () => `.word ${dice.below(200) ? withOperands(dice, dice.pick(dice.pick(families))) : dice.word()}`;
  const some = (most: number) => Array.from({ length: dice.below(most + 1) }, one);
  let labels = 0;
  const piece = (): string[] => {
    const label = `label${labels++}`;
    const register = `$${dice.below(8)}`;
    const test = dice.pick([`beq ${register}, at,`, `bgtz ${register},`, `bltzal ${register},`, "bne t1, zero,", "j"]);
    return dice.pick([
      () => some(12),
      () => some(12),
      () => [`andi t1, t0, ${dice.below(4)}`, `${test} ${label}`, one(), ...some(4), `${label}:`],
      () => [`addi ${register}, ${register}, ${dice.pick([16, -16, 8, 2, 9])}`],
      () => [dice.pick(["jal routine", "jalr ra, t3"]), one()],
      () => (dice.below(2) ? transfer(dice) : [`${label}: mfc0 t2, sp_dma_busy`, `bne t2, zero, ${label}`, one()]),
    ])();
  };
  const loop = (name: string): string[] => [
    `li t0, ${1 + dice.below(6)}`,
    `${name}:`,
    ...Array.from({ length: 1 + dice.below(4) }, piece).flat(),
    "addi t0, t0, -1",
    ...(dice.below(2) ? [`bgtz t0, ${name}`, one()] : [`blez t0, ${name}End`, one(), ...some(2), `j ${name}`, one()]),
    `${name}End:`,
  ];
  const lines = [
    "li t3, routine",
    ...loop("first"),
    ...loop("second"),
    "break",
    "routine:",
    ...some(4),
    "jr ra",
    one(),
  ];
  return assembleRsp(lines.join("\n"));
}

export function randomizeState({ state, rdram }: Processor, dice: Dice): void {
  const half = () => (dice.below(2) ? dice.pick(EDGES) : dice.word());
  for (let i = 1; i < 8; i++) state.scalars[i] = dice.below(4) ? dice.pick(ADDRESSES) : dice.word();
  for (let i = 0; i < 64; i++) state.vectors[i] = half();
  for (let i = 0; i < state.dmemWords.length; i++) state.dmemWords[i] = (half() << 16) | (half() & 0xffff);
  for (let i = 0; i < 8; i++) {
    state.accumulatorUpper[i] = dice.pick([half(), half() << 16, 0x7fffffff]);
    state.accumulatorLow[i] = half();
  }
  for (let register = 0; register < 3; register++) state.setFlagRegister(register, dice.word());
  for (let i = 0; i < 0x600; i++) rdram.bytes[i] = dice.word();
}
