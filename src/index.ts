/** The entry `n64-audio`: the whole subsystem, the file formats and audio output. See docs/embedding.md. */

export { InputError } from "../common/errors.js";
export type { AudioSpec, DriverVersion, GameId, OutputMode, TvType } from "../driver/index.js";
export type { SnapshotOptions } from "../harness/snapshot/memory.js";
export type { TraceEvent } from "../harness/trace/events.js";
export type { ZeldaMicrocode as Microcode } from "../rsp/microcodes/index.js";
export type { Rdram } from "../rsp/rdram.js";
export type { CheckReport, Finding } from "./check/finding.js";
export type {
  ChannelState,
  LayerState,
  MachineState,
  PlayerState,
  ScriptState,
  Stop,
  VoiceState,
} from "./debug/state.js";
export { type CheckOptions, check } from "./library/check.js";
export type { DriverControls } from "./library/controls.js";
export type { SongOptions } from "./library/files.js";
export type { SequenceChannel, SequencePlayer } from "./library/players.js";
export type { Setup } from "./library/setup.js";
export {
  type CaptureFiles,
  demoSong,
  listSongs,
  openCapture,
  openSong,
  type Song,
  type SongEntry,
} from "./library/songs.js";
export { AudioSubsystem, type AudioSubsystemOptions, type RunUntilOptions } from "./library/subsystem.js";
export { convertFile, renderWav, verifyCapture, type WavOptions, type WrittenFile } from "./library/tools.js";
export { PullOutput } from "./output/pull-output.js";
export type { SinkStats } from "./output/sink-protocol.js";
export { WorkletSink, type WorkletSinkOptions } from "./output/worklet-sink.js";
