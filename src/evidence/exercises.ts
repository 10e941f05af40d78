/** Command lists that reach every command of the Zelda64 microcodes with each of its flags, as no song does. */
import { viewOf } from "../../common/bytes.js";
import { COMMAND_BYTES, DecodeFlag, FilterMode, Opcode, ResampleFlag } from "../../rsp/encoding.js";
import { formatOf, type Microcode } from "../../rsp/microcodes/index.js";

/** What the lists use of RDRAM: noise to read, then room for what they save. */
export const EXERCISE_MEMORY = { address: 0x4000, size: 0x4000 };
const NOISE_BYTES = 0x3000;

/** The part of DMEM that is the driver's: the code book and the buffers. */
const WORK_AREA = { start: 0x330, bytes: 0xc80 };
const BUFFERS = { start: 0x3c0, count: 6, bytes: 0x1e0 };
const ROUNDS = 12;

/** An opcode, and its operands by the names that the disassembler gives them. */
export type Command = [opcode: number, operands: Record<string, number>];

/** Seeded, so that every run is the same. */
class Dice {
  private state = 1;
  private nextBuffer = 0;

  below(limit: number): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  /** A quarter are at the limits, where rounding and clamping show. */
  halfword(): number {
    return this.below(4) === 0 ? [0, 0x7fff, 0x8000, 0xffff][this.below(4)] : this.below(0x1_0000);
  }

  /** A multiple of `step`, from one step up to `most`. */
  size(step: number, most = 0xc0): number {
    return step * (1 + this.below(most / step));
  }

  /** Buffers come in turn, so those of one command never overlap. */
  buffer(): number {
    return BUFFERS.start + BUFFERS.bytes * (this.nextBuffer++ % BUFFERS.count) + 0x20;
  }

  address(): number {
    return EXERCISE_MEMORY.address + 16 * this.below((NOISE_BYTES - 0x200) / 16);
  }
}

const inAndOut = (dice: Dice, step: number): Command[1] => ({
  in: dice.buffer(),
  out: dice.buffer(),
  bytes: dice.size(step),
});

