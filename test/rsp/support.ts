import { Opcode, SdkOpcode } from "../../rsp/encoding.js";
import { formatOf, MICROCODES } from "../../rsp/microcodes/index.js";
import { CommandInterpreter } from "../../rsp/rsp.js";

/** Where the tests keep things in RDRAM. Everything below `DUMP` starts as noise. */
export const STATE = 0x2000;
export const DUMP = 0x3000;
export const LIST = 0x4000;
export const MEMORY_BYTES = 0x8000;

/** Gives a function from a command's name among the opcodes, and its operands, to its two words. Those left out are 0. */
function encoder(microcode, opcodes) {
  return (name, operands = {}) => {
    const { fields } = formatOf(microcode, (opcodes[name] << 24) | ((operands.flags & 0xff) << 16));
    const words = [opcodes[name] << 24, 0];
    for (const [key, value] of Object.entries(operands)) {
      const { word, shift, bits, unit } = fields.find((field) => field.name === key);
      words[word] |= ((value / unit) & (2 ** bits - 1)) << shift;
    }
    return words.map((word) => word >>> 0);
  };
}

export const command = encoder(MICROCODES.oot, Opcode);
export const abi1 = encoder(MICROCODES.abi1, SdkOpcode);
export const naudio = encoder(MICROCODES.naudio, SdkOpcode);

const ZELDA = {
  opcodes: Opcode,
  buffers: { at: 0x330, end: 0xfb0 },
  fill: [command("Load", { from: 0, to: 0x330, bytes: 0xc80 })],
  dump: [0, 0x800].map((from) => command("Save", { from, to: DUMP + from, bytes: 0x800 })),
};

/** For each microcode: DMEM from the code book to the scratch area, the commands that fill that, and those that dump DMEM. */
export const RIGS = {
  oot: { name: "oot", ...ZELDA },
  "mm-us": { name: "mm-us", ...ZELDA },
  abi1: {
    name: "abi1",
    opcodes: SdkOpcode,
    buffers: { at: 0x4c0, end: 0xf90 },
    fill: [abi1("LoadCodeBook", { from: 0, bytes: 0xad0 })],
    // An offset that wraps reaches the start of DMEM.
    dump: [abi1("SetBuffers", { out: 0x1a40, bytes: 0x1000 }), abi1("Save", { to: DUMP })],
  },
  naudio: {
    name: "naudio",
    opcodes: SdkOpcode,
    buffers: { at: 0x3f0, end: 0xfa0 },
    fill: [naudio("LoadCodeBook", { from: 0, bytes: 0xbb0 })],
    dump: [
      naudio("Save", { from: 0, to: DUMP + 0x4f0, bytes: 0xb10 }),
      naudio("Save", { from: 0xb10, to: DUMP, bytes: 0x4f0 }),
    ],
  },
};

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
export const framed = (commands, rig = RIGS.oot) => [...rig.fill, ...commands, ...rig.dump];

export const buffersOf = (dmem, { buffers } = RIGS.oot) => dmem.subarray(buffers.at, buffers.end);

/** Gives a function that runs commands on fresh noise, on one RSP, and returns what they did. */
export function bench(options = {}) {
  const rsp = new CommandInterpreter(options);
  const { buffer, byteOffset } = rsp.rdram.bytes;
  const memory = Buffer.from(buffer, byteOffset, MEMORY_BYTES);
  const flip = (bytes) => (rsp.rdram.layout === "host-words" ? bytes.swap32() : bytes);
  return (commands, initial = noise(1)) => {
    const list = framed(commands, RIGS[rsp.microcode.name]);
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
