// The keys under which a snapshot stores the driver's classes and fields. Users keep snapshots, so a key in quotes, and
// the key of a class, never changes. The identifiers beside them may be renamed at will.
//
// To add a field, give it a key here: the build fails until it has one. An older snapshot leaves the field at its
// initial value, so that value has to mean "as before". To add a class, give it a row. Removing a field, or changing what
// it means, needs a new version and a migration: see harness/snapshot/versions.ts.

import { AiBuffers } from "../ai-buffers.js";
import { CommandQueue } from "../commands/queue.js";
import { DriverState, DriverTask, RandomState } from "../core.js";
import { AsyncLoad, AsyncLoads, PortAddress } from "../loading/async-load.js";
import { Cache, CacheEntry, PersistentCache } from "../loading/cache.js";
import { Catalog, TableEntry } from "../loading/catalog.js";
import { Arena, Block, Heap, Pool } from "../loading/heap.js";
import { Preload, Preloads } from "../loading/preload.js";
import { SampleCache, SampleCacheEntry } from "../loading/sample-cache.js";
import { ReuseQueue, SampleDma, SampleDmas } from "../loading/sample-dma.js";
import { SlowLoad, SlowLoads } from "../loading/slow-load.js";
import { Script } from "../script/script.js";
import { Channel, Layer, Patch, Player } from "../script/state.js";
import { Reverb, ReverbSide, RingBufferItem } from "../synthesis/reverb.js";
import { SynthesisState } from "../synthesis/synthesis-state.js";
import { Timing } from "../timing.js";
import { Adsr } from "../voices/adsr.js";
import { Portamento, Sweep, SweepSettings, Vibrato, VibratoSettings } from "../voices/modulation.js";
import { VoiceList, VoicePool } from "../voices/pool.js";
import { NoteAttributes, Origin, SampleState, Voice } from "../voices/voice.js";
import { type StoredClasses, stored } from "./object-graph.js";

