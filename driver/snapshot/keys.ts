// The keys under which a snapshot stores the driver's classes and fields. Users keep snapshots, so a key in quotes, and
// the key of a class, never changes. The identifiers beside them may be renamed at will.
//
// To add a field, give it a key here: the build fails until it has one. An older snapshot leaves the field at its
// initial value, so that value has to mean "as before". To add a class, give it a row. Removing a field, or changing what
// it means, needs a new version and a migration: see harness/snapshot/versions.ts.

import { CommandQueue } from "../commands/queue.js";
import { DriverState, DriverTask } from "../core.js";
import { BackgroundLoad, BackgroundLoads, PortAddress } from "../loading/background.js";
import { Cache, Item, Shelf } from "../loading/cache.js";
import { Catalog, Entry } from "../loading/catalog.js";
import { Arena, Block, Heap, Pool } from "../loading/heap.js";
import { Preload, Preloads } from "../loading/preload.js";
import { CachedSample, SampleCache } from "../loading/sample-cache.js";
import { SlowLoad, SlowLoads } from "../loading/slow.js";
import { ReuseQueue, StreamBuffer, Streams } from "../loading/streaming.js";
import { Output } from "../output.js";
import { RandomState } from "../random.js";
import { Script } from "../script/script.js";
import { Channel, Layer, Patch, Player } from "../script/state.js";
import { Playhead } from "../synthesis/playhead.js";
import { Reverb, ReverbSide, Span } from "../synthesis/reverb.js";
import { Timing } from "../timing.js";
import { Envelope } from "../voices/envelope.js";
import { Glide, Sweep, SweepSettings, Vibrato, VibratoSettings } from "../voices/modulation.js";
import { VoiceList, VoicePool } from "../voices/pool.js";
import { MixOrder, NoteSettings, Origin, Voice } from "../voices/voice.js";
import { type StoredClasses, stored } from "./object-graph.js";

