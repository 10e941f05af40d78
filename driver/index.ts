// What the rest of the project may use of the driver. It imports this file and no other.
// biome-ignore-all assist/source/organizeImports: grouped by who needs them

// Setting a driver up and running it
export { AudioThread } from "./audio-thread.js";
export type { AudioSegments, AudioSpec, AudioTables, CacheSizes, HeapLayout } from "./config.js";
export type { DriverConfig, DriverHost, DriverVersion, GameCommand, GameId, OutputMode, TvType } from "./config.js";
export { copyPlace, DriverFault, describePlace, type FaultCode, type Place } from "./fault.js";
export { DRIVER_VERSIONS, DRIVERS, driverOf, GAMES, specsOf } from "./games/index.js";
export type { StoredKeys } from "./snapshot/object-graph.js";
export type { SavedDriver } from "./snapshot/saved-state.js";

// Commands from the game
export * as commands from "./commands/builders.js";
export { OP_NAMES } from "./commands/dispatch.js";
export { COMMAND_FIELDS, type CommandField, rangeOfField, readField, writeFields } from "./commands/fields.js";
export { ALL, FIRST_GLOBAL_OP, FIRST_PLAYER_OP, Op, type OpName } from "./commands/opcodes.js";
export { SfxState } from "./games/mm-sfx.js";

// Watching it
export type { HeapMap, HeapRegion } from "./heap-map.js";
export type { CachedResource, CacheName, DriverObserver, Eviction, Refusal, Resource } from "./observer.js";
export { PROBLEM_CODES, type Problem, type ProblemCode } from "./observer.js";
export { loopCount } from "./script/loops.js";
export { type Channel, type Layer, type Player, Sound, soundOf } from "./script/state.js";
export { AdsrState } from "./voices/adsr.js";
export { FULL_VOLUME } from "./voices/sample-state.js";
export type { Voice } from "./voices/voice.js";

// The script language, for assemblers, compilers and tracers
export { VIBRATO_DEPTH_UNIT } from "./script/channel-sound-instructions.js";
export { encodeInstruction, formatInstruction, MAX_OPERANDS, readOperands } from "./script/codec.js";
export { type Dialect, dialectWith } from "./script/dialect.js";
export type { Encoding, Operand, ScriptLevel } from "./script/instruction.js";
export { byte, low4, offsetOf, opcodeSpan, signedByte } from "./script/instruction.js";
export { DRUMS_OPERAND, EFFECTS_OPERAND } from "./script/patch.js";
export { MuteBehavior, NO_FONT, PORT_EMPTY, TICKS_PER_BEAT } from "./script/state.js";

// Soundfonts and samples as they lie in RDRAM
export { OUTPUT_MODES } from "./config.js";
export { align16, Memory, physical, s8, s16 } from "./cpu.js";
export { KEY_RATIOS } from "./data/pitch.js";
export { BookField, Codec, LoopField, Medium, SampleField } from "./loading/sample.js";
export { codecOf, loopOf, mediumOf, sizeOf } from "./loading/sample.js";
export { InstrumentField, TUNED_SAMPLE_BYTES } from "./loading/soundfont.js";

// Limits and sizes
export { OUTPUT_BUFFER_BYTES, OUTPUT_BUFFERS } from "./ai-buffers.js";
export { Resident } from "./data/resident.js";
export { MAX_INSTRUMENTS } from "./loading/relocate.js";
export { STACK_DEPTH } from "./script/script.js";
export { MAX_SKIPPED_TICKS } from "./script/sequencer.js";
export { CHANNELS, LAYERS, PORTS } from "./script/state.js";
export { FONT_RECORD_BYTES } from "./session.js";
export { RUNAWAY_COMMANDS } from "./synthesis/command-list.js";
export { FILTER_TAPS } from "./synthesis/filter.js";
export { MAX_REVERBS } from "./synthesis/reverb.js";
export { POINT_BYTES } from "./voices/adsr.js";
