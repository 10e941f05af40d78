import {
  BookField,
  Codec,
  codecOf,
  LoopField,
  loopOf,
  type Memory,
  physical,
  SampleField,
} from "../../driver/index.js";

/** The RSP's DMA ignores these bits of an address. Emulators that replace the microcode do not. */
const IGNORED_BITS = 7;
const CODEC_BITS = 7;

/** The parts of a note's sample that a console would fetch from the wrong address. */
export function misalignedParts(memory: Memory, tunedSample: number): string[] {
  const isReadable = (pointer: number): boolean => pointer < 0 && physical(pointer) <= memory.size - LoopField.State;
  const sample = memory.s32(tunedSample);
  // A wild pointer is the driver's to report.
  if (!isReadable(sample)) return [];
  const codec = codecOf(memory, sample, CODEC_BITS);
  if (codec !== Codec.Adpcm && codec !== Codec.SmallAdpcm) return [];

  const parts: string[] = [];
  if ((memory.s32(sample + SampleField.Book) + BookField.Coefficients) & IGNORED_BITS) parts.push("code book");
  const loop = loopOf(memory, sample);
  const repeats = isReadable(loop) && memory.s32(loop + LoopField.Count) !== 0;
  if (repeats && (loop + LoopField.State) & IGNORED_BITS) parts.push("loop");
  return parts;
}
