import type { UnderrunFill } from "../../ai/filler.js";
import type { AiListener } from "../../ai/options.js";
import { frameSeconds } from "../../ai/timing.js";
import { LIMITS } from "../../common/errors.js";
import { MemoryFiles } from "../../common/sink.js";
import { LiveRecorder } from "../../harness/capture/live-recorder.js";
import { hardwareOf, Machine, type Observer } from "../../harness/machine.js";
import { MachineSnapshots } from "../../harness/snapshot/machine.js";
import type { SnapshotOptions } from "../../harness/snapshot/memory.js";
import { kindsNamed } from "../../harness/trace/describe.js";
import type { EventKind, TraceEvent } from "../../harness/trace/events.js";
import type { Rdram } from "../../rsp/rdram.js";
import { readState } from "../debug/read-state.js";
import { Search } from "../debug/search.js";
import type { MachineState, Stop } from "../debug/state.js";
import { Symbols } from "../debug/symbols.js";
import { PullOutput } from "../output/pull-output.js";
import { asRangeError, checkBytes, checkNumber, checkRate, checkRdram, checkString } from "./arguments.js";
import { DriverControls } from "./controls.js";
import { Session } from "./session.js";
import { playableFrom, type Setup } from "./setup.js";

export interface AudioSubsystemOptions {
  /** The rate of `pull`, in Hz. Default 48000. */
  outputRate?: number;
  /** The host's memory, which is used in place. Without it the subsystem holds 8 MiB, big-endian, which is faster. */
  rdram?: Rdram;
  /** Keeps the run as a capture, until `stopRecording`. A capture starts at power-on, so this cannot be chosen later. */
  record?: boolean;
  /** The share of each frame, above 0 and up to 1, that graphics leaves to audio. By default nothing ever waits. */
  rspBudget?: number;
  /** Whether the AI's address carry arrives late, as on hardware. Default true. */
  lateCarry?: boolean;
  /** What the DAC puts out while it has no data. Default `decay`. */
  underrunFill?: UnderrunFill;
}

export interface RunUntilOptions {
  /** How long to look. Default 600. */
  seconds?: number;
  /** What belongs to other players or channels stops nothing. */
  players?: readonly number[];
  channels?: readonly number[];
}

const DEFAULT_SEARCH_SECONDS = 600;

interface Recording {
  files: MemoryFiles;
  recorder: LiveRecorder;
}

function newRecording({ rspBudget }: AudioSubsystemOptions): Recording {
  if (rspBudget !== undefined)
    throw new RangeError("A capture has no RSP budget, so a run with one cannot be recorded");
  const files = new MemoryFiles();
  return { files, recorder: new LiveRecorder(files.create) };
}

function traceKinds(names: readonly string[]): EventKind[] {
  const unknown = names.find((name) => kindsNamed(name).length === 0);
  if (unknown !== undefined) throw new RangeError(`There is no kind or group of events called "${unknown}"`);
  return names.flatMap(kindsNamed);
}

/** The driver, the RSP and the AI on one clock and one memory. */
export class AudioSubsystem extends DriverControls {
  readonly rdram: Rdram;
  readonly #machine: Machine;
  readonly #session: Session;
  readonly #played: FrameOutput;
  readonly #outputRate: number;
  readonly #symbols: Symbols;
  #output: PullOutput | undefined;
  #snapshots: MachineSnapshots | undefined;
  #recording: Recording | undefined;
  #newTracer: (() => Observer) | undefined;
  #tracer: Observer | undefined;
  #search: Search | undefined;

  /** @throws InputError if the setup cannot work. */
  constructor(setup: Setup, options: AudioSubsystemOptions = {}) {
    const { outputRate = 48_000, rdram } = options;
    checkRate("outputRate", outputRate);
    const played = new FrameOutput();
    const recording = options.record ? newRecording(options) : undefined;
    const symbols = new Symbols(playableFrom(setup));
    const observers = [played, symbols, ...(recording ? [recording.recorder] : [])];
    const hardware = { ...hardwareOf(options), rdram: rdram && checkRdram(rdram) };
    const machine = new Machine(symbols.scenario, { ...hardware, observers });
    const session = new Session(machine.scenario, machine.driver, machine.feed);
    super(session);
    this.rdram = machine.rsp.rdram;
    this.#machine = machine;
    this.#session = session;
    this.#played = played;
    this.#symbols = symbols;
    this.#outputRate = outputRate;
    this.#recording = recording;
  }

  /** The DAC's rate in the last frame, in Hz. It is seldom a whole number, and a reset may change it. */
  get sampleRate(): number {
    return this.#machine.ai.sampleRate;
  }

