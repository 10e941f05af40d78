/** The keys of the flat records in a snapshot. As in driver/snapshot/keys.ts, one in quotes never changes. */
import type { AiDeviceState } from "../../ai/device.js";
import type { StoredKeys } from "../../driver/index.js";
import type { FeedState } from "../command-feed.js";
import type { ScheduleState } from "../schedule.js";
import { damaged } from "./container.js";

// biome-ignore format: a row for each record
export const KEYS: { ai: StoredKeys<AiDeviceState>; position: StoredKeys<FeedState>; schedule: StoredKeys<ScheduleState> } = {
  ai: {
    clock: "clock", clocksToTick: "clocksToTick", queued: "queued", address: "address", length: "length",
    nextAddress: "nextAddress", nextLength: "nextLength", carryPending: "carryPending", dmaEnabled: "dmaEnabled",
    interruptPending: "interruptPending", dacRate: "dacRate", bitRate: "bitRate", left: "left", right: "right",
    hasPlayed: "hasPlayed", starving: "starving", underruns: "underruns", underrunFrames: "underrunFrames",
    hostClockRate: "hostClockRate", clockRemainder: "clockRemainder",
  },
  position: { frame: "frame", nextCommand: "nextCommand", batchOpen: "batchOpen" },
  schedule: {
    busyUntil: "busyUntil", rspBusyUntil: "rspBusyUntil", peakLoad: "peakLoad", lateTasks: "lateTasks",
    missedRetraces: "missedRetraces",
  },
};

type Keys = Readonly<Record<string, string>>;

export function toKeys(keys: Keys, record: object): object {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [keys[name], value]));
}

export function fromKeys(keys: Keys, saved: unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(keys).map(([name, key]) => [name, Reflect.get(Object(saved), key)]));
}

/** Copies a saved record of flags and numbers from 0 up, which has to have each field of `like`. */
export function checkedRecord<T extends object>(what: string, keys: Keys, saved: unknown, like: T): T {
  const record = fromKeys(keys, saved);
  const entries = Object.entries(like).map(([name, example]) => {
    const value = record[name];
    const inRange = typeof value !== "number" || (value >= 0 && value <= Number.MAX_SAFE_INTEGER);
    if (typeof value !== typeof example || !inRange) throw damaged(`${what} has no valid "${keys[name]}"`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}
