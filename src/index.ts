/** The entry `n64-audio`: the whole subsystem, the file formats and audio output. See docs/embedding.md. */

export { InputError } from "../common/errors.js";
export type { AudioSpec, GameId, OutputMode, TvType } from "../driver/index.js";
export type { SnapshotOptions } from "../harness/snapshot/memory.js";
export type { TraceEvent } from "../harness/trace/events.js";
export type { Rdram } from "../rsp/rdram.js";
export type { Microcode } from "../rsp/task.js";
export { type CaptureFiles, openCapture, verifyCapture } from "./library/captures.js";
export type { DriverControls } from "./library/controls.js";
export { convertFile } from "./library/convert.js";
export type { SequenceChannel, SequencePlayer } from "./library/players.js";
export { renderWav, type WavOptions, type WrittenFile } from "./library/render.js";
export type { Setup } from "./library/setup.js";
export type { SongOptions } from "./library/song-options.js";
export { demoSong, listSongs, openSong, type Song, type SongEntry } from "./library/songs.js";
export { AudioSubsystem, type AudioSubsystemOptions } from "./library/subsystem.js";
export { PullOutput } from "./output/pull-output.js";
export type { SinkStats } from "./output/sink-protocol.js";
export { WorkletSink, type WorkletSinkOptions } from "./output/worklet-sink.js";
