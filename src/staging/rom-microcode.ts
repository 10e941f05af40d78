/** Finds the audio microcode in a ROM, so that tasks can run on it in place of the kernels. */
import { viewOf } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import type { MicrocodeImage } from "../../harness/microcode.js";
import { MicrocodeRunner } from "../../harness/microcode.js";
import { Opcode } from "../../rsp/encoding.js";
import { OS_TASK } from "../../rsp/processor/os-task.js";
import { MEMORY_BYTES } from "../../rsp/processor/state.js";
import { RomFiles } from "../formats/rom/files.js";
import type { Rom } from "../formats/rom/rom.js";
import { findMicrocode } from "../formats/rom/scan.js";

/** In every version of both games. */
const DATA_BYTES = 0x2e0;
/** A microcode turns to its OSTask within this many bytes of its start. */
const OPENING_BYTES = 0x40;
/** The retail games have a few dozen such places, nearly all in their graphics microcodes. */
const MOST_CANDIDATES = 2000;
const TRIAL = { list: 0x4000, from: 0x5000, to: 0x6000, bytes: 16, cycles: 5000, memory: 0x8000 };

/**
 * The data has a signature, but the text has none that every build shares. Unless `textOffset` says where it is in the
 * code file, it is the code that can run a list.
 */
export function romMicrocode({ image, layout }: Rom, textOffset?: number): MicrocodeImage {
  const files = new RomFiles(image, layout.fileTable.offset);
  const code = files.read(files.all[layout.tablePlaces.sequences.file]);
  const dataOffset = findMicrocode(code)?.offset;
  if (dataOffset === undefined)
    throw new InputError("ROM: its code file has no audio microcode with a known signature");
  const data = code.slice(dataOffset, dataOffset + DATA_BYTES);
  const imageAt = (offset: number): MicrocodeImage => ({ text: code.slice(offset, offset + MEMORY_BYTES), data });
  const runner = new MicrocodeRunner(
    { bytes: new Uint8Array(TRIAL.memory), layout: "big-endian" },
    imageAt(0),
    TRIAL.cycles,
  );
  const offset = textOffset ?? candidates(code).find((each) => copiesMemory(runner, imageAt(each)));
  if (offset === undefined) {
    throw new InputError(
      `ROM: the microcode's data is at ${hex(dataOffset)} of the code file, but no code there runs a list with it. ` +
        "Say where its text is with --rom-override microcode-text=OFFSET",
    );
  }
  if (offset >= code.length)
    throw new InputError(`ROM: the code file ends at ${hex(code.length)}, before microcode-text`);
  return imageAt(offset);
}

/** The aligned offsets shortly before an instruction whose constant is an address within the OSTask. */
function candidates(code: Uint8Array): number[] {
  const view = viewOf(code);
  const offsets = new Set<number>();
  for (let at = 0; at + 4 <= code.length && offsets.size < MOST_CANDIDATES; at += 4) {
    const word = view.getUint32(at);
    const [opcode, base, constant] = [word >>> 26, (word >>> 21) & 31, word & 0xffff];
    if (opcode < 8 || base !== 0 || constant < OS_TASK || constant >= MEMORY_BYTES) continue;
    for (let start = at & ~7; start >= Math.max(0, at - OPENING_BYTES); start -= 8) offsets.add(start);
  }
  return [...offsets];
}

/** Whether it does what a `LOADBUFF` and a `SAVEBUFF` say. Its jumps are absolute, so a wrong start goes astray. */
function copiesMemory(runner: MicrocodeRunner, image: MicrocodeImage): boolean {
  const { list, from, to, bytes } = TRIAL;
  const ram = runner.rdram.bytes.fill(0).fill(0xa5, from, from + bytes);
  const operands = ((bytes >> 4) << 16) | 0x400;
  const words = [(Opcode.Load << 24) | operands, from, (Opcode.Save << 24) | operands, to];
  for (const [index, word] of words.entries()) viewOf(ram).setInt32(list + 4 * index, word);
  runner.microcode = image;
  try {
    runner.run(list, words.length / 2);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  return ram.subarray(to, to + bytes).every((byte) => byte === 0xa5);
}
