import { words } from "./roms.js";

/** A tiny ROM that boots in mupen64plus, runs one audio task as libultra would start it, and plays the result. */

const [AT, T0, T1, T2] = [1, 8, 9, 10];
const immediate = (op, rs, rt, value) => (op << 26) | (rs << 21) | (rt << 16) | (value & 0xffff);
const li = (rt, value) => [immediate(0x0f, 0, rt, value >>> 16), immediate(0x0d, rt, rt, value)];
const poke = (address, value) => [...li(AT, address), ...li(T0, value), immediate(0x2b, AT, T0, 0)];
const [BEQ, BNE, NOP] = [4, 5, 0];
/** Reads a register again and again while `branch` holds between its masked value and 0. */
const poll = (address, mask, branch) => [
  ...li(AT, address),
  ...[immediate(0x23, AT, T1, 0), immediate(0x0c, T1, T2, mask), immediate(branch, T2, 0, -3), NOP],
];

const [SP, VI, AI, PI] = [0xa404_0000, 0xa440_0000, 0xa450_0000, 0xa460_0000];
const SP_PC = 0xa408_0000;
const KSEG0 = 0x8000_0000;
const BOOT_BYTES = 0x1000;

/** Where things lie in RDRAM. A task's own data has all from 0x10000 up. */
export const TASK_ROM = { program: 0x1000, task: 0x1800, text: 0x2000, data: 0x3000, list: 0x4000, dacRate: 1520 };

/** The 64 bytes of an OSTask for a microcode that is its own boot code, as the Zelda64 ones are. */
export function osTask({ list, listBytes, text = TASK_ROM.text, data = TASK_ROM.data, segment = KSEG0 }) {
  const [code, constants, commands] = [text, data, list].map((address) => segment + address);
  return words(2, 0, code, 0x1000, code, 0x1000, constants, 0x2df, 0, 0, 0, 0, commands, listBytes, 0, 0);
}

/** As much of a microcode's data as tells which it is: words by their byte offsets. */
export function signatureData(signature = { 0: 1, 16: 0x1f681230 }) {
  const data = new Uint8Array(0x40);
  for (const [offset, word] of Object.entries(signature)) data.set(words(word), Number(offset));
  return data;
}

const toSp = (spAddress, address, bytes) => [
  ...[poke(SP, spAddress), poke(SP + 4, address), poke(SP + 8, bytes - 1), poll(SP + 0x18, 1, BNE)].flat(),
];

function mainProgram(output) {
  // Clears halt and break, and sets interrupt on break, without which mupen64plus never shows the RSP as halted again.
  const start = 0x0105;
  const play = output ? [poke(AI + 8, 1), poke(AI, output.address), poke(AI + 4, output.size)] : [];
  return [
    // A picture of 525 lines, so that the emulator has retraces to count time by.
    ...[poke(VI + 0x18, 525), poke(VI + 0x0c, 2)],
    ...[poke(AI + 0x10, TASK_ROM.dacRate), poke(AI + 0x14, 15)],
    ...[toSp(0xfc0, TASK_ROM.task, 64), toSp(0x1000, TASK_ROM.text, 0x1000)],
    ...[poke(SP_PC, 0), poke(SP + 0x10, start), poll(SP + 0x10, 1, BEQ)],
    ...play,
    [immediate(BEQ, 0, 0, -1), NOP],
  ].flat();
}

/**
 * `list` is big-endian commands, `memory` is `{ address, bytes }` regions, and `output` is the `{ address, size }` that
 * goes to the AI afterwards. Without `text` and `data` the microcode is only a signature, for high-level plugins.
 */
export function taskRom({ list, memory = [], output, text = new Uint8Array(), data = signatureData() }) {
  const regions = [
    { address: TASK_ROM.program, bytes: words(...mainProgram(output)) },
    { address: TASK_ROM.task, bytes: osTask({ list: TASK_ROM.list, listBytes: list.length }) },
    { address: TASK_ROM.text, bytes: text },
    { address: TASK_ROM.data, bytes: data },
    { address: TASK_ROM.list, bytes: list },
    ...memory,
  ];
  const end = Math.max(...regions.map(({ address, bytes }) => address + bytes.length));
  // Past the boot code, an offset in the ROM is the address in RDRAM.
  const rom = new Uint8Array(Math.ceil(end / BOOT_BYTES) * BOOT_BYTES);
  for (const { address, bytes } of regions) rom.set(bytes, address);
  const load = [
    poke(PI, BOOT_BYTES),
    poke(PI + 4, 0x1000_0000 + BOOT_BYTES),
    poke(PI + 12, rom.length - BOOT_BYTES - 1),
  ];
  const jumpToT0 = (T0 << 21) | 8;
  rom.set(words(0x80371240, 0x0f, KSEG0 + TASK_ROM.program));
  rom.set(Buffer.from("AUDIO TASK".padEnd(20)), 0x20);
  rom.set(Buffer.from("NATE"), 0x3b);
  rom.set(words(...load.flat(), ...poll(PI + 0x10, 3, BNE), ...li(T0, KSEG0 + TASK_ROM.program), jumpToT0, NOP), 0x40);
  return rom;
}

const command = (w0, w1) => [w0, w1];
const SAMPLES = 0x10000;
const OUTPUT = { address: 0x11000, size: 0x100 };

/** Mixes one buffer into another and saves it. Its MIXER, command 2, is where inexact emulators go wrong. */
export const MIXING_TASK = {
  list: words(
    ...command(0x14100400, SAMPLES),
    ...command(0x14100500, SAMPLES + 0x100),
    ...command(0x0c104000, 0x04000500),
    ...command(0x15100500, OUTPUT.address),
  ),
  memory: [{ address: SAMPLES, bytes: Uint8Array.from({ length: 0x200 }, (_, i) => (i * i * 37 + 101 * i) >> 2) }],
  output: OUTPUT,
};
