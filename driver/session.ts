// Lays the heap out: once at start-up, and again for each spec that the game changes to.
// The order and the sizes are the original's, so that every address comes out as in the game.

import { COMMAND_BYTES } from "../rsp/encoding.js";
import { OUTPUT_BUFFER_BYTES, OUTPUT_BUFFERS, setSampleRate, silenceOutput } from "./ai-buffers.js";
import type { AudioSpec, CacheSizes, HeapLayout } from "./config.js";
import type { Core } from "./core.js";
import { align16, pointerTo } from "./cpu.js";
import { DriverFault } from "./fault.js";
import { Table } from "./loading/catalog.js";
import { reloadPermanentSamples } from "./loading/preload.js";
import { discardSampleBanks } from "./loading/sample-banks.js";
import { discardSampleCaches } from "./loading/sample-cache.js";
import { setUpSampleDmas } from "./loading/sample-dma.js";
import { writeEmptyLists } from "./script/channel-record.js";
import { cutOffPlayer, resetPlayer } from "./script/lifecycle.js";
import { CHANNELS, Channel, Layer, MuteBehavior, Player, PORT_EMPTY, PORTS } from "./script/state.js";
import { type Range, SAMPLE_STATE_BYTES, stalePartsOf, staleRanges } from "./stale-memory.js";
import { FILTER_BYTES } from "./synthesis/filter.js";
import { setUpReverb } from "./synthesis/reverb-setup.js";
import { checkSpec } from "./validation.js";
import { DECAY_TABLE_BYTES, writeAdsrDecayTable } from "./voices/adsr.js";
import { VoicePool } from "./voices/pool.js";
import { isAudible } from "./voices/release.js";
import { SampleState, Voice } from "./voices/voice.js";

export const FONT_RECORD_BYTES = 0x14;
const NO_LAYER = -1;
/** Left unused after each group of caches, and at the end of the heap. */
const CACHE_SLACK = 0x10;
const HEAP_SLACK = 0x100;

// Original: AudioHeap_InitCachePools, AudioHeap_InitPersistentPoolsAndCaches, AudioHeap_InitTemporaryPoolsAndCaches
function layOutCaches(core: Core, sizes: CacheSizes): void {
  const { session, misc, caches: arena } = core.heap;
  const names = ["sequences", "fonts", "sample banks"];
  const persistent = [sizes.persistentSequences, sizes.persistentFonts, sizes.persistentSampleBanks];
  const temporary = [sizes.temporarySequences, sizes.temporaryFonts, sizes.temporarySampleBanks];
  const [persistentSize, temporarySize] = [persistent, temporary].map((group) =>
    group.reduce((sum, size) => sum + size, CACHE_SLACK),
  );

  const miscSize = session.size - persistentSize - temporarySize - HEAP_SLACK;
  if (miscSize < 0) {
    const reason = `the caches of spec ${core.spec} are ${-miscSize} bytes larger than the audio heap`;
    throw new DriverFault("heap-too-small", reason);
  }
  misc.reset(session.start, miscSize);
  const start = session.start + align16(miscSize);

  arena.reset(start, session.size - align16(miscSize));
  for (const [table, cache] of core.caches.entries()) {
    cache.persistent.reset(arena.alloc(`persistent ${names[table]}`, persistent[table]), persistent[table]);
  }
  arena.pool.next = start + align16(persistentSize);
  for (const [table, cache] of core.caches.entries()) {
    cache.resetTemporary(arena.alloc(`temporary ${names[table]}`, temporary[table]), temporary[table]);
  }
}

