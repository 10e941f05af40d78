/** Brings the state of an older snapshot up to the present version. What is written here never changes. */
import type { SavedDriver } from "../../driver/index.js";

export const VERSION = 2;

type State = Record<string, unknown>;

/** Version 1 stored the driver under its identifiers of the time: each class's key now, and the fields that differ. */
// biome-ignore format: a row for each class
const VERSION_1_NAMES = new Map(Object.entries<[key: string, fields?: Record<string, string>]>({
  DriverState: ["driver", {
    spec: "specId", permanent: "permanentPool", backgroundLoads: "asyncLoads", streams: "sampleDmas",
    sharedVoices: "notePool", voices: "notes", decayTable: "adsrDecayTable", lists: "commandLists",
    listCapacity: "maxCommands", currentList: "currentCommandList", output: "aiBuffers", outputMode: "soundMode",
  }],
  DriverTask: ["task"],
  Timing: ["timing", { pitchScale: "resampleRate" }],
  RandomState: ["random"],
  CommandQueue: ["commandQueue"],
  Output: ["aiBuffers"],
  Heap: ["heap", { fixed: "initPool", session: "sessionPool", working: "miscPool", caches: "cachePool" }],
  Arena: ["namedPool"],
  Block: ["allocation"],
  Pool: ["pool"],
  Catalog: ["tables", { statuses: "loadStatuses" }],
  Entry: ["tableEntry", { policy: "cachePolicy", firstBank: "sampleBank1", secondBank: "sampleBank2" }],
  Cache: ["cache"],
  Shelf: ["persistentCache", { items: "entries" }],
  Item: ["cacheEntry"],
  SampleCache: ["sampleCache"],
  CachedSample: ["sampleCacheEntry", { bank: "sampleBank" }],
  BackgroundLoads: ["asyncLoads"],
  BackgroundLoad: ["asyncLoad", { chunk: "chunkSize" }],
  PortAddress: ["ioPort"],
  SlowLoads: ["slowLoads"],
  SlowLoad: ["slowLoad", { sound: "instrumentId" }],
  Preloads: ["preloads"],
  Preload: ["preload", { fingerprint: "checksum", settled: "done" }],
  Streams: ["sampleDmas"],
  StreamBuffer: ["sampleDma", { framesLeft: "ttl", queuePosition: "reuseIndex" }],
  ReuseQueue: ["reuseQueue"],
  Player: ["player", {
    cutOff: "finished", halted: "stopScript", whenMuted: "muteBehavior", voices: "notePool",
    voicePolicy: "noteAllocPolicy", tempoOffset: "tempoChange", tempoPhase: "tempoAccumulator",
    velocities: "shortNoteVelocities", gates: "shortNoteGates", volumeStale: "volumeChanged",
  }],
  Channel: ["channel", {
    stopped: "finished", halted: "stopScript", whenMuted: "muteBehavior", wideValue: "pointerRegister",
    table: "dynTable", sharedState: "sfxState", longNotes: "largeNotes", patch: "instrumentChoice",
    sampleMode: "bookOffset", velocitySpread: "velocityVariance", gateSpread: "gateVariance", voices: "notePool",
    voicePolicy: "noteAllocPolicy", bendStale: "bendChanged", volumeStale: "volumeChanged", panStale: "panChanged",
    combDelay: "combSize",
  }],
  Layer: ["layer", {
    silentTicks: "gateDelay", patch: "instrumentChoice", glide: "portamento", glideKey: "portamentoTarget",
    glideTime: "portamentoTime", holdsVoice: "holdsNote", voiceRanOut: "noteRanOut", voice: "note",
    appliedStale: "appliedChanged",
  }],
  Script: ["script", { next: "pc" }],
  Patch: ["instrumentChoice", { sound: "instrumentOrWave", releaseRate: "decayIndex" }],
  VoicePool: ["notePool", { idle: "disabled", promised: "releasing" }],
  VoiceList: ["noteList"],
  Voice: ["note", {
    fresh: "needsInit", owner: "parentLayer", formerOwner: "previousParentLayer", heir: "wantedParentLayer",
    octave: "harmonic", octaveChange: "harmonicChange", sampleMode: "bookOffset", envelope: "adsr", glide: "portamento",
    released: "attributes", orders: "sampleStates", playhead: "synthesisState",
  }],
  Origin: ["noteOrigin"],
  NoteSettings: ["noteAttributes", { combDelay: "combSize" }],
  Envelope: ["adsr", {
    stage: "state", pendingStage: "pendingState", points: "envelope", pointIndex: "envelopeIndex",
    fallStep: "fadeOutStep",
  }],
  Glide: ["portamento"],
  Vibrato: ["vibrato"],
  VibratoSettings: ["vibratoSettings"],
  Sweep: ["vibratoRamp"],
  SweepSettings: ["vibratoRampSettings", { from: "start", to: "target" }],
  MixOrder: ["sampleState", {
    fresh: "needsInit", octaveChange: "harmonicChange", sampleMode: "bookOffset", decimated: "hasTwoParts",
    delaysEar: "haasEffect", leftDelay: "haasLeftDelay", rightDelay: "haasRightDelay", combDelay: "combSize",
  }],
  Playhead: ["synthesisState", {
    history: "buffers", streamBuffer: "sampleDma", leftDelay: "haasLeftDelay", rightDelay: "haasRightDelay",
    combIsEmpty: "combNeedsInit",
  }],
  Reverb: ["reverb", {
    downsampling: "downsampleRate", decay: "decayRatio", secondTapDelay: "subDelay", secondTapVolume: "subVolume",
    feeds: "mixIntoReverb", feedGain: "mixGain", isNew: "needsInit", spans: "ringItems",
  }],
  ReverbSide: ["reverbSide"],
  Span: ["reverbRingItem"],
}));

function fromVersion1(state: State): State {
  if (state.driver === undefined) return state;
  const driver = state.driver as SavedDriver;
  const classKey = (name: string): string => VERSION_1_NAMES.get(name)?.[0] ?? name;
  const fields = Object.entries(driver.fields).map(([name, identifiers]) => {
    const renamed = VERSION_1_NAMES.get(name)?.[1];
    return [classKey(name), identifiers.map((identifier) => renamed?.[identifier] ?? identifier)];
  });
  const nodes = driver.nodes.map(([name, ...values]) => [classKey(name), ...values]);
  return { ...state, driver: { ...driver, fields: Object.fromEntries(fields), nodes } };
}

/** From each version to the next. */
const MIGRATIONS = [fromVersion1];

export function migrated(state: State, version: number): State {
  return MIGRATIONS.slice(version - 1).reduce((older, migrate) => migrate(older), state);
}
