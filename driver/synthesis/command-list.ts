import { COMMAND_BYTES, FilterMode, Opcode } from "../../rsp/encoding.js";
import { type Memory, physical } from "../cpu.js";
import { DriverFault } from "../fault.js";

/** A list may overrun its buffer, as in the game, but one this long can only come from a sample that never advances. */
export const RUNAWAY_COMMANDS = 0x4000;

const pair = (high: number, low: number): number => (high << 16) | (low & 0xffff);

/** Writes RSP commands to RDRAM. Sizes are in bytes; `in`, `out` and `at` are DMEM addresses. */
export class CommandList {
  private readonly view: DataView;
  private readonly littleEndian: boolean;
  private start = 0;
  private next = 0;
  private limit = 0;

  constructor(private readonly memory: Memory) {
    this.view = memory.view;
    this.littleEndian = memory.wordsSwapped;
  }

  begin(pointer: number): void {
    this.start = this.next = physical(pointer);
    this.limit = Math.min(this.start + RUNAWAY_COMMANDS * COMMAND_BYTES, this.memory.size - COMMAND_BYTES);
  }

  get count(): number {
    return (this.next - this.start) >> 3;
  }

  /** The common shape: a byte and a halfword beside the opcode. */
  emit(opcode: number, byte: number, half: number, second: number): void {
    const at = this.next;
    if (at > this.limit)
      throw new DriverFault("bad-sample", "the note needs commands without end: its sample's loop is damaged");
    this.view.setInt32(at, (opcode << 24) | ((byte & 0xff) << 16) | (half & 0xffff), this.littleEndian);
    this.view.setInt32(at + 4, second, this.littleEndian);
    this.next = at + COMMAND_BYTES;
  }

  // Original: AudioSynth_ClearBuffer
  clear(at: number, size: number): void {
    this.emit(Opcode.Clear, at >> 16, at, size);
  }

  // Original: AudioSynth_LoadBuffer
  load(at: number, pointer: number, size: number): void {
    this.emit(Opcode.Load, size >> 4, at, pointer);
  }

  // Original: AudioSynth_SaveBuffer
  save(at: number, pointer: number, size: number): void {
    this.emit(Opcode.Save, size >> 4, at, pointer);
  }

  // Original: AudioSynth_DMemMove
  move(from: number, to: number, size: number): void {
    this.emit(Opcode.Move, from >> 16, from, pair(to, size));
  }

  // Original: AudioSynth_Mix
  /** Adds `from`, scaled by a signed 16-bit gain, to `to`. */
  mix(from: number, to: number, size: number, gain: number): void {
    this.emit(Opcode.Mix, size >> 4, gain, pair(from, to));
  }

  add(from: number, to: number, size: number): void {
    this.emit(Opcode.Add, size >> 4, 0x7fff, pair(from, to));
  }

  // Original: AudioSynth_SetBuffer
  setBuffers(from: number, to: number, size: number): void {
    this.emit(Opcode.SetBuffers, 0, from, pair(to, size));
  }

  // Original: AudioSynth_FinalResample
  /** `size` counts the output. */
  resample(from: number, to: number, size: number, pitch: number, flags: number, state: number): void {
    this.setBuffers(from, to, size);
    this.emit(Opcode.Resample, flags, pitch, state);
  }

  // Original: AudioSynth_InterL
  decimate(from: number, to: number, samples: number): void {
    this.emit(Opcode.Decimate, 0, samples, pair(from, to));
  }

  // Original: AudioSynth_LoadFilterSize, AudioSynth_LoadFilterBuffer
  filter(at: number, size: number, taps: number, mode: number, state: number): void {
    this.emit(Opcode.Filter, FilterMode.SetUp, size, taps);
    this.emit(Opcode.Filter, mode, at, state);
  }

  /** For commands whose second word is two halfwords. */
  emitPair(opcode: number, byte: number, half: number, high: number, low: number): void {
    this.emit(opcode, byte, half, pair(high, low));
  }
}