// Original: Audio_NoteInitAll, Audio_InitNoteFreeList (MM: AudioPlayback_NoteInitAll, AudioList_InitNoteFreeList)
function setUpVoices(core: Core, count: number, stale: readonly Range[]): void {
  const { memory, timing } = core;
  const { sizes, layersInVoice } = core.game;
  const { misc } = core.heap;
  const records = misc.allocZeroed(memory, "voices", count * sizes.voice);
  core.sharedVoices = new VoicePool();
  core.voices = Array.from({ length: count }, (_, index) => {
    const voice = new Voice(core.sharedVoices.disabled);
    const record = records + index * sizes.voice;
    // Deliberate: a later spec may put a voice's uncleared buffers here, and a filter that starts in mid-note reads them.
    for (let i = 0; i < 3; i++) memory.set32(record + layersInVoice + 4 * i, NO_LAYER);
    voice.index = index;
    voice.sampleStates = Array.from({ length: timing.ticksPerTask }, () => new SampleState());
    voice.synthesis.buffers = misc.alloc("voices", sizes.synthesisBuffers);
    voice.synthesis.staleParts = stalePartsOf(voice.synthesis.buffers, sizes.synthesisBuffers, stale);
    const filterField = record + sizes.filterInVoice;
    voice.releasedFilter = sizes.filterIsPointer ? misc.alloc("voices", FILTER_BYTES) : filterField;
    if (sizes.filterIsPointer) memory.set32(filterField, voice.releasedFilter);
    core.sharedVoices.disabled.append(voice);
    return voice;
  });
  misc.allocZeroed(memory, "voices", timing.ticksPerTask * count * SAMPLE_STATE_BYTES);
}

function setUpLists(core: Core, { notes, reverbs }: AudioSpec): void {
  const { perVoice, perReverb, spare } = core.game.listSize;
  core.listCapacity = notes * perVoice * core.timing.ticksPerTask + reverbs.length * perReverb + spare;
  core.lists = core.lists.map(() =>
    core.heap.misc.allocZeroed(core.memory, "command lists", core.listCapacity * COMMAND_BYTES),
  );
}

// Original: AudioSeq_InitSequencePlayerChannels (MM: AudioScript_InitSequencePlayerChannels)
function newChannel(player: Player, index: number): Channel {
  const channel = new Channel(player);
  channel.index = channel.script.channel = index;
  channel.script.player = player.index;
  return channel;
}

// Original: AudioSeq_InitSequencePlayers (MM: AudioScript_InitSequencePlayers)
/** Players and layers are outside the heap, so what is not set here survives from the last spec. */
function setUpPlayers(core: Core, count: number): void {
  core.playerCount = Math.min(count, core.players.length);
  for (const layer of core.layers) {
    layer.enabled = layer.sounding = false;
    layer.voice = null;
  }
  // Original: AudioSeq_InitLayerFreelist (MM: AudioScript_InitLayerFreelist)
  core.freeLayers = [...core.layers];
  core.freeLayerCount = core.layers.length;

  // Original: AudioSeq_InitSequencePlayer (MM: AudioScript_InitSequencePlayer)
  for (const player of core.players) {
    player.channels = Array.from({ length: CHANNELS }, (_, index) => newChannel(player, index));
    player.enabled = player.muted = false;
    player.ports.fill(PORT_EMPTY, 0, PORTS);
    player.muteBehavior = MuteBehavior.Soften | MuteBehavior.StopNotes;
    player.volumeScale = player.bend = 1;
    player.voices = new VoicePool();
    resetPlayer(player);
  }
  const { channelLayout: layout } = core.game;
  const channels = core.playerCount * CHANNELS;
  core.channelRecords = core.heap.misc.allocZeroed(core.memory, "channels", channels * layout.stride);
  for (let i = 0; i < channels; i++) writeEmptyLists(core.memory, core.channelRecords + i * layout.stride, layout);
}

function specOf(core: Core, id: number): AudioSpec {
  const spec = core.specs[id];
  if (spec === undefined) throw new DriverFault("bad-spec", `there is no audio spec ${id}`);
  return checkSpec(spec, id);
}

