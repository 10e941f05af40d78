// Async loads, which move one chunk a frame while the music goes on.

import type { Core } from "../core.js";
import { findCached } from "./cache.js";
import { checkTable, LoadStatus, resourceOf, Table } from "./catalog.js";
import { canDma, dma } from "./dma.js";
import { locateBank, place, prepareFont, setLoadStatus } from "./placement.js";

const SLOTS = 16;
const FRAMES_BEFORE_START = 3;
const TABLE_CHUNK_BYTES = 0x1000;

/** An IO port in which a script is told how its load went. */
export class PortAddress {
  constructor(
    public ports: Int8Array,
    public port: number,
  ) {}

  write(value: number): void {
    this.ports[this.port] = value;
  }
}

/** Who is told when a load has arrived. */
export const Client = { Game: 0, Script: 1, Preload: 2 } as const;

/** The request id of a script's load that could not start. Its port is left as it is. */
const FAILED = -1;

export class AsyncLoad {
  active = false;
  framesToWait = 0;
  medium = 0;
  source = 0;
  pointer = 0;
  size = 0;
  done = 0;
  chunk = 0;

  table = 0;
  id = 0;
  status = 0;
  client = 0;
  requestId = 0;
}

export class AsyncLoads {
  slots = Array.from({ length: SLOTS }, () => new AsyncLoad());
  /** By request id. */
  scriptPorts = new Array<PortAddress | null>(SLOTS).fill(null);
  nextRequestId = 0;
  /** Request ids of finished script loads. One is answered each frame. */
  scriptReplies: number[] = [];

  // Original: AudioLoad_InitAsyncLoads, AudioLoad_InitScriptLoads
  cancelAll(): void {
    for (const slot of this.slots) slot.active = false;
    this.scriptReplies = [];
  }
}

type Request = Pick<AsyncLoad, "medium" | "source" | "pointer" | "size" | "chunk" | "client" | "requestId"> &
  Partial<Pick<AsyncLoad, "table" | "id" | "status">>;

// Original: AudioLoad_StartAsyncLoad
export function startAsyncLoad(core: Core, request: Request): void {
  const slot = core.asyncLoads.slots.find(({ active }) => !active);
  if (slot === undefined)
    core.report("table-overflow", `more than ${SLOTS} async loads at once: this one never arrives`);
  else Object.assign(slot, request, { active: true, framesToWait: FRAMES_BEFORE_START, done: 0 });
}

function reply(core: Core, client: number, requestId: number): void {
  if (client === Client.Game) return;
  const replies = client === Client.Script ? core.asyncLoads.scriptReplies : core.preloads.replies;
  if (replies.length < SLOTS) replies.push(requestId);
}

// Original: AudioLoad_AsyncLoadInner
function request(core: Core, table: number, alias: number, client: number, requestId: number): boolean {
  const id = core.catalog.resolve(table, alias);
  if (core.catalog.status(table, id) === LoadStatus.InProgress) return false;
  if (findCached(core, table, id) !== 0) {
    reply(core, client, requestId);
    setLoadStatus(core, table, id, LoadStatus.Complete);
    return true;
  }
  const placement = place(core, table, alias, true);
  if (placement === null) return false;
  startAsyncLoad(core, { ...placement, chunk: TABLE_CHUNK_BYTES, table, id, client, requestId });
  setLoadStatus(core, table, id, LoadStatus.InProgress);
  return true;
}

// Original: AudioLoad_AsyncLoad, AudioLoad_AsyncLoadSeq, AudioLoad_AsyncLoadFont, AudioLoad_AsyncLoadSampleBank
export function loadForGame(core: Core, table: number, id: number): void {
  request(core, table, id, Client.Game, 0);
}

// Original: AudioLoad_ScriptLoad
/** The port is set to 0 when the load has arrived. */
export function loadForScript(core: Core, table: number, id: number, port: PortAddress): void {
  const loads = core.asyncLoads;
  const requestId = loads.nextRequestId;
  loads.scriptPorts[requestId] = port;
  loads.nextRequestId = (requestId + 1) % SLOTS;
  if (!request(core, checkTable(table), id, Client.Script, requestId)) reply(core, Client.Script, FAILED);
}

// Original: AudioLoad_FinishAsyncLoad
function finish(core: Core, load: AsyncLoad): void {
  const { table, id, status, client } = load;
  if (client !== Client.Preload) {
    const { firstBank, secondBank } = core.catalog.entry(table, id);
    const banks = table === Table.Fonts ? [locateBank(core, firstBank), locateBank(core, secondBank)] : null;
    setLoadStatus(core, table, id, status);
    core.observer.loaded?.(resourceOf(table, id));
    if (banks !== null) prepareFont(core, id, load.pointer, banks, true);
  }
  load.active = false;
  reply(core, client, load.requestId);
}

// Original: AudioLoad_ProcessAsyncLoad, AudioLoad_AsyncDma
function advance(core: Core, load: AsyncLoad, resetting: boolean): void {
  if (load.framesToWait > 0) {
    if (--load.framesToWait > 0) return;
  } else if (resetting) {
    load.active = false;
    return;
  }
  if (load.done === load.size) {
    finish(core, load);
  } else if (canDma(core, load.medium)) {
    const size = Math.min(load.chunk, load.size - load.done);
    dma(core, load.medium, load.source + load.done, load.pointer + load.done, size);
    load.done += size;
  }
}

// Original: AudioLoad_ProcessAsyncLoads, AudioLoad_ProcessScriptLoads
export function advanceAsyncLoads(core: Core, resetting: boolean): void {
  const { slots, scriptPorts, scriptReplies } = core.asyncLoads;
  for (let i = 0; i < SLOTS; i++) {
    if (slots[i].active) advance(core, slots[i], resetting);
  }
  if (scriptReplies.length > 0) scriptPorts[scriptReplies.shift() ?? FAILED]?.write(0);
}
