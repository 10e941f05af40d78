import { fillRetention, UNDERRUN_FILLS, type UnderrunFill, writeFiller } from "./filler.js";
import { FrameReader } from "./memory.js";
import type { AiListener, AiOptions, SampleSource } from "./options.js";
import { type AiRegister, FRAME_BYTES, statusValue, WRITE_MASK } from "./registers.js";
import { AiState, checkedState } from "./state.js";
import { checkDuration, dacSampleRate, type TvType, VI_CLOCK_RATE } from "./timing.js";

/** The address counter is split above bit 12. */
const PAGE_BYTES = 0x2000;
const ADDRESS_MASK = 0xff_ffff;
const MAX_RUN_FRAMES = PAGE_BYTES / FRAME_BYTES;

/**
 * The Audio Interface: a two-deep queue of RDRAM buffers that feeds the DAC one stereo frame at each tick.
 *
 * Time is in VI clocks and passes only in `advance`, so catch up before each register access and before changing
 * memory that is playing. The DAC stands still until DACRATE is first written.
 *
 * Not emulated: the serial link to the DAC (BITRATE is kept but does not change the sound), the counter bits of
 * STATUS, RDRAM latency, and the analogue filter.
 */
export class Ai {
  readonly tv: TvType;
  /** Starts as the options' callbacks. Replace it to attach or detach a tracer. */
  listener: AiListener;
  private readonly lateCarry: boolean;
  private readonly underrunFill: UnderrunFill;
  private readonly reader: FrameReader;
  private readonly samples = new Int16Array(2 * MAX_RUN_FRAMES);
  private state = new AiState();

  constructor(options: AiOptions) {
    this.tv = oneOf("TV type", options.tv ?? "ntsc", Object.keys(VI_CLOCK_RATE));
    this.underrunFill = oneOf("underrun fill", options.underrunFill ?? "decay", UNDERRUN_FILLS);
    this.lateCarry = options.lateCarry ?? true;
    this.reader = new FrameReader(options.memory);
    this.listener = options;
  }

  /** VI clocks since power-on. */
  get clock(): number {
    return this.state.clock;
  }

  /** In Hz, or 0 while the DAC stands still. */
  get sampleRate(): number {
    return this.running ? dacSampleRate(this.tv, this.state.dacRate) : 0;
  }

  get interruptPending(): boolean {
    return this.state.interruptPending;
  }

  /** Where the next frame will be fetched from, a late carry included, and the bytes left of the playing buffer. */
  get playing(): { address: number; bytes: number } {
    return { address: this.fetchAddress, bytes: this.state.length };
  }

  /** Gaps in the sound since it began, not counting those with DMA disabled. */
  get underruns(): number {
    return this.state.underruns;
  }

  get underrunFrames(): number {
    return this.state.underrunFrames;
  }

  /** Every register but STATUS reads as LEN: the bytes left in the playing buffer alone. */
  read(register: AiRegister): number {
    const { state } = this;
    const value = register === "STATUS" ? statusValue(state.queued, state.dmaEnabled) : state.length;
    this.listener.onAccess?.("read", register, value);
    return value;
  }

  write(register: AiRegister, value: number): void {
    const { state } = this;
    this.listener.onAccess?.("write", register, value >>> 0);
    switch (register) {
      case "DRAM_ADDR":
        if (state.queued === 0) state.address = value & WRITE_MASK.DRAM_ADDR;
        else if (state.queued === 1) state.nextAddress = value & WRITE_MASK.DRAM_ADDR;
        break;
      case "LEN":
        this.enqueue(value & WRITE_MASK.LEN);
        break;
      case "CONTROL":
        state.dmaEnabled = (value & WRITE_MASK.CONTROL) !== 0;
        break;
      case "STATUS":
        this.setInterrupt(false);
        break;
      case "DACRATE":
        this.setDacRate(value & WRITE_MASK.DACRATE);
        break;
      case "BITRATE":
        state.bitRate = value & WRITE_MASK.BITRATE;
        break;
    }
  }

  /** Lets `clocks` VI clocks pass. A tick that falls due at the very end is played. */
  advance(clocks: number): void {
    checkDuration(clocks, "VI clocks");
    const { state } = this;
    let left = clocks;
    while (this.running && state.clocksToTick <= left) {
      const period = state.dacRate + 1;
      const due = Math.floor((left - state.clocksToTick) / period) + 1;
      const ticks = Math.min(due, this.longestRun());
      const elapsed = state.clocksToTick + (ticks - 1) * period;
      left -= elapsed;
      state.clock += elapsed;
      state.clocksToTick = period;
      if (this.hasData) this.playBuffer(ticks);
      else this.playFiller(ticks);
    }
    if (this.running) state.clocksToTick -= left;
    state.clock += left;
  }

