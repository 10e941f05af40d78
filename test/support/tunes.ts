/** Small sequences for tests of playing. At tempo 120 a second is 96 ticks. */

const u16 = (value) => [value >> 8, value & 0xff];
const delay = (ticks) => [0xfd, ...u16(0x8000 | ticks)];

const ENDINGS = {
  end: [0xff],
  /** Back to where the channels start. */
  loop: [0xfb, ...u16(9)],
  /** Round and round a wait of one tick, with the channels still running. */
  idle: (at) => [0xfe, 0xfb, ...u16(at)],
};

/** One note of half a second on each of `channels`, then `ending` after `ticks`. */
export function tune({ channels = [0], ticks = 96, ending = "end" } = {}) {
  const mask = channels.reduce((bits, channel) => bits | (1 << channel), 0);
  const setUp = [0xd3, 0x20, 0xd7, ...u16(mask), 0xdb, 0x60, 0xdd, 120];
  const endingAt = setUp.length + 3 * channels.length + 3;
  const last = ending === "idle" ? ENDINGS.idle(endingAt) : ENDINGS[ending];
  const PART_BYTES = 19;
  const partAt = (index) => endingAt + last.length + PART_BYTES * index;
  const starts = channels.flatMap((channel, index) => [0x90 | channel, ...u16(partAt(index))]);
  const parts = channels.flatMap((channel, index) => [
    ...[0xc4, 0xc1, 0, 0xdf, 0x60, 0xd4, 0x40, 0x88, ...u16(partAt(index) + 14), ...delay(0x7fff), 0xff],
    ...[27 + channel, 48, 100, 0, 0xff],
  ]);
  return Uint8Array.from([...setUp, ...starts, ...delay(ticks), ...last, ...parts]);
}
