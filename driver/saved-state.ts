// The names of these classes and of their fields are stored in users' snapshots. Renaming or removing one needs a
// migration; adding a field with a sound default does not.

import { CommandQueue } from "./commands/queue.js";
import { type Core, DriverState, DriverTask } from "./core.js";
import { DriverFault } from "./fault.js";
import { BackgroundLoad, BackgroundLoads, PortAddress } from "./loading/background.js";
import { Cache, Item, Shelf } from "./loading/cache.js";
import { Catalog, Entry } from "./loading/catalog.js";
import { Arena, Block, Heap, Pool } from "./loading/heap.js";
import { Preload, Preloads } from "./loading/preload.js";
import { CachedSample, SampleCache } from "./loading/sample-cache.js";
import { SlowLoad, SlowLoads } from "./loading/slow.js";
import { ReuseQueue, StreamBuffer, Streams } from "./loading/streaming.js";
import { type Blanks, flatten, type Graph, inflate } from "./object-graph.js";
import { Output } from "./output.js";
import { RandomState } from "./random.js";
import { Script } from "./script/script.js";
import { Channel, Layer, Patch, Player } from "./script/state.js";
import { Playhead } from "./synthesis/playhead.js";
import { Reverb, ReverbSide, Span } from "./synthesis/reverb.js";
import { Timing } from "./timing.js";
import { Envelope } from "./voices/envelope.js";
import { Glide, Sweep, SweepSettings, Vibrato, VibratoSettings } from "./voices/modulation.js";
import { VoiceList, VoicePool } from "./voices/pool.js";
import { MixOrder, NoteSettings, Origin, Voice } from "./voices/voice.js";

export interface SavedDriver extends Graph {
  /** The game and the TV type that it was saved under. */
  setup: string;
}

function blanks(): Blanks {
  const classes = {
    ...{ DriverState, DriverTask, Timing, RandomState, CommandQueue, Output },
    ...{ Heap, Arena, Block, Pool, Catalog, Entry, Cache, Shelf, Item, SampleCache, CachedSample },
    ...{ BackgroundLoads, BackgroundLoad, SlowLoads, SlowLoad, Preloads, Preload, Streams, StreamBuffer, ReuseQueue },
    ...{ Player, Script, Patch, VoicePool, Origin, NoteSettings, MixOrder, Playhead, Envelope },
    ...{ Glide, Vibrato, VibratoSettings, Sweep, SweepSettings, Reverb, ReverbSide, Span },
  };
  const channel = new Channel(new Player());
  return {
    ...Object.fromEntries(Object.entries(classes).map(([name, Class]) => [name, () => new Class()])),
    Channel: () => new Channel(channel.player),
    Layer: () => new Layer(channel),
    Voice: () => new Voice(channel.voices.idle),
    VoiceList: () => new VoiceList(channel.voices),
    PortAddress: () => new PortAddress(channel.ports, 0),
  };
}

const setupOf = ({ game, tv }: Core): string => `${game.name}, ${tv.toUpperCase()}`;

export function saveDriver(core: Core): SavedDriver {
  const state = new DriverState();
  const fields = Object.keys(state) as (keyof DriverState)[];
  Object.assign(state, Object.fromEntries(fields.map((field) => [field, core[field]])));
  return { setup: setupOf(core), ...flatten(state, blanks()) };
}

export function loadDriver(core: Core, saved: SavedDriver, inspect?: (state: DriverState) => void): void {
  const state = inflate(saved, blanks());
  if (!(state instanceof DriverState) || saved.setup !== setupOf(core)) {
    throw new DriverFault("bad-state", `the saved state is not that of a driver for ${setupOf(core)}`);
  }
  inspect?.(state);
  // A host may hold on to the task, so that stays the same object.
  Object.assign(core, state, { task: Object.assign(core.task, state.task), focus: null });
}
