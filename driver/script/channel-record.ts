// Scripts can name up to 256 IO ports where a channel has 8, and the original does not check. The rest are bytes of that
// channel's record on the heap and of the next ones. This maps those bytes to our fields; any other is plain RDRAM.

import type { Core } from "../core.js";
import { bitsOfFloat, floatFromBits, type Memory, s8 } from "../cpu.js";
import { checkPort } from "./common-instructions.js";
import { CHANNELS, type Channel, PORTS } from "./state.js";

/** A big-endian integer of `size` bytes. */
interface Field {
  readonly size: number;
  get(channel: Channel): number;
  set(channel: Channel, bits: number): void;
}

type Kind = "u8" | "s8" | "u16" | "s16" | "s32" | "f32";
type KeyOf<Owner, Value> = { [Key in keyof Owner]: Owner[Key] extends Value ? Key : never }[keyof Owner];

const SIZES: Record<Kind, number> = { u8: 1, s8: 1, u16: 2, s16: 2, s32: 4, f32: 4 };

function fieldIn<Owner>(ownerOf: (channel: Channel) => Owner, key: KeyOf<Owner, number>, kind: Kind): Field {
  const size = SIZES[kind];
  const unused = 32 - 8 * size;
  const owner = ownerOf as (channel: Channel) => Record<typeof key, number>;
  return {
    size,
    get: (channel) => (kind === "f32" ? bitsOfFloat(owner(channel)[key]) : owner(channel)[key]),
    set(channel, bits) {
      const integer = kind[0] === "u" ? (bits << unused) >>> unused : (bits << unused) >> unused;
      owner(channel)[key] = kind === "f32" ? floatFromBits(bits) : integer;
    },
  };
}

const own = (kind: Kind, ...keys: KeyOf<Channel, number>[]): Field[] =>
  keys.map((key) => fieldIn((channel) => channel, key, kind));

const bytesOf = (arrayOf: (channel: Channel) => Int8Array | Uint8Array, length: number): Field[] =>
  Array.from({ length }, (_, index) => fieldIn<Record<number, number>>(arrayOf, index, "u8"));

/** From the top bit down. While all are set, so are the `spare` bits below them. */
function flags(keys: KeyOf<Channel, boolean>[], spare = 0): Field {
  return {
    size: 1,
    get: (channel) =>
      keys.reduce(
        (bits, key, i) => bits | (channel[key] ? 0x80 >> i : 0),
        keys.every((key) => channel[key]) ? spare : 0,
      ),
    set(channel, bits) {
      for (const [i, key] of keys.entries()) channel[key] = (bits & (0x80 >> i)) !== 0;
    },
  };
}

/** Runs of fields that lie one after another in both games. */
const RUNS = {
  settings: [
    flags(["enabled", "stopped", "halted", "muted", "hasInstrument", "stereoEffects", "largeNotes"]),
    flags(["bendChanged", "volumeChanged", "panChanged"], 0x1f),
    ...own("u8", "noteAllocPolicy", "muteBehavior", "reverbSend", "priority", "releasedPriority", "font"),
    ...own("u8", "reverbIndex", "sampleMode", "pan", "panWeight", "gain"),
    ...own("u8", "velocityVariance", "gateVariance", "combFilterSize"),
  ],
  surround: own("u8", "surround"),
  index: [{ size: 1, get: ({ index }) => index, set: () => {} }],
  modulation: [
    ...(["from", "to", "ticks"] as const).flatMap((key) => [
      fieldIn(({ vibrato }) => vibrato.rate, key, "u16"),
      fieldIn(({ vibrato }) => vibrato.depth, key, "u16"),
    ]),
    fieldIn(({ vibrato }) => vibrato, "delay", "u16"),
    ...own("u16", "delay", "combFilterGain", "ptr"),
    fieldIn(({ patch }) => patch, "sound", "s16"),
    ...own("s16", "transposition"),
  ],
  levels: [
    ...own("f32", "volumeScale", "volume"),
    ...own("s32", "weightedPan"),
    ...own("f32", "appliedVolume", "bend"),
    ...own("s32", "dynTable"),
  ],
  instrument: [fieldIn(({ patch }) => patch, "instrument", "s32")],
  script: [
    fieldIn(({ script }) => script, "pc", "s32"),
    ...bytesOf(({ script }) => script.stack, 20),
    fieldIn(({ script }) => script, "depth", "u8"),
    fieldIn(({ script }) => script, "value", "s8"),
  ],
  release: [fieldIn(({ patch }) => patch, "releaseRate", "u8"), ...own("u8", "sustain")],
  envelope: [fieldIn(({ patch }) => patch, "envelope", "s32")],
  ports: bytesOf(({ ports }) => ports, PORTS),
  sharedState: own("s32", "sfxState"),
  filter: [...own("s32", "filter"), ...own("u8", "stereo")],
  sampleStart: own("s32", "sampleStart"),
} satisfies Record<string, Field[]>;

/** Where a game puts each run, and the heads of the channel's four voice lists. `stride` is the room that a record takes. */
export interface ChannelLayout {
  readonly stride: number;
  readonly voiceLists: number;
  readonly runs: Partial<Record<keyof typeof RUNS, number>> & { ports: number };
}

const LIST_HEAD_BYTES = 16;

/** An empty list points at itself. We keep the heads that way even when the channel has reserved voices. */
export function writeEmptyLists(memory: Memory, record: number, { voiceLists }: ChannelLayout): void {
  for (let head = record + voiceLists, i = 0; i < 4; head += LIST_HEAD_BYTES, i++) {
    memory.set32(head, head);
    memory.set32(head + 4, head);
    memory.set32(head + 12, record + voiceLists);
  }
}

/** A byte of RDRAM, or the bits of a field from `shift` up. */
type Target = number | { channel: Channel; field: Field; shift: number };

function locate(core: Core, { player, index }: Channel, port: number): Target {
  const { game, players, playerCount, channelRecords } = core;
  const { stride, runs } = game.channelLayout;
  const position = (player.index * CHANNELS + index) * stride + runs.ports + port;
  const record = Math.trunc(position / stride);
  if (record >= playerCount * CHANNELS) return channelRecords + position;
  const channel = players[Math.trunc(record / CHANNELS)].channels[record % CHANNELS];
  for (const [name, start] of Object.entries(runs)) {
    let offset = (position % stride) - start;
    for (const field of offset < 0 ? [] : RUNS[name as keyof typeof RUNS]) {
      if (offset < field.size) return { channel, field, shift: 8 * (field.size - 1 - offset) };
      offset -= field.size;
    }
  }
  return channelRecords + position;
}

export function readChannelPort(core: Core, channel: Channel, port: number): number {
  if (checkPort(core, port) < PORTS) return channel.ports[port];
  const target = locate(core, channel, port);
  return s8(typeof target === "number" ? core.memory.u8(target) : target.field.get(target.channel) >> target.shift);
}

export function writeChannelPort(core: Core, channel: Channel, port: number, value: number): void {
  if (checkPort(core, port) < PORTS) {
    channel.ports[port] = value;
    return;
  }
  const target = locate(core, channel, port);
  if (typeof target === "number") {
    core.memory.set8(target, value);
  } else {
    const { field, shift } = target;
    field.set(target.channel, (field.get(target.channel) & ~(0xff << shift)) | ((value & 0xff) << shift));
  }
}
