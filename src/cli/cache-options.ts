/** The flags that choose how a song is cached, and play a second one over it. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { CACHE_POLICIES } from "../data/profiles.js";
import type { SongPolicies } from "../staging/staged.js";

const LATEST_SECOND_SONG = 3600;

export interface CacheFlags {
  policy?: Partial<SongPolicies>;
  with?: string;
  withPolicy?: Partial<SongPolicies>;
  withAt?: number;
}

export function addCacheOptions(command: Command): Command {
  const choices = `${CACHE_POLICIES.join(", ")}; for sequence and font, or for one as in font=temporary`;
  for (const option of [
    new Option("--policy <policy>", `the song's cache policy: ${choices}`).argParser(policies),
    new Option("--with <song>", "also play a fanfare or a second tune over each song"),
    new Option("--with-policy <policy>", "the cache policy of that song").argParser(policies),
    new Option("--with-at <seconds>", "when the second of the two starts (default: 1)").argParser(startTime),
  ]) {
    command.addOption(option.helpGroup("Caches:"));
  }
  return command;
}

/** Parses "temporary" or "sequence=persistent,font=temporary". A repeated flag adds to it. */
function policies(text: string, earlier: Partial<SongPolicies> = {}): Partial<SongPolicies> {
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

function startTime(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) <= LATEST_SECOND_SONG) return Number(text);
  throw new InvalidArgumentError(`Expected a number of seconds from 0 to ${LATEST_SECOND_SONG}.`);
}
