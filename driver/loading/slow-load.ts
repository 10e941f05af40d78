// Slow loads, which a script starts: a sample into the temporary sample cache, or a sequence into the script's own data.

import type { Core } from "../core.js";
import { align16, physical } from "../cpu.js";
import type { PortAddress } from "./async-load.js";
import { Table } from "./catalog.js";
import { CHUNK_BYTES, dma } from "./dma.js";
import { addressOf, Codec, codecOf, Medium, mediumOf, moveSample, sizeOf } from "./sample.js";
import { allocSample } from "./sample-cache.js";
import { findSample } from "./soundfont.js";

/** What the script finds in its port. */
const Reply = { Missing: 0, Arrived: 1, InMemory: 2, NoRoom: 3 } as const;

export class SlowLoad {
  active = false;
  started = false;
  medium = 0;
  source = 0;
  pointer = 0;
  size = 0;
  done = 0;
  reply: PortAddress | null = null;

  isSample = false;
  font = 0;
  sound = 0;
  /** The id of the sequence that it loads, or -1. */
  sequence = -1;
}

/** Deliberate: there are two, used in turn, so a third load abandons the first. */
export class SlowLoads {
  slots = [new SlowLoad(), new SlowLoad()];
  next = 0;

  // Original: AudioLoad_InitSlowLoads
  cancelAll(): void {
    for (const slot of this.slots) slot.active = false;
  }

  start(load: Partial<SlowLoad>): void {
    Object.assign(this.slots[this.next], { active: true, started: false, done: 0, sequence: -1 }, load);
    this.next ^= 1;
  }
}

// Original: AudioLoad_SlowLoadSample
export function slowLoadSample(core: Core, font: number, sound: number, reply: PortAddress): void {
  const { memory, slowLoads } = core;
  const sample = findSample(core, font, sound);
  if (sample === 0 || mediumOf(memory, sample) === Medium.Ram) {
    reply.write(sample === 0 ? Reply.Missing : Reply.InMemory);
    return;
  }
  // Deliberate: taken before room is found, so a load still running in the slot reports to this port.
  slowLoads.slots[slowLoads.next].reply = reply;
  const pointer = allocSample(core, core.temporarySamples, sample, font);
  const medium = mediumOf(memory, sample);
  if (pointer === 0) {
    const needsRam = medium === Medium.Unknown || codecOf(memory, sample, core.game.codecMask) === Codec.Pcm16InMemory;
    reply.write(needsRam ? Reply.Missing : Reply.NoRoom);
    return;
  }
  const size = align16(sizeOf(memory, sample));
  const source = addressOf(memory, sample);
  slowLoads.start({ medium, source, pointer, size, reply, isSample: source !== 0, font, sound: sound & 0xffff });
}

// Original: AudioLoad_SlowLoadSeq
/** Gives the number of bytes that will be replaced. */
export function slowLoadSequence(core: Core, sequence: number, pointer: number, reply: PortAddress): number {
  const { catalog } = core;
  if (sequence >= catalog.count(Table.Sequences)) {
    reply.write(Reply.Missing);
    return 0;
  }
  const { medium, address, size } = catalog.entry(Table.Sequences, catalog.resolve(Table.Sequences, sequence));
  core.slowLoads.start({ medium, source: address, pointer, size: align16(size), reply, isSample: false, sequence });
  core.observer.loadingIntoScript?.(sequence, physical(pointer), align16(size), core.interpreter.script);
  return align16(size);
}

// Original: AudioLoad_DmaSlowCopy, AudioLoad_FinishSlowLoad
function advance(core: Core, load: SlowLoad): void {
  load.started = true;
  if (load.done < load.size) {
    const size = Math.min(CHUNK_BYTES, load.size - load.done);
    dma(core, load.medium, load.source + load.done, load.pointer + load.done, size);
    load.done += size;
    return;
  }
  const sample = load.isSample ? findSample(core, load.font, load.sound) : 0;
  if (sample !== 0) moveSample(core.memory, sample, load.pointer, Medium.Ram);
  if (load.sequence >= 0) core.observer.loaded?.({ kind: "sequence", id: load.sequence });
  load.active = false;
  load.reply?.write(Reply.Arrived);
}

// Original: AudioLoad_ProcessSlowLoads
export function advanceSlowLoads(core: Core, resetting: boolean): void {
  const { slots } = core.slowLoads;
  for (let i = 0; i < slots.length; i++) {
    const load = slots[i];
    if (load.started && resetting) load.active = false;
    if (load.active) advance(core, load);
  }
}
