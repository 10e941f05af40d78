// Parsers for the values of flags. Each throws commander's error, which names the flag and shows the usage.

import { InvalidArgumentError } from "commander";
import { InputError, LIMITS } from "../../common/errors.js";
import { type NamedCommand, parseCommand } from "../../harness/named-commands.js";
import { CACHE_POLICIES } from "../data/profiles.js";
import type { PortWrite, SongPolicies } from "../staging/playable.js";

/** A parser for decimal or 0x hex. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^(-?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

/** A parser for a flag that may be given several times. */
export function collect<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** Parses a list such as "0,3-5". A repeated flag adds to it. */
export function numberList(max: number, text: string, earlier: number[] = []): number[] {
  const numbers = text.split(",").flatMap((item) => {
    const [, first = item, last = first] = /^(\w+)-(\w+)$/.exec(item.trim()) ?? [];
    const from = wholeNumber(0, max)(first.trim());
    return Array.from({ length: wholeNumber(from, max)(last.trim()) - from + 1 }, (_, step) => from + step);
  });
  return [...earlier, ...numbers];
}

export function channelList(text: string, earlier?: number[]): number[] {
  return numberList(15, text, earlier);
}

export function idOrAll(max: number): (text: string) => number | "all" {
  return (text) => (text === "all" ? text : wholeNumber(0, max)(text));
}

export function idOrFile(text: string): number | string {
  return /^(-?\d+|0x[\da-f]+)$/i.test(text) ? wholeNumber(0, 0xfe)(text) : text;
}

export function macro(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value = "1"] = /^([a-z_]\w*)(?:=(.*))?$/i.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Expected NAME or NAME=VALUE.");
  return { ...earlier, [name]: value };
}

export function namedCommand(text: string): NamedCommand {
  try {
    return parseCommand(text);
  } catch (error) {
    throw error instanceof InputError
      ? new InvalidArgumentError(`${error.message[0].toUpperCase()}${error.message.slice(1)}.`)
      : error;
  }
}

export function portWrite(text: string): PortWrite {
  const [, channel, port, value, frame] = /^(?:(\w+):)?(\w+)=(-?\w+)(?:@(\w+))?$/.exec(text) ?? [];
  if (port === undefined)
    throw new InvalidArgumentError("Expected [CHANNEL:]PORT=VALUE[@FRAME], such as 0=1 or 3:0=1@60.");
  return {
    port: wholeNumber(0, 7)(port),
    value: wholeNumber(-0x80, 0xff)(value),
    channel: channel === undefined ? undefined : wholeNumber(0, 15)(channel),
    frame: frame === undefined ? undefined : wholeNumber(0, LIMITS.renderFrames)(frame),
  };
}

/** Takes a physical address, or the 0x80… form that a map file shows. */
export function heapAddress(text: string): number {
  const address = wholeNumber(0, 0x7f_ffff)(text.replace(/^0x80([\da-f]{6})$/i, "0x$1"));
  if (address % 16 === 0) return address;
  throw new InvalidArgumentError("Expected a multiple of 16.");
}

export function share(text: string): number {
  const value = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (value > 0 && value <= 1) return value;
  throw new InvalidArgumentError("Expected a share above 0 and up to 1, or a percentage such as 25%.");
}

/** Parses "temporary" or "sequence=persistent,font=temporary". A repeated flag adds to it. */
export function policies(text: string, earlier: Partial<SongPolicies> = {}): Partial<SongPolicies> {
  const chosen = { ...earlier };
  for (const item of text.split(",")) {
    const [, kind, name] = /^(?:(sequence|font)=)?(.*)$/s.exec(item.trim()) ?? [];
    const policy = CACHE_POLICIES.find((known) => known === name);
    if (!policy) throw new InvalidArgumentError(`Expected [sequence=|font=] and one of ${CACHE_POLICIES.join(", ")}.`);
    if (kind !== "font") chosen.sequence = policy;
    if (kind !== "sequence") chosen.font = policy;
  }
  return chosen;
}

const LATEST_SECOND_SONG = 3600;

export function startTime(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) <= LATEST_SECOND_SONG) return Number(text);
  throw new InvalidArgumentError(`Expected a number of seconds from 0 to ${LATEST_SECOND_SONG}.`);
}
