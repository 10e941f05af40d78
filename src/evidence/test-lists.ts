/** Command lists that reach every command of the Zelda64 microcodes with each of its flags, as no song does. */
import { viewOf } from "../../common/bytes.js";
import { COMMAND_BYTES, DecodeFlag, FilterMode, Opcode, ResampleFlag } from "../../rsp/encoding.js";
import { formatOf, type Microcode } from "../../rsp/microcodes/index.js";

/** What the lists use of RDRAM: noise to read, then room for what they save. */
export const TEST_MEMORY = { address: 0x4000, size: 0x4000 };
const NOISE_BYTES = 0x3000;

/** The part of DMEM that is the driver's: the code book and the buffers. */
const WORK_AREA = { start: 0x330, bytes: 0xc80 };
const BUFFERS = { start: 0x3c0, count: 6, bytes: 0x1e0 };
const ROUNDS = 12;

/** An opcode, and its operands by the names that the disassembler gives them. */
export type Command = [opcode: number, operands: Record<string, number>];

/** Seeded, so that every run is the same. */
class Random {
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
    return TEST_MEMORY.address + 16 * this.below((NOISE_BYTES - 0x200) / 16);
  }
}

const inAndOut = (random: Random, step: number): Command[1] => ({
  in: random.buffer(),
  out: random.buffer(),
  bytes: random.size(step),
});

/** Each gives the commands of one round. The round's number picks the flags, so that all of them come up. */
const GENERATORS: ((random: Random, round: number) => Command[])[] = [
  (random) => [[Opcode.Load, { from: random.address(), to: random.buffer(), bytes: random.size(16) }]],
  (random) => [[Opcode.Save, { from: random.buffer(), to: random.address(), bytes: random.size(16) }]],
  (random, round) => [[Opcode.Clear, { at: random.buffer() + 2 * round, bytes: round && random.size(2) }]],
  (random, round) => [
    [
      Opcode.Move,
      { in: random.buffer() + 2 * round, out: random.buffer() + 2 * random.below(8), bytes: round && random.size(2) },
    ],
  ],
  (random) => [[Opcode.MoveBlocks, { ...inAndOut(random, 32), blocks: random.size(1, 2) }]],
  (random) => [[Opcode.Duplicate, { in: random.buffer(), out: random.buffer(), copies: random.size(1, 3) }]],
  (random) => [[Opcode.Decimate, { in: random.buffer(), out: random.buffer(), samples: random.size(8, 0x60) }]],
  (random) => [
    [
      Opcode.Interleave,
      { left: random.buffer(), right: random.buffer(), out: random.buffer(), bytes: random.size(16) },
    ],
  ],
  (random) => [[Opcode.Mix, { ...inAndOut(random, 16), gain: random.halfword() }]],
  (random) => [[Opcode.Add, inAndOut(random, 16)]],
  (random) => [[Opcode.Multiply, inAndOut(random, 32)]],
  (random) => [[Opcode.Gain, { at: random.buffer(), bytes: random.size(32), gain: random.below(0x100) }]],
  ...[Opcode.DecodeAdpcm, Opcode.DecodePcm8].map((opcode) => (random: Random, round: number): Command[] => [
    [Opcode.LoadCodeBook, { from: random.address(), bytes: random.size(32, 0x80) }],
    [Opcode.SetLoop, { state: random.address() }],
    [Opcode.SetBuffers, inAndOut(random, 32)],
    [
      opcode,
      {
        flags: [0, DecodeFlag.Init, DecodeFlag.Loop][round % 3] | (round & DecodeFlag.TwoBit),
        state: random.address(),
      },
    ],
  ]),
  (random, round) => {
    const [state, pitch] = [random.address(), random.halfword()];
    const flags = [0, ResampleFlag.HalveHistory, ResampleFlag.DoubleHistory][round % 3];
    // Noise would not do as a state, which holds a place in the input.
    return [ResampleFlag.Init, flags].flatMap((each): Command[] => [
      [Opcode.SetBuffers, inAndOut(random, 16)],
      [Opcode.Resample, { flags: each, pitch, state }],
    ]);
  },
  (random) => [
    [Opcode.SetBuffers, inAndOut(random, 8)],
    [Opcode.ResampleHold, { pitch: random.halfword(), phase: random.halfword() }],
  ],
  (random, round) => [
    [Opcode.Filter, { mode: FilterMode.SetUp, bytesOrBuffer: random.size(16), tapsOrState: random.address() }],
    [Opcode.Filter, { mode: round % 2, bytesOrBuffer: random.buffer(), tapsOrState: random.address() }],
  ],
  (random, round) => {
    const [wetRamp, leftRamp, rightRamp, left, right] = Array.from({ length: 5 }, () => random.halfword());
    const buses = {
      left: random.buffer(),
      right: random.buffer(),
      wetLeft: random.buffer(),
      wetRight: random.buffer(),
    };
    const flags = round < 6 ? (1 << round) >> 1 : random.below(32);
    return [
      [Opcode.SetRamps, { wet: random.below(0x100), wetRamp, leftRamp, rightRamp }],
      [Opcode.SetVolumes, { left, right }],
      [Opcode.EnvelopeMix, { in: random.buffer(), samples: random.size(8, 0xc0), flags, ...buses }],
    ];
  },
  (random) => [[Opcode.Probe, { bytes: 16, tag: random.halfword(), record: random.address() }]],
];

export const SAVED_BUFFERS = { address: TEST_MEMORY.address + NOISE_BYTES, size: WORK_AREA.bytes };

/** Saves all the buffers, so that what a list has left in them can be compared. */
export const SAVE_BUFFERS: Command = [
  Opcode.Save,
  { from: WORK_AREA.start, to: SAVED_BUFFERS.address, bytes: SAVED_BUFFERS.size },
];

export interface TestList {
  /** Of the command that it is made for. */
  opcode: number;
  commands: Command[];
}

/** Each list fills the buffers with noise from `memory`, runs a few commands, and saves the buffers. */
export function testLists(): { memory: Uint8Array; lists: TestList[] } {
  const random = new Random();
  const memory = new Uint8Array(TEST_MEMORY.size);
  for (let at = 0; at < NOISE_BYTES; at += 2) viewOf(memory).setUint16(at, random.halfword());
  const fill: Command = [Opcode.Load, { from: TEST_MEMORY.address, to: WORK_AREA.start, bytes: WORK_AREA.bytes }];
  const lists = GENERATORS.flatMap((generate) =>
    Array.from({ length: ROUNDS }, (_, round) => {
      const own = generate(random, round);
      return { opcode: own[own.length - 1][0], commands: [fill, ...own, SAVE_BUFFERS] };
    }),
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