  /** VI clocks until the playing buffer ends, which changes STATUS and may interrupt; Infinity if it never will. */
  clocksUntilNextEvent(): number {
    const { state } = this;
    if (!this.running || state.queued === 0) return Infinity;
    if (state.length === 0) return state.clocksToTick;
    if (!state.dmaEnabled) return Infinity;
    return state.clocksToTick + (state.length / FRAME_BYTES - 1) * (state.dacRate + 1);
  }

  saveState(): AiState {
    return { ...this.state };
  }

  /** Throws a RangeError, and changes nothing, if `saved` is not a valid state. */
  loadState(saved: AiState): void {
    const previousRate = this.sampleRate;
    this.state = checkedState(saved);
    if (this.running && this.sampleRate !== previousRate) this.listener.onRateChange?.(this.sampleRate);
  }

  private get running(): boolean {
    return this.state.clocksToTick > 0;
  }

  private get hasData(): boolean {
    return this.state.dmaEnabled && this.state.length > 0;
  }

  // Deliberate: the carry is added at the next fetch, even if that belongs to another buffer. A buffer that ends on
  // a multiple of 0x2000 therefore makes the following one play from 0x2000 bytes too high.
  private get fetchAddress(): number {
    const { address, carryPending } = this.state;
    return carryPending ? (address + PAGE_BYTES) & ADDRESS_MASK : address;
  }

  private enqueue(length: number): void {
    const { state } = this;
    if (state.queued === 0) {
      state.length = length;
      state.queued = 1;
      this.setInterrupt(true);
    } else if (state.queued === 1) {
      state.nextLength = length;
      state.queued = 2;
    }
  }

  private setInterrupt(raised: boolean): void {
    this.state.interruptPending = raised;
    this.listener.onInterrupt?.(raised);
  }

  /** The tick that is already scheduled keeps its time. */
  private setDacRate(dacRate: number): void {
    const { state } = this;
    if (this.running && dacRate === state.dacRate) return;
    state.dacRate = dacRate;
    if (!this.running) state.clocksToTick = dacRate + 1;
    this.listener.onRateChange?.(this.sampleRate);
  }

  /** Ticks that can be played in one step, with no event before the last of them. */
  private longestRun(): number {
    const { state } = this;
    if (this.hasData) return Math.min(state.length, PAGE_BYTES - (state.address % PAGE_BYTES)) / FRAME_BYTES;
    const endsEmptyBuffer = state.queued > 0 && state.length === 0;
    const startsUnderrun = !state.starving && this.fillerSource() === "underrun";
    return endsEmptyBuffer || startsUnderrun ? 1 : MAX_RUN_FRAMES;
  }

  private playBuffer(frames: number): void {
    const { state, samples } = this;
    state.address = this.fetchAddress;
    this.reader.read(state.address, frames, samples);
    const end = state.address + frames * FRAME_BYTES;
    state.carryPending = this.lateCarry && end % PAGE_BYTES === 0;
    state.address = (state.carryPending ? end - PAGE_BYTES : end) & ADDRESS_MASK;
    state.length -= frames * FRAME_BYTES;
    state.left = samples[2 * frames - 2];
    state.right = samples[2 * frames - 1];
    state.hasPlayed = true;
    state.starving = false;
    this.finishRun(frames, "buffer");
  }

  private playFiller(frames: number): void {
    const { state } = this;
    const source = this.fillerSource();
    writeFiller(state, fillRetention(this.underrunFill, this.sampleRate), frames, this.samples);
    const startsUnderrun = source === "underrun" && !state.starving;
    state.starving = source === "underrun";
    if (state.starving) state.underrunFrames += frames;
    if (startsUnderrun) state.underruns++;
    this.finishRun(frames, source, startsUnderrun);
  }

  private fillerSource(): SampleSource {
    if (!this.state.hasPlayed) return "leading";
    return this.state.dmaEnabled ? "underrun" : "paused";
  }

  /** Moves the queue on before any callback, so that one which writes registers finds it in order. */
  private finishRun(frames: number, source: SampleSource, startsUnderrun = false): void {
    const { state, listener } = this;
    const ended = state.queued > 0 && state.length === 0;
    if (ended) state.queued--;
    const startsNext = ended && state.queued > 0;
    if (startsNext) {
      state.address = state.nextAddress;
      state.length = state.nextLength;
    }
    if (startsUnderrun) listener.onUnderrun?.();
    listener.onSamples?.(this.samples, frames, source);
    if (startsNext) this.setInterrupt(true);
  }
}

function oneOf<T extends string>(what: string, value: T, choices: readonly string[]): T {
  if (!choices.includes(value)) throw new RangeError(`The ${what} is one of ${choices.join(", ")}, not "${value}"`);
  return value;
}