// biome-ignore format: a row for each class
export const STORED_CLASSES: StoredClasses = {
  // The driver
  driver: stored(() => new DriverState(), {
    spec: "specId", resetStep: "resetStep", resetFramesLeft: "resetFramesLeft", timing: "timing", random: "random",
    commands: "commands", output: "aiBuffers", outputMode: "soundMode", heap: "heap", catalog: "catalog",
    permanent: "permanentPool", caches: "caches", persistentSamples: "persistentSamples",
    temporarySamples: "temporarySamples", backgroundLoads: "asyncLoads", slowLoads: "slowLoads", preloads: "preloads",
    streams: "sampleDmas", players: "players", playerCount: "playerCount", channelRecords: "channelRecords",
    layers: "layers", freeLayers: "freeLayers", freeLayerCount: "freeLayerCount", voices: "notes",
    sharedVoices: "notePool", soundedChannels: "soundedChannels", decayTable: "adsrDecayTable", reverbs: "reverbs",
    reverbCount: "reverbCount", noiseOffset: "noiseOffset", noisePlaced: "noisePlaced", lists: "commandLists",
    listCapacity: "maxCommands", currentList: "currentCommandList", task: "task", taskWaiting: "taskWaiting",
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
  aiBuffers: stored(() => new Output(), {
    buffers: "buffers", lengths: "lengths", current: "current", lastEndedOnPage: "lastEndedOnPage",
  }),

  // Heap and loading
  heap: stored(() => new Heap(), {
    fixed: "initPool", session: "sessionPool", working: "miscPool", caches: "cachePool",
  }),
  namedPool: stored(() => new Arena(), { pool: "pool", blocks: "blocks" }),
  allocation: stored(() => new Block(), { name: "name", pointer: "pointer", size: "size" }),
  pool: stored(() => new Pool(), { start: "start", size: "size", next: "next" }),
  tables: stored(() => new Catalog(), {
    tables: "tables", sequenceFonts: "sequenceFonts", statuses: "loadStatuses", firstSlots: "firstSlots",
    slotCounts: "slotCounts", blank: "blank",
  }),
  tableEntry: stored(() => new Entry(), {
    address: "address", size: "size", medium: "medium", policy: "cachePolicy", firstBank: "sampleBank1",
    secondBank: "sampleBank2", instrumentCount: "instrumentCount", drumCount: "drumCount", effectCount: "effectCount",
    instruments: "instruments", drums: "drums", effects: "effects",
  }),
  cache: stored(() => new Cache(), {
    persistent: "persistent", temporary: "temporary", sides: "sides", nextSide: "nextSide",
  }),
  persistentCache: stored(() => new Shelf(), { pool: "pool", items: "entries" }),
  cacheEntry: stored(() => new Item(), { table: "table", id: "id", pointer: "pointer", size: "size" }),
  sampleCache: stored(() => new SampleCache(), { pool: "pool", entries: "entries" }),
  sampleCacheEntry: stored(() => new CachedSample(), {
    evicted: "evicted", bank: "sampleBank", pointer: "pointer", size: "size", source: "source", medium: "medium",
  }),
  asyncLoads: stored(() => new BackgroundLoads(), {
    slots: "slots", scriptPorts: "scriptPorts", nextTicket: "nextTicket", scriptReplies: "scriptReplies",
  }),
  asyncLoad: stored(() => new BackgroundLoad(), {
    active: "active", framesToWait: "framesToWait", medium: "medium", source: "source", pointer: "pointer",
    size: "size", done: "done", chunk: "chunkSize", table: "table", id: "id", status: "status", client: "client",
    ticket: "ticket",
  }),
  ioPort: stored(() => new PortAddress(new Int8Array(), 0), { ports: "ports", port: "port" }),
  slowLoads: stored(() => new SlowLoads(), { slots: "slots", next: "next" }),
  slowLoad: stored(() => new SlowLoad(), {
    active: "active", started: "started", medium: "medium", source: "source", pointer: "pointer", size: "size",
    done: "done", reply: "reply", isSample: "isSample", font: "font", sound: "instrumentId",
  }),
  preloads: stored(() => new Preloads(), { requests: "requests", depth: "depth", replies: "replies" }),
  preload: stored(() => new Preload(), {
    sample: "sample", pointer: "pointer", fingerprint: "checksum", settled: "done",
  }),
  sampleDmas: stored(() => new Streams(), {
    buffers: "buffers", shortCount: "shortCount", shortQueue: "shortQueue", longQueue: "longQueue",
    transfersThisFrame: "transfersThisFrame",
  }),
  sampleDma: stored(() => new StreamBuffer(), {
    pointer: "pointer", size: "size", source: "source", framesLeft: "ttl", queuePosition: "reuseIndex",
  }),
  reuseQueue: stored(() => new ReuseQueue(), { indices: "indices", head: "head", tail: "tail" }),

  // Scripts
  player: stored(() => new Player(), {
    index: "index", enabled: "enabled", cutOff: "finished", halted: "stopScript", muted: "muted",
    whenMuted: "muteBehavior", sequence: "sequence", data: "data", dataSize: "dataSize", font: "font", script: "script",
    delay: "delay", ports: "ports", channels: "channels", commandMask: "commandMask", voices: "notePool",
    voicePolicy: "noteAllocPolicy", tempo: "tempo", tempoOffset: "tempoChange", tempoPhase: "tempoAccumulator",
    tick: "tick", ticksToSkip: "ticksToSkip", transposition: "transposition", bend: "bend",
    velocities: "shortNoteVelocities", gates: "shortNoteGates", volume: "volume", savedVolume: "savedVolume",
    volumeScale: "volumeScale", muteScale: "muteScale", appliedVolume: "appliedVolume", volumeStale: "volumeChanged",
    fade: "fade", fadeTicksLeft: "fadeTicksLeft", fadeTicks: "fadeTicks", fadeStep: "fadeStep", sections: "sections",
    lastLoopTick: "lastLoopTick",
  }),
  channel: stored(() => new Channel(new Player()), {
    player: "player", index: "index", enabled: "enabled", stopped: "finished", halted: "stopScript", muted: "muted",
    whenMuted: "muteBehavior", script: "script", delay: "delay", ports: "ports", wideValue: "pointerRegister",
    table: "dynTable", sharedState: "sfxState", layers: "layers", longNotes: "largeNotes", font: "font",
    patch: "instrumentChoice", hasInstrument: "hasInstrument", sustain: "sustain", sampleStart: "sampleStart",
    sampleMode: "bookOffset", velocitySpread: "velocityVariance", gateSpread: "gateVariance", voices: "notePool",
    voicePolicy: "noteAllocPolicy", priority: "priority", releasedPriority: "releasedPriority",
    transposition: "transposition", bend: "bend", vibrato: "vibrato", volume: "volume", volumeScale: "volumeScale",
    appliedVolume: "appliedVolume", pan: "pan", panWeight: "panWeight", weightedPan: "weightedPan",
    bendStale: "bendChanged", volumeStale: "volumeChanged", panStale: "panChanged", stereoEffects: "stereoEffects",
    stereo: "stereo", surround: "surround", reverbSend: "reverbSend", reverbIndex: "reverbIndex", gain: "gain",
    filter: "filter", combDelay: "combSize", combGain: "combGain",
  }),
  layer: stored(() => new Layer(new Channel(new Player())), {
    channel: "channel", enabled: "enabled", script: "script", delay: "delay", silentTicks: "gateDelay",
    resting: "resting", sounding: "sounding", lastLength: "lastLength", defaultLength: "defaultLength", gate: "gate",
    velocity: "velocity", key: "key", transposition: "transposition", bend: "bend", patch: "instrumentChoice",
    tunedSample: "tunedSample", pan: "pan", keepsPanForDrums: "keepsPanForDrums", stereo: "stereo",
    surround: "surround", reverbSend: "reverbSend", inherits: "inherits", glide: "portamento",
    glideKey: "portamentoTarget", glideTime: "portamentoTime", legato: "legato", holdsVoice: "holdsNote",
    voiceRanOut: "noteRanOut", voice: "note", pitch: "pitch", level: "level", appliedPitch: "appliedPitch",
    appliedLevel: "appliedLevel", appliedPan: "appliedPan", appliedStale: "appliedChanged",
  }),
  script: stored(() => new Script(), {
    player: "player", channel: "channel", layer: "layer", offset: "offset", strayed: "strayed", next: "pc",
    value: "value", depth: "depth", stack: "stack", outcome: "outcome", wait: "wait", jumpedBack: "jumpedBack",
    loops: "loops",
  }),
  instrumentChoice: stored(() => new Patch(), {
    sound: "instrumentOrWave", instrument: "instrument", requested: "requested", envelope: "envelope",
    releaseRate: "decayIndex",
  }),

  // Notes
  notePool: stored(() => new VoicePool(), {
    idle: "disabled", decaying: "decaying", promised: "releasing", active: "active", lists: "lists",
  }),
  noteList: stored(() => new VoiceList(new VoicePool()), { pool: "pool", first: "first", last: "last" }),
  note: stored(() => new Voice(new VoicePool().idle), {
    list: "list", index: "index", previous: "previous", next: "next", enabled: "enabled", fresh: "needsInit",
    finished: "finished", detached: "detached", priority: "priority", owner: "parentLayer",
    formerOwner: "previousParentLayer", heir: "wantedParentLayer", origin: "origin", font: "font", source: "source",
    isWave: "isWave", octave: "harmonic", octaveChange: "harmonicChange", sampleMode: "bookOffset",
    sampleStart: "sampleStart", stereoEffects: "stereoEffects", reverbIndex: "reverbIndex", envelope: "adsr",
    vibrato: "vibrato", glide: "portamento", released: "attributes", releasedFilter: "releasedFilter",
    orders: "sampleStates", playhead: "synthesisState",
  }),
  noteOrigin: stored(() => new Origin(), {
    player: "player", channel: "channel", layer: "layer", offset: "offset", key: "key",
  }),
  noteAttributes: stored(() => new NoteSettings(), {
    pitch: "pitch", level: "level", pan: "pan", stereo: "stereo", surround: "surround", reverbSend: "reverbSend",
    gain: "gain", filter: "filter", combDelay: "combSize", combGain: "combGain",
  }),
  adsr: stored(() => new Envelope(), {
    stage: "state", pendingStage: "pendingState", points: "envelope", pointIndex: "envelopeIndex",
    ticksLeft: "ticksLeft", level: "level", step: "step", fallStep: "fadeOutStep", sustainLevel: "sustainLevel",
  }),
  portamento: stored(() => new Glide(), {
    mode: "mode", progress: "progress", speed: "speed", extent: "extent", ratio: "ratio",
  }),
  vibrato: stored(() => new Vibrato(), {
    settings: "settings", depth: "depth", rate: "rate", delay: "delay", phase: "phase", ratio: "ratio",
  }),
  vibratoSettings: stored(() => new VibratoSettings(), { depth: "depth", rate: "rate", delay: "delay" }),
  vibratoRamp: stored(() => new Sweep(), { value: "value", ticksLeft: "ticksLeft" }),
  vibratoRampSettings: stored(() => new SweepSettings(), { from: "start", to: "target", ticks: "ticks" }),

  // Synthesis
  sampleState: stored(() => new MixOrder(), {
    enabled: "enabled", fresh: "needsInit", finished: "finished", source: "source", isWave: "isWave",
    octaveChange: "harmonicChange", sampleMode: "bookOffset", pitch: "pitch", decimated: "hasTwoParts", left: "left",
    right: "right", inversions: "inversions", delaysEar: "haasEffect", leftDelay: "haasLeftDelay",
    rightDelay: "haasRightDelay", surround: "surround", reverbIndex: "reverbIndex", reverbSend: "reverbSend",
    gain: "gain", filter: "filter", combDelay: "combSize", combGain: "combGain",
  }),
  synthesisState: stored(() => new Playhead(), {
    history: "buffers", position: "position", fraction: "fraction", atLoopStart: "atLoopStart",
    leavingLoop: "leavingLoop", streamBuffer: "sampleDma", left: "left", right: "right", reverbSend: "reverbSend",
    leftDelay: "haasLeftDelay", rightDelay: "haasRightDelay", combIsEmpty: "combNeedsInit",
    surroundGain: "surroundGain",
  }),
  reverb: stored(() => new Reverb(), {
    left: "left", right: "right", length: "length", position: "position", capacity: "capacity",
    downsampling: "downsampleRate", stretch: "stretch", stretched: "stretched", loadFraction: "loadFraction",
    saveFraction: "saveFraction", volume: "volume", decay: "decayRatio", leakRightToLeft: "leakRightToLeft",
    leakLeftToRight: "leakLeftToRight", secondTapDelay: "subDelay", secondTapVolume: "subVolume",
    feeds: "mixIntoReverb", feedGain: "mixGain", isNew: "needsInit", tasksToIgnore: "tasksToIgnore", parity: "parity",
    spans: "ringItems",
  }),
  reverbSide: stored(() => new ReverbSide(), {
    ring: "ring", loadState: "loadState", saveState: "saveState", filtered: "filtered", taps: "taps",
    filterState: "filterState",
  }),
  reverbRingItem: stored(() => new Span(), {
    start: "start", headBytes: "headBytes", tailBytes: "tailBytes", stored: "stored", played: "played",
    loadPitch: "loadPitch", savePitch: "savePitch", staging: "staging",
  }),
};
