import { Opcode } from "../../rsp/encoding.js";
import { MICROCODES } from "../../rsp/microcodes/index.js";
import { CommandInterpreter } from "../../rsp/rsp.js";

/** Where the tests keep things in RDRAM. Everything below `DUMP` starts as noise. */
export const STATE = 0x2000;
export const DUMP = 0x3000;
export const LIST = 0x4000;
export const MEMORY_BYTES = 0x8000;

/** The part of DMEM from the code book to the scratch area. */
const BUFFERS = { at: 0x330, bytes: 0xc80 };

/** A command's two words, from its name in `Opcode` and its operands. Those left out are 0. */
export function command(name, operands = {}) {
  const { fields } = MICROCODES.oot.commands[Opcode[name]];
  const words = [Opcode[name] << 24, 0];
  for (const [key, value] of Object.entries(operands)) {
    const { word, shift, bits, unit } = fields.find((field) => field.name === key);
    words[word] |= ((value / unit) & (2 ** bits - 1)) << shift;
  }
  return words.map((word) => word >>> 0);
}

export function listBytes(commands) {
  const bytes = Buffer.alloc(8 * commands.length);
  for (const [index, word] of commands.flat().entries()) bytes.writeUInt32BE(word >>> 0, 4 * index);
  return bytes;
}

/** Seeded samples. A quarter are at or near the limits, where rounding and clamping show. */
export function noise(seed) {
  const edges = [0x7fff, 0x8000, 0x8001, 0xffff, 0, 1, 0x4000, 0xc000];
  const bytes = Buffer.alloc(DUMP);
  let state = seed;
  for (let at = 0; at < DUMP; at += 2) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    bytes.writeUInt16BE(state >>> 30 === 0 ? edges[(state >>> 27) & 7] : (state >>> 12) & 0xffff, at);
  }
  return bytes;
}

/** `commands`, between filling the buffers with noise and copying all of DMEM to `DUMP`. */
export const framed = (commands) => [
  command("Load", { from: 0, to: BUFFERS.at, bytes: BUFFERS.bytes }),
  ...commands,
  command("Save", { from: 0, to: DUMP, bytes: 0x800 }),
  command("Save", { from: 0x800, to: DUMP + 0x800, bytes: 0x800 }),
];

export const buffersOf = (dmem) => dmem.subarray(BUFFERS.at, BUFFERS.at + BUFFERS.bytes);

/** Gives a function that runs commands on fresh noise, on one RSP, and returns what they did. */
export function bench(options = {}) {
  const rsp = new CommandInterpreter(options);
  const { buffer, byteOffset } = rsp.rdram.bytes;
  const memory = Buffer.from(buffer, byteOffset, MEMORY_BYTES);
  const flip = (bytes) => (rsp.rdram.layout === "host-words" ? bytes.swap32() : bytes);
  return (commands, initial = noise(1)) => {
    const list = framed(commands);
    const commandCycles = new Uint32Array(list.length);
    memory.fill(0).set(initial);
    memory.set(listBytes(list), LIST);
    flip(memory);
    const cycles = rsp.run(LIST, list.length, commandCycles);
    const rdram = flip(Buffer.from(memory));
    return { rdram: rdram.subarray(0, DUMP), dmem: rdram.subarray(DUMP, LIST), cycles, commandCycles };
  };
}

export const samplesAt = (bytes, address, count) =>
  Array.from({ length: count }, (_, index) => bytes.readInt16BE(address + 2 * index));