// biome-ignore format: a row for each class
export const STORED_CLASSES: StoredClasses = {
  // The driver
  driver: stored(() => new DriverState(), {
    spec: "specId", resetStep: "resetStep", resetFramesLeft: "resetFramesLeft", timing: "timing", random: "random",
    commands: "commands", output: "aiBuffers", outputMode: "soundMode", heap: "heap", catalog: "catalog",
    permanent: "permanentPool", caches: "caches", persistentSamples: "persistentSamples",
    temporarySamples: "temporarySamples", asyncLoads: "asyncLoads", slowLoads: "slowLoads", preloads: "preloads",
    sampleDmas: "sampleDmas", players: "players", playerCount: "playerCount", channelRecords: "channelRecords",
    layers: "layers", freeLayers: "freeLayers", freeLayerCount: "freeLayerCount", voices: "notes",
    sharedVoices: "notePool", soundedChannels: "soundedChannels", adsrDecayTable: "adsrDecayTable", reverbs: "reverbs",
    reverbCount: "reverbCount", noiseOffset: "noiseOffset", noisePlaced: "noisePlaced", lists: "commandLists",
    listCapacity: "maxCommands", currentList: "currentCommandList", task: "task", taskWaiting: "taskWaiting",
    skipBytes: "skipBytes", customFunctions: "customFunctions",
  }),
  task: stored(() => new DriverTask(), {
    listAddress: "listAddress", commandCount: "commandCount", outputAddress: "outputAddress", samples: "samples",
  }),
  timing: stored(() => new Timing(), {
    retracesPerTask: "retracesPerTask", ticksPerTask: "ticksPerTask", targetSamples: "targetSamples",
    minSamples: "minSamples", maxSamples: "maxSamples", tickSamples: "tickSamples", maxTempo: "maxTempo",
    ticksPerSample: "ticksPerSample", pitchScale: "resampleRate", envelopeTimeScale: "envelopeTimeScale",
    quickFadeStep: "quickFadeStep",
  }),
  random: stored(() => new RandomState(), {
    retraces: "retraces", count: "count", frameValue: "frameValue", drawn: "drawn", countAtLastDraw: "countAtLastDraw",
  }),
  commandQueue: stored(() => new CommandQueue(), {
    words: "words", added: "added", submitted: "submitted", batches: "batches", reading: "reading", waiting: "waiting",
  }),
  aiBuffers: stored(() => new AiBuffers(), {
    buffers: "buffers", lengths: "lengths", current: "current", lastEndedOnPage: "lastEndedOnPage",
  }),

  // Heap and loading
  heap: stored(() => new Heap(), {
    init: "initPool", session: "sessionPool", misc: "miscPool", caches: "cachePool",
  }),
  namedPool: stored(() => new Arena(), { pool: "pool", blocks: "blocks" }),
  allocation: stored(() => new Block(), { name: "name", pointer: "pointer", size: "size" }),
  pool: stored(() => new Pool(), { start: "start", size: "size", next: "next" }),
  tables: stored(() => new Catalog(), {
    tables: "tables", sequenceFonts: "sequenceFonts", statuses: "loadStatuses", firstSlots: "firstSlots",
    slotCounts: "slotCounts", blank: "blank",
  }),
  tableEntry: stored(() => new TableEntry(), {
    address: "address", size: "size", medium: "medium", cachePolicy: "cachePolicy", firstBank: "sampleBank1",
    secondBank: "sampleBank2", instrumentCount: "instrumentCount", drumCount: "drumCount", effectCount: "effectCount",
    instruments: "instruments", drums: "drums", effects: "effects",
  }),
  cache: stored(() => new Cache(), {
    persistent: "persistent", temporary: "temporary", sides: "sides", nextSide: "nextSide",
  }),
  persistentCache: stored(() => new PersistentCache(), { pool: "pool", entries: "entries" }),
  cacheEntry: stored(() => new CacheEntry(), { table: "table", id: "id", pointer: "pointer", size: "size" }),
  sampleCache: stored(() => new SampleCache(), { pool: "pool", entries: "entries" }),
  sampleCacheEntry: stored(() => new SampleCacheEntry(), {
    evicted: "evicted", bank: "sampleBank", pointer: "pointer", size: "size", source: "source", medium: "medium",
  }),
  asyncLoads: stored(() => new AsyncLoads(), {
    slots: "slots", scriptPorts: "scriptPorts", nextRequestId: "nextTicket", scriptReplies: "scriptReplies",
  }),
  asyncLoad: stored(() => new AsyncLoad(), {
    active: "active", framesToWait: "framesToWait", medium: "medium", source: "source", pointer: "pointer",
    size: "size", done: "done", chunk: "chunkSize", table: "table", id: "id", status: "status", client: "client",
    requestId: "ticket",
  }),
  ioPort: stored(() => new PortAddress(new Int8Array(), 0), { ports: "ports", port: "port" }),
  slowLoads: stored(() => new SlowLoads(), { slots: "slots", next: "next" }),
  slowLoad: stored(() => new SlowLoad(), {
    active: "active", started: "started", medium: "medium", source: "source", pointer: "pointer", size: "size",
    done: "done", reply: "reply", isSample: "isSample", font: "font", sound: "instrumentId", sequence: "sequence",
  }),
  preloads: stored(() => new Preloads(), { requests: "requests", depth: "depth", replies: "replies" }),
  preload: stored(() => new Preload(), {
    sample: "sample", pointer: "pointer", checksum: "checksum", settled: "done",
  }),
  sampleDmas: stored(() => new SampleDmas(), {
    buffers: "buffers", shortCount: "shortCount", shortQueue: "shortQueue", longQueue: "longQueue",
    transfersThisFrame: "transfersThisFrame",
  }),
  sampleDma: stored(() => new SampleDma(), {
    pointer: "pointer", size: "size", source: "source", ttl: "ttl", queuePosition: "reuseIndex",
  }),
  reuseQueue: stored(() => new ReuseQueue(), { indices: "indices", head: "head", tail: "tail" }),

  // Scripts
  player: stored(() => new Player(), {
    index: "index", enabled: "enabled", cutOff: "finished", halted: "stopScript", muted: "muted",
    muteBehavior: "muteBehavior", sequence: "sequence", data: "data", dataSize: "dataSize", font: "font", script: "script",
    delay: "delay", ports: "ports", channels: "channels", commandMask: "commandMask", voices: "notePool",
    noteAllocPolicy: "noteAllocPolicy", tempo: "tempo", tempoOffset: "tempoChange", tempoPhase: "tempoAccumulator",
    tick: "tick", skipTicks: "ticksToSkip", transposition: "transposition", bend: "bend",
    velocities: "shortNoteVelocities", gates: "shortNoteGates", volume: "volume", savedVolume: "savedVolume",
    volumeScale: "volumeScale", muteScale: "muteScale", appliedVolume: "appliedVolume", volumeChanged: "volumeChanged",
    fade: "fade", fadeTicksLeft: "fadeTicksLeft", fadeTicks: "fadeTicks", fadeStep: "fadeStep", sections: "sections",
    lastLoopTick: "lastLoopTick",
  }),
  channel: stored(() => new Channel(new Player()), {
    player: "player", index: "index", enabled: "enabled", stopped: "finished", halted: "stopScript", muted: "muted",
    muteBehavior: "muteBehavior", script: "script", delay: "delay", ports: "ports", ptr: "pointerRegister",
    dynTable: "dynTable", sfxState: "sfxState", layers: "layers", largeNotes: "largeNotes", font: "font",
    patch: "instrumentChoice", hasInstrument: "hasInstrument", sustain: "sustain", sampleStart: "sampleStart",
    sampleMode: "bookOffset", velocityVariance: "velocityVariance", gateVariance: "gateVariance", voices: "notePool",
    noteAllocPolicy: "noteAllocPolicy", priority: "priority", releasedPriority: "releasedPriority",
    transposition: "transposition", bend: "bend", vibrato: "vibrato", volume: "volume", volumeScale: "volumeScale",
    appliedVolume: "appliedVolume", pan: "pan", panWeight: "panWeight", weightedPan: "weightedPan",
    bendChanged: "bendChanged", volumeChanged: "volumeChanged", panChanged: "panChanged", stereoEffects: "stereoEffects",
    stereo: "stereo", surround: "surround", reverbSend: "reverbSend", reverbIndex: "reverbIndex", gain: "gain",
    filter: "filter", combFilterSize: "combSize", combFilterGain: "combGain",
  }),
  layer: stored(() => new Layer(new Channel(new Player())), {
    channel: "channel", enabled: "enabled", script: "script", delay: "delay", gateDelay: "gateDelay",
    resting: "resting", sounding: "sounding", lastLength: "lastLength", defaultLength: "defaultLength", gate: "gate",
    velocity: "velocity", key: "key", transposition: "transposition", bend: "bend", patch: "instrumentChoice",
    tunedSample: "tunedSample", pan: "pan", ignoreDrumPan: "keepsPanForDrums", stereo: "stereo",
    surround: "surround", reverbSend: "reverbSend", inherits: "inherits", portamento: "portamento",
    portamentoKey: "portamentoTarget", portamentoTime: "portamentoTime", legato: "legato", holdsVoice: "holdsNote",
    voiceRanOut: "noteRanOut", voice: "note", pitch: "pitch", level: "level", appliedPitch: "appliedPitch",
    appliedLevel: "appliedLevel", appliedPan: "appliedPan", needsUpdate: "appliedChanged",
  }),
  script: stored(() => new Script(), {
    player: "player", channel: "channel", layer: "layer", offset: "offset", strayed: "strayed", pc: "pc",
    value: "value", depth: "depth", stack: "stack", outcome: "outcome", wait: "wait", jumpedBack: "jumpedBack",
    loops: "loops",
  }),
  instrumentChoice: stored(() => new Patch(), {
    sound: "instrumentOrWave", instrument: "instrument", requested: "requested", envelope: "envelope",
    releaseRate: "decayIndex",
  }),

  // Notes
  notePool: stored(() => new VoicePool(), {
    disabled: "disabled", decaying: "decaying", releasing: "releasing", active: "active", lists: "lists",
  }),
  noteList: stored(() => new VoiceList(new VoicePool()), { pool: "pool", first: "first", last: "last" }),
  note: stored(() => new Voice(new VoicePool().disabled), {
    list: "list", index: "index", previous: "previous", next: "next", enabled: "enabled", needsInit: "needsInit",
    finished: "finished", released: "detached", priority: "priority", parentLayer: "parentLayer",
    prevParentLayer: "previousParentLayer", wantedParentLayer: "wantedParentLayer", origin: "origin", font: "font", source: "source",
    isWave: "isWave", harmonic: "harmonic", harmonicChange: "harmonicChange", sampleMode: "bookOffset",
    sampleStart: "sampleStart", stereoEffects: "stereoEffects", reverbIndex: "reverbIndex", adsr: "adsr",
    vibrato: "vibrato", portamento: "portamento", attributes: "attributes", releasedFilter: "releasedFilter",
    sampleStates: "sampleStates", synthesis: "synthesisState",
  }),
  noteOrigin: stored(() => new Origin(), {
    player: "player", channel: "channel", layer: "layer", offset: "offset", key: "key",
  }),
  noteAttributes: stored(() => new NoteAttributes(), {
    pitch: "pitch", level: "level", pan: "pan", stereo: "stereo", surround: "surround", reverbSend: "reverbSend",
    gain: "gain", filter: "filter", combFilterSize: "combSize", combFilterGain: "combGain",
  }),
  adsr: stored(() => new Adsr(), {
    state: "state", pendingState: "pendingState", envelope: "envelope", pointIndex: "envelopeIndex",
    ticksLeft: "ticksLeft", level: "level", step: "step", fadeOutStep: "fadeOutStep", sustainLevel: "sustainLevel",
  }),
  portamento: stored(() => new Portamento(), {
    mode: "mode", progress: "progress", speed: "speed", extent: "extent", ratio: "ratio",
  }),
  vibrato: stored(() => new Vibrato(), {
    settings: "settings", depth: "depth", rate: "rate", delay: "delay", phase: "phase", ratio: "ratio",
  }),
  vibratoSettings: stored(() => new VibratoSettings(), { depth: "depth", rate: "rate", delay: "delay" }),
  vibratoRamp: stored(() => new Sweep(), { value: "value", ticksLeft: "ticksLeft" }),
  vibratoRampSettings: stored(() => new SweepSettings(), { from: "start", to: "target", ticks: "ticks" }),

  // Synthesis
  sampleState: stored(() => new SampleState(), {
    enabled: "enabled", needsInit: "needsInit", finished: "finished", source: "source", isWave: "isWave",
    harmonicChange: "harmonicChange", sampleMode: "bookOffset", pitch: "pitch", decimated: "hasTwoParts", left: "left",
    right: "right", inversions: "inversions", useHaasEffect: "haasEffect", haasLeftDelay: "haasLeftDelay",
    haasRightDelay: "haasRightDelay", surround: "surround", reverbIndex: "reverbIndex", reverbSend: "reverbSend",
    gain: "gain", filter: "filter", combFilterSize: "combSize", combFilterGain: "combGain",
  }),
  synthesisState: stored(() => new SynthesisState(), {
    buffers: "buffers", position: "position", fraction: "fraction", atLoopStart: "atLoopStart",
    leavingLoop: "leavingLoop", sampleDmaIndex: "sampleDma", left: "left", right: "right", reverbSend: "reverbSend",
    haasLeftDelay: "haasLeftDelay", haasRightDelay: "haasRightDelay", combFilterNeedsInit: "combNeedsInit",
    surroundGain: "surroundGain",
    staleParts: "staleParts",
  }),
  reverb: stored(() => new Reverb(), {
    left: "left", right: "right", length: "length", position: "position", capacity: "capacity",
    downsampleRate: "downsampleRate", stretch: "stretch", stretched: "stretched", loadFraction: "loadFraction",
    saveFraction: "saveFraction", volume: "volume", decayRatio: "decayRatio", leakRightToLeft: "leakRightToLeft",
    leakLeftToRight: "leakLeftToRight", subDelay: "subDelay", subVolume: "subVolume",
    mixIntoReverb: "mixIntoReverb", mixGain: "mixGain", isNew: "needsInit", tasksToIgnore: "tasksToIgnore", parity: "parity",
    items: "ringItems",
  }),
  reverbSide: stored(() => new ReverbSide(), {
    ring: "ring", loadState: "loadState", saveState: "saveState", filtered: "filtered", taps: "taps",
    filterState: "filterState",
  }),
  reverbRingItem: stored(() => new RingBufferItem(), {
    start: "start", headBytes: "headBytes", tailBytes: "tailBytes", stored: "stored", played: "played",
    loadPitch: "loadPitch", savePitch: "savePitch", toDownsample: "staging",
  }),
};