/** Each gives the commands of one round. The round's number picks the flags, so that all of them come up. */
const EXERCISES: ((dice: Dice, round: number) => Command[])[] = [
  (dice) => [[Opcode.Load, { from: dice.address(), to: dice.buffer(), bytes: dice.size(16) }]],
  (dice) => [[Opcode.Save, { from: dice.buffer(), to: dice.address(), bytes: dice.size(16) }]],
  (dice, round) => [[Opcode.Clear, { at: dice.buffer() + 2 * round, bytes: round && dice.size(2) }]],
  (dice, round) => [
    [
      Opcode.Move,
      { in: dice.buffer() + 2 * round, out: dice.buffer() + 2 * dice.below(8), bytes: round && dice.size(2) },
    ],
  ],
  (dice) => [[Opcode.MoveBlocks, { ...inAndOut(dice, 32), blocks: dice.size(1, 2) }]],
  (dice) => [[Opcode.Duplicate, { in: dice.buffer(), out: dice.buffer(), copies: dice.size(1, 3) }]],
  (dice) => [[Opcode.Decimate, { in: dice.buffer(), out: dice.buffer(), samples: dice.size(8, 0x60) }]],
  (dice) => [
    [Opcode.Interleave, { left: dice.buffer(), right: dice.buffer(), out: dice.buffer(), bytes: dice.size(16) }],
  ],
  (dice) => [[Opcode.Mix, { ...inAndOut(dice, 16), gain: dice.halfword() }]],
  (dice) => [[Opcode.Add, inAndOut(dice, 16)]],
  (dice) => [[Opcode.Multiply, inAndOut(dice, 32)]],
  (dice) => [[Opcode.Gain, { at: dice.buffer(), bytes: dice.size(32), gain: dice.below(0x100) }]],
  ...[Opcode.DecodeAdpcm, Opcode.DecodePcm8].map((opcode) => (dice: Dice, round: number): Command[] => [
    [Opcode.LoadCodeBook, { from: dice.address(), bytes: dice.size(32, 0x80) }],
    [Opcode.SetLoop, { state: dice.address() }],
    [Opcode.SetBuffers, inAndOut(dice, 32)],
    [
      opcode,
      { flags: [0, DecodeFlag.Init, DecodeFlag.Loop][round % 3] | (round & DecodeFlag.TwoBit), state: dice.address() },
    ],
  ]),
  (dice, round) => {
    const [state, pitch] = [dice.address(), dice.halfword()];
    const flags = [0, ResampleFlag.HalveHistory, ResampleFlag.DoubleHistory][round % 3];
    // Noise would not do as a state, which holds a place in the input.
    return [ResampleFlag.Init, flags].flatMap((each): Command[] => [
      [Opcode.SetBuffers, inAndOut(dice, 16)],
      [Opcode.Resample, { flags: each, pitch, state }],
    ]);
  },
  (dice) => [
    [Opcode.SetBuffers, inAndOut(dice, 8)],
    [Opcode.ResampleHold, { pitch: dice.halfword(), phase: dice.halfword() }],
  ],
  (dice, round) => [
    [Opcode.Filter, { mode: FilterMode.SetUp, bytesOrBuffer: dice.size(16), tapsOrState: dice.address() }],
    [Opcode.Filter, { mode: round % 2, bytesOrBuffer: dice.buffer(), tapsOrState: dice.address() }],
  ],
  (dice, round) => {
    const [wetRamp, leftRamp, rightRamp, left, right] = Array.from({ length: 5 }, () => dice.halfword());
    const buses = { left: dice.buffer(), right: dice.buffer(), wetLeft: dice.buffer(), wetRight: dice.buffer() };
    const flags = round < 6 ? (1 << round) >> 1 : dice.below(32);
    return [
      [Opcode.SetRamps, { wet: dice.below(0x100), wetRamp, leftRamp, rightRamp }],
      [Opcode.SetVolumes, { left, right }],
      [Opcode.EnvelopeMix, { in: dice.buffer(), samples: dice.size(8, 0xc0), flags, ...buses }],
    ];
  },
  (dice) => [[Opcode.Probe, { bytes: 16, tag: dice.halfword(), record: dice.address() }]],
];

export const SAVED_BUFFERS = { address: EXERCISE_MEMORY.address + NOISE_BYTES, size: WORK_AREA.bytes };

/** Saves all the buffers, so that what a list has left in them can be compared. */
export const SAVE_BUFFERS: Command = [
  Opcode.Save,
  { from: WORK_AREA.start, to: SAVED_BUFFERS.address, bytes: SAVED_BUFFERS.size },
];

/** Each list fills the buffers with noise from `memory`, runs a few commands, and saves the buffers. */
export function exercises(): { memory: Uint8Array; lists: Command[][] } {
  const dice = new Dice();
  const memory = new Uint8Array(EXERCISE_MEMORY.size);
  for (let at = 0; at < NOISE_BYTES; at += 2) viewOf(memory).setUint16(at, dice.halfword());
  const fill: Command = [Opcode.Load, { from: EXERCISE_MEMORY.address, to: WORK_AREA.start, bytes: WORK_AREA.bytes }];
  const lists = EXERCISES.flatMap((exercise) =>
    Array.from({ length: ROUNDS }, (_, round) => [fill, ...exercise(dice, round), SAVE_BUFFERS]),
  );
  return { memory, lists };
}

export function assembleList(commands: readonly Command[], microcode: Microcode): Uint8Array {
  const list = new Uint8Array(commands.length * COMMAND_BYTES);
  for (const [index, [opcode, operands]] of commands.entries()) {
    const words = [opcode << 24, 0];
    for (const { name, word, shift, unit } of formatOf(microcode, words[0])?.fields ?? []) {
      words[word] |= (operands[name] / unit) << shift;
    }
    for (const [word, value] of words.entries()) viewOf(list).setInt32(index * COMMAND_BYTES + 4 * word, value);
  }
  return list;
}

export function mnemonicOf(opcode: number, microcode: Microcode): string {
  return formatOf(microcode, opcode << 24)?.mnemonic ?? `opcode ${opcode}`;
}
