/**
 * A snapshot with a good checksum may still have been made up. These checks refuse the states in which the driver would
 * loop without end, or could not report its status. Any other wrong value ends in sound or in an error.
 */
import { CommandQueue } from "../commands/queue.js";
import type { Core, DriverState } from "../core.js";
import type { Game } from "../games/game.js";
import { TableEntry } from "../loading/catalog.js";
import { CHANNELS, Channel, Player } from "../script/state.js";
import { Timing } from "../timing.js";
import { VoiceList, VoicePool } from "../voices/pool.js";
import { Voice } from "../voices/voice.js";

/** Several times what any spec gives. */
const MAX_TICKS_PER_TASK = 64;
const MAX_TASK_SAMPLES = 0x4000;
const QUEUE_SLOTS = 256;

function ensure(holds: boolean, what: string): void {
  if (!holds) throw new RangeError(`the driver's ${what} cannot be as saved`);
}

function allWithin(values: readonly number[], max: number, min = 0): boolean {
  return values.every((value) => Number.isInteger(value) && value >= min && value <= max);
}

function reachableFrom(root: object): Set<object> {
  const objects = new Set([root]);
  // The set grows as new objects are met.
  for (const object of objects) {
    if (ArrayBuffer.isView(object)) continue;
    for (const value of Object.values(object)) if (typeof value === "object" && value !== null) objects.add(value);
  }
  return objects;
}

function checkTiming({ retracesPerTask, ticksPerTask, minSamples, maxSamples }: Timing): void {
  ensure(allWithin([retracesPerTask, ticksPerTask], MAX_TICKS_PER_TASK, 1), "ticks");
  ensure(allWithin([minSamples, maxSamples], MAX_TASK_SAMPLES), "buffer lengths");
}

function checkQueue({ added, submitted, reading, batches }: CommandQueue): void {
  const fits = allWithin([added, submitted, reading], QUEUE_SLOTS - 1) && allWithin(batches, QUEUE_SLOTS ** 2 - 1);
  ensure(fits, "command queue");
}

/** A chain whose links agree both ways cannot run in a circle. */
function checkList(list: VoiceList): void {
  let previous: Voice | null = null;
  for (let voice = list.first; voice !== null; voice = voice.next) {
    ensure(voice instanceof Voice && voice.list === list && voice.previous === previous, "voice lists");
    previous = voice;
  }
  ensure(list.last === previous, "voice lists");
}

function checkListed(voice: Voice): void {
  let member = voice.list.first;
  while (member !== null && member !== voice) member = member.next;
  ensure(member === voice, "voice lists");
}

function checkPool(pool: VoicePool): void {
  const lists = [pool.disabled, pool.decaying, pool.releasing, pool.active];
  const isOwn = lists.every((list, index) => list.pool === pool && pool.lists[index] === list);
  ensure(isOwn && pool.lists.length === new Set(lists).size, "voice pools");
}

function checkPlayer({ channels }: Player): void {
  ensure(channels.length === CHANNELS && channels.every((channel) => channel instanceof Channel), "channels");
}

export function checkState(state: DriverState, game: Game, specs: Core["specs"]): void {
  const objects = [...reachableFrom(state)];
  const all = <T>(Class: abstract new (...args: never[]) => T): T[] =>
    objects.filter((object): object is T & object => object instanceof Class);
  const { spec, players, voices } = state;
  ensure(specs[spec] !== undefined, "spec");
  ensure(players.length === game.players && players.every((player) => player instanceof Player), "players");
  ensure(
    voices.every((voice) => voice instanceof Voice),
    "voices",
  );
  all(Timing).forEach(checkTiming);
  all(CommandQueue).forEach(checkQueue);
  all(Player).forEach(checkPlayer);
  all(VoicePool).forEach(checkPool);
  all(VoiceList).forEach(checkList);
  all(Voice).forEach(checkListed);
  const pools = [state.sharedVoices, ...[...all(Player), ...all(Channel)].map((owner) => owner.voices)];
  ensure(new Set(pools).size === pools.length, "voice pools");
  const fontSizes = all(TableEntry).flatMap((entry) => [entry.instrumentCount, entry.drumCount, entry.effectCount]);
  ensure(allWithin(fontSizes, 0xffff), "tables");
}