  /** The time that has been emulated. */
  get seconds(): number {
    return this.frame * frameSeconds(this.#machine.scenario.tv);
  }

  /** Gaps in the DAC's sound so far. */
  get underruns(): number {
    return this.#machine.ai.underruns;
  }

  /**
   * Runs one video frame, and gives what the DAC played: interleaved stereo at `sampleRate`, in an array that is reused.
   * @throws InputError where a script or font would crash or hang a console. Only `restore` helps after that.
   */
  runFrame(): Int16Array {
    this.#session.runFrame(this.#step);
    return this.#played.take();
  }

  /** Fills both channels at `outputRate`, with full scale at 1, and runs as many frames as that takes. */
  pull(left: Float32Array, right: Float32Array): void {
    this.#session.requireReady();
    this.#output ??= new PullOutput(this.#outputRate, this.#produce);
    this.#output.pull(left, right);
  }

  snapshot(options?: SnapshotOptions): Uint8Array {
    this.#session.requireReady();
    return this.#saved.save(options);
  }

  /**
   * Goes on from the frame of the snapshot. What `pull` still held of the last frame is dropped.
   * @throws InputError, with nothing changed, unless it is a valid snapshot of a subsystem with this setup.
   */
  restore(snapshot: Uint8Array): void {
    if (this.#recording) throw new Error("A capture cannot jump in time: stop the recording first");
    this.#session.restore(() => this.#saved.restore(checkBytes("A snapshot", snapshot)));
    this.#played.take();
    this.#output = undefined;
    this.#search = undefined;
    this.#retrace();
  }

  /** Gives the capture's files by name. It holds the frames that ran to their end, even if a later one failed. */
  stopRecording(): Map<string, Uint8Array> {
    if (!this.#recording) throw new Error("No recording is running: pass `record: true` to the constructor");
    this.#session.requireIdle();
    if (this.frame === 0) throw new Error("A capture needs at least one frame");
    const { recorder, files } = this.#recording;
    recorder.finish(this.#machine);
    this.#recording = undefined;
    this.#machine.unobserve(recorder);
    return files.contents();
  }

  /**
   * Hands each event to `listener` as it happens, in place of any earlier listener; `undefined` ends tracing.
   * `kinds` names kinds such as "voice.start" or groups such as "ai". By default all.
   */
  trace(listener: ((event: TraceEvent) => void) | undefined, kinds?: readonly string[]): void {
    this.#session.requireIdle();
    const filter = { kinds: kinds && traceKinds(kinds) };
    this.#newTracer = listener && (() => this.#symbols.tracer(listener, filter));
    this.#retrace();
  }

  /** Players, channels, layers, voices, caches and the AI, as plain data. In a trace's listener, as they are at that event. */
  state(): MachineState {
    return readState(this.#symbols);
  }

  /**
   * Runs unheard until one of the breakpoints of `trace --break` is reached, and gives the state there, or undefined
   * after `seconds`. A frame always runs to its end: a call with the same breakpoints first gives its later stops.
   */
  runUntil(breakpoints: string | readonly string[], options: RunUntilOptions = {}): Stop | undefined {
    this.#session.requireIdle();
    const { seconds = DEFAULT_SEARCH_SECONDS, players, channels } = options;
    const end = this.seconds + checkNumber("seconds", seconds, 0, LIMITS.renderSeconds);
    const texts = [breakpoints].flat().map((text) => checkString("A breakpoint", text));
    const key = JSON.stringify([texts, players, channels]);
    if (this.#search?.key !== key || this.#search.frame !== this.frame) {
      this.#search = asRangeError(() => new Search(key, this.#symbols, texts, { players, channels }));
    }
    return this.#search.next(() => this.seconds < end && this.runFrame() !== undefined);
  }

  #retrace(): void {
    if (this.#tracer) this.#machine.unobserve(this.#tracer);
    this.#tracer = this.#newTracer?.();
    if (this.#tracer) this.#machine.observe(this.#tracer);
  }

  get #saved(): MachineSnapshots {
    this.#snapshots ??= new MachineSnapshots(this.#machine);
    return this.#snapshots;
  }

  readonly #step = (): void => {
    const hasTask = this.#machine.runFrame();
    this.#recording?.recorder.addFrame(this.#machine, hasTask);
  };

  readonly #produce = (): boolean => {
    const samples = this.runFrame();
    this.#output?.push(samples, samples.length / 2, this.sampleRate);
    return true;
  };
}

/** Gathers what the DAC plays in one video frame. Once it has met each length, it allocates nothing. */
class FrameOutput implements AiListener {
  private samples = new Int16Array(4096);
  private filled = 0;
  private readonly views = new Map<number, Int16Array>();

  onSamples(samples: Int16Array, frames: number): void {
    const end = this.filled + 2 * frames;
    if (end > this.samples.length) this.grow(2 * end);
    for (let i = this.filled, from = 0; i < end; i++, from++) this.samples[i] = samples[from];
    this.filled = end;
  }

  /** All since the last call, in memory that the next frame reuses. */
  take(): Int16Array {
    const view = this.views.get(this.filled) ?? this.samples.subarray(0, this.filled);
    this.views.set(this.filled, view);
    this.filled = 0;
    return view;
  }

  private grow(length: number): void {
    const larger = new Int16Array(length);
    larger.set(this.samples);
    this.samples = larger;
    this.views.clear();
  }
}
