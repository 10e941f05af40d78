// What the rest of the project may use of the driver.

export { OUTPUT_BUFFER_BYTES, OUTPUT_BUFFERS } from "./ai-buffers.js";
export { AudioThread } from "./audio-thread.js";
export * as commands from "./commands/builders.js";
export { play, setChannelMuted, setChannelPort, setOutputMode, setPort } from "./commands/builders.js";
export { OP_NAMES } from "./commands/dispatch.js";
export { COMMAND_FIELDS, type CommandField, rangeOfField, readField, writeFields } from "./commands/fields.js";
export type { OpName } from "./commands/opcodes.js";
export { ALL, FIRST_GLOBAL_OP, FIRST_PLAYER_OP, Op } from "./commands/opcodes.js";
export type {
  AudioSegments,
  AudioSpec,
  AudioTables,
  CacheSizes,
  DriverConfig,
  DriverHost,
  DriverVersion,
  GameCommand,
  GameId,
  HeapLayout,
  OutputMode,
  TvType,
} from "./config.js";
export { align16, Memory, physical, s8, s16 } from "./cpu.js";
export { KEY_RATIOS } from "./data/pitch.js";
export { Resident } from "./data/resident.js";
export { copyPlace, DriverFault, describePlace, type FaultCode, type Place } from "./fault.js";
export { DRIVER_VERSIONS, DRIVERS, driverOf, GAMES, specsOf } from "./games/index.js";
export type { HeapMap, HeapRegion } from "./heap-map.js";
export { MAX_INSTRUMENTS } from "./loading/relocate.js";
export {
  BookField,
  Codec,
  codecOf,
  LoopField,
  loopOf,
  Medium,
  mediumOf,
  SampleField,
  sizeOf,
} from "./loading/sample.js";
export { InstrumentField, TUNED_SAMPLE_BYTES } from "./loading/soundfont.js";
export type {
  CachedResource,
  CacheName,
  DriverObserver,
  Eviction,
  Problem,
  ProblemCode,
  Refusal,
  Resource,
} from "./observer.js";
export { PROBLEM_CODES } from "./observer.js";
export { VIBRATO_DEPTH_UNIT } from "./script/channel-sound-instructions.js";
export { encodeInstruction, formatInstruction, MAX_OPERANDS, readOperands } from "./script/codec.js";
export { type Dialect, dialectWith } from "./script/dialect.js";
export {
  byte,
  type Encoding,
  low4,
  type Operand,
  offsetOf,
  opcodeSpan,
  type ScriptLevel,
  signedByte,
} from "./script/instruction.js";
export { loopCount } from "./script/loops.js";
export { DRUMS_OPERAND, EFFECTS_OPERAND } from "./script/patch.js";
export { STACK_DEPTH } from "./script/script.js";
export { MAX_SKIPPED_TICKS } from "./script/sequencer.js";
export {
  CHANNELS,
  Channel,
  LAYERS,
  Layer,
  MuteBehavior,
  NO_FONT,
  Player,
  PORT_EMPTY,
  PORTS,
  Sound,
  soundOf,
  TICKS_PER_BEAT,
} from "./script/state.js";
export { FONT_RECORD_BYTES } from "./session.js";
export type { StoredKeys } from "./snapshot/object-graph.js";
export type { SavedDriver } from "./snapshot/saved-state.js";
export { RUNAWAY_COMMANDS } from "./synthesis/command-list.js";
export { FILTER_TAPS } from "./synthesis/filter.js";
export { MAX_REVERBS } from "./synthesis/reverb.js";
export { AdsrState, POINT_BYTES } from "./voices/adsr.js";
export { Voice } from "./voices/voice.js";