// Original: AudioHeap_Init, AudioHeap_InitSessionPools (MM: AudioHeap_InitSessionPool)
function beginSession(core: Core): void {
  const { memory, timing, tv } = core;
  const { misc } = core.heap;
  const spec = specOf(core, core.spec);
  const { caches } = spec;
  setSampleRate(core, spec.sampleRate);
  timing.applySpec(spec, tv, core.game);

  const stale = staleRanges(core);
  layOutCaches(core, caches);
  core.catalog.resetLoadStatuses();
  setUpVoices(core, spec.notes, stale);
  setUpLists(core, spec);
  core.adsrDecayTable = misc.alloc("decay rates", DECAY_TABLE_BYTES);
  writeAdsrDecayTable(memory, core.adsrDecayTable, timing);
  core.reverbCount = spec.reverbs.length;
  for (const [index, reverb] of spec.reverbs.entries()) setUpReverb(core, index, reverb);
  setUpPlayers(core, spec.players);
  core.persistentSamples.reset(misc.tryAlloc("persistent samples", caches.persistentSamples), caches.persistentSamples);
  core.temporarySamples.reset(misc.tryAlloc("temporary samples", caches.temporarySamples), caches.temporarySamples);
  setUpSampleDmas(core, spec);

  core.preloads.depth = 0;
  core.slowLoads.cancelAll();
  core.asyncLoads.cancelAll();
  core.observer.heapReset?.(core.spec);
  reloadPermanentSamples(core);
  for (let index = 0; index < OUTPUT_BUFFERS; index++) silenceOutput(core, index, timing.maxSamples);
}

// Original: AudioLoad_Init, AudioHeap_InitMainPools (MM: AudioHeap_InitMainPool)
export function startUp(core: Core, { address, size, initPoolSize, permanentPoolSize }: HeapLayout): void {
  const { heap, memory, game, output } = core;
  const start = pointerTo(address);
  memory.clear(start, size & ~7);
  heap.init.reset(start, initPoolSize);
  heap.session.reset(start + initPoolSize, size - initPoolSize);

  output.buffers = output.buffers.map(() => heap.init.alloc("output buffers", OUTPUT_BUFFER_BYTES));
  heap.init.alloc("font list", core.catalog.count(Table.Fonts) * FONT_RECORD_BYTES);
  // Deliberate: a permanent pool that does not fit is left out, and so nothing permanent ever loads.
  const permanent = heap.init.tryAlloc("permanent pool", permanentPoolSize);
  core.permanent.reset(permanent, permanent === 0 ? 0 : permanentPoolSize);

  core.players = Array.from({ length: game.players }, (_, index) => {
    const player = new Player();
    player.index = player.script.player = index;
    return player;
  });
  const placeholder = newChannel(core.players[0], 0);
  core.layers = Array.from({ length: game.layers }, () => new Layer(placeholder));
  beginSession(core);
}

/** A reset counts down through these. Tasks go on during the first three, so that the sound fades. */
const Step = { StopPlayers: 5, ReleaseVoices: 4, AwaitSilence: 3, FlushOutput: 2, Rebuild: 1 } as const;

export function beginReset(core: Core, spec: number): void {
  specOf(core, spec);
  core.spec = spec;
  core.resetStep = Step.StopPlayers;
}

/** Does what ends the step, and gives the frames that the next one lasts. */
function finishStep(core: Core): number {
  if (core.resetStep === Step.StopPlayers) {
    for (const player of core.runningPlayers()) cutOffPlayer(core, player);
    return 2;
  }
  if (core.resetStep === Step.ReleaseVoices) {
    for (const voice of core.voices) if (isAudible(voice)) voice.adsr.release(core.timing);
    return 8;
  }
  if (core.resetStep === Step.AwaitSilence) return 2;
  if (core.resetStep === Step.Rebuild) {
    beginSession(core);
  } else {
    discardSampleCaches(core);
    discardSampleBanks(core);
  }
  return 0;
}

// Original: AudioHeap_ResetStep
/** One frame of a reset. Gives whether the frame still has a task. */
export function advanceReset(core: Core): boolean {
  if (core.resetStep === Step.FlushOutput) silenceOutput(core, core.output.current, core.timing.minSamples);
  if (core.resetFramesLeft > 0) {
    core.resetFramesLeft--;
  } else {
    const frames = finishStep(core);
    core.resetFramesLeft = core.timing.retracesPerTask === 2 ? frames / 2 : frames;
    core.resetStep--;
  }
  return core.resetStep >= Step.AwaitSilence;
}
