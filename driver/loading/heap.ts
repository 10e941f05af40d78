import { hex } from "../../common/text.js";
import { align16, type Memory } from "../cpu.js";
import { DriverFault } from "../fault.js";

/** Hands out a range of RDRAM from the bottom up, in multiples of 16 bytes. */
export class Pool {
  start = 0;
  size = 0;
  next = 0;

  // Original: AudioHeap_InitPool, AudioHeap_ResetPool
  reset(pointer: number, size: number): void {
    this.start = this.next = align16(pointer);
    this.size = size - (pointer & 15);
  }

  get room(): number {
    return this.start + this.size - this.next;
  }

  // Original: AudioHeap_Alloc
  /** Gives a pointer, or 0 if there is no room. */
  alloc(size: number): number {
    const aligned = align16(size);
    if (aligned < 0 || aligned > this.room) return 0;
    this.next += aligned;
    return this.next - aligned;
  }
}

/** A named range of the heap. */
export class Block {
  name = "";
  pointer = 0;
  size = 0;
}

/** A pool that remembers what its blocks are for, so that the heap can be drawn. */
export class Arena {
  pool = new Pool();
  blocks: Block[] = [];

  reset(pointer: number, size: number): void {
    this.pool.reset(pointer, size);
    this.blocks = [];
  }

  // Original: AudioHeap_AllocAttemptExternal
  /** For what the driver can do without: gives 0 if there is no room. Neighbours of one name are drawn as one. */
  tryAlloc(name: string, size: number): number {
    const pointer = this.pool.alloc(size);
    if (pointer === 0 || size === 0) return pointer;
    const last = this.blocks.at(-1);
    if (last?.name === name) last.size += align16(size);
    else this.blocks.push(Object.assign(new Block(), { name, pointer, size: align16(size) }));
    return pointer;
  }

  // Original: AudioHeap_AllocDmaMemory
  alloc(name: string, size: number): number {
    const pointer = this.tryAlloc(name, size);
    if (pointer !== 0) return pointer;
    const room = Math.max(this.pool.room, 0);
    const shortage = `${hex(size)} bytes are needed and ${hex(room)} are left`;
    throw new DriverFault("heap-too-small", `the audio heap has no room for ${name}: ${shortage}`);
  }

  // Original: AudioHeap_AllocZeroed, AudioHeap_AllocDmaMemoryZeroed
  allocZeroed(memory: Memory, name: string, size: number): number {
    const pointer = this.alloc(name, size);
    memory.clear(pointer, align16(size));
    return pointer;
  }
}

/** The audio heap. The `init` pool is laid out once; a reset divides `session` anew into `misc` and `caches`. */
export class Heap {
  init = new Arena();
  session = new Pool();
  misc = new Arena();
  caches = new Arena();

  /** In address order. */
  blocks(): Block[] {
    return [this.init, this.misc, this.caches].flatMap((arena) => arena.blocks);
  }

  blockAt(pointer: number): Block | undefined {
    return this.blocks().find((block) => pointer >= block.pointer && pointer < block.pointer + block.size);
  }
}
