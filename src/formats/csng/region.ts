import { byTick } from "../../data/score.js";
import type { ByteReader } from "../bytes.js";

export type SngEvent = { tick: number } & (
  | { type: "note"; key: number; velocity: number; length: number }
  | { type: "controller"; controller: number; value: number }
  | { type: "program"; program: number }
  /** Pitch is signed about the centre. Modulation has 14 bits. */
  | { type: "pitch" | "modulation"; value: number }
);

const END_OF_STREAM = 0x8000;

/** Reads the region at the cursor, with ticks from its own start. `spend` is told of each command and stream pair. */
export function readRegion(sng: ByteReader, spend: () => void): SngEvent[] {
  const at = sng.offset;
  const headerSize = sng.u32("a region's header size");
  if (headerSize !== 8) sng.fail(`a region header size of 8, not ${headerSize}`, at);
  const pitchOffset = sng.u32("the offset of a pitch stream");
  const modulationOffset = sng.u32("the offset of a modulation stream");
  const { events, length } = readCommands(sng, spend);
  const stream = (type: "pitch" | "modulation", offset: number): SngEvent[] =>
    offset === 0 ? [] : readStream(sng.seek(offset, `a ${type} stream`), type, spend);
  // The streams stop with the commands.
  const streams = [...stream("pitch", pitchOffset), ...stream("modulation", modulationOffset)];
  return [...streams.filter(({ tick }) => tick <= length), ...events].sort(byTick);
}

function readCommands(sng: ByteReader, spend: () => void): { events: SngEvent[]; length: number } {
  const events: SngEvent[] = [];
  for (let tick = 0; ; spend()) {
    tick += sng.u16("a command's delta time");
    const first = sng.u8("a command");
    const second = sng.u8("a command's second byte");
    if (first === 0xff && second === 0xff) return { events, length: tick };
    if (first >= 0x80 && second >= 0x80) {
      events.push({ tick, type: "controller", controller: second & 0x7f, value: first & 0x7f });
    } else if (first >= 0x80) {
      // With any other second byte the command is private to MusyX.
      if (second === 0) events.push({ tick, type: "program", program: first & 0x7f });
    } else if (first !== 0 || second !== 0) {
      events.push({ tick, type: "note", key: first, velocity: second & 0x7f, length: sng.u16("a note's length") });
    }
  }
}

function readStream(sng: ByteReader, type: "pitch" | "modulation", spend: () => void): SngEvent[] {
  const events: SngEvent[] = [];
  for (let tick = 0, value = 0; ; spend()) {
    const time = readPacked(sng, `a time in a ${type} stream`);
    if (time === END_OF_STREAM) return events;
    tick += time & 0x7fff;
    const packed = readPacked(sng, `a value in a ${type} stream`);
    const unusedBits = packed >= 0x8000 ? 17 : 25;
    const step = (packed << unusedBits) >> unusedBits;
    value += step;
    if (step !== 0) events.push({ tick, type, value });
  }
}

/** One byte, or two if the first has its top bit set. That bit is kept. */
function readPacked(sng: ByteReader, what: string): number {
  const first = sng.u8(what);
  return first < 0x80 ? first : (first << 8) | sng.u8(what);
}
