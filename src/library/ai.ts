/** The entry `n64-audio/ai`. See docs/ai.md and docs/embedding.md. */

import { AiDevice } from "../../ai/device.js";
import type { UnderrunFill } from "../../ai/filler.js";
import type { AiListener } from "../../ai/options.js";
import { checkedState, wholeUpTo } from "../../ai/state.js";
import { TV_TYPES, type TvType, VI_CLOCK_RATE } from "../../ai/timing.js";
import {
  damaged,
  ofAnotherSetup,
  readSnapshot,
  refusingDamage,
  writeSnapshot,
} from "../../harness/snapshot/container.js";
import { checkedRecord, fromKeys, KEYS, toKeys } from "../../harness/snapshot/fields.js";
import type { Rdram } from "../../rsp/rdram.js";
import { checkBytes, checkChoice, checkRdram } from "./arguments.js";

export { InputError } from "../../common/errors.js";
export type { Rdram, TvType };

export interface AudioInterfaceOptions extends AiListener {
  /** Read in place, as time passes. The host may replace `bytes`, as when its WebAssembly memory grows. */
  rdram: Rdram;
  /** The clock that the host counts in, in whole Hz: 93,750,000 for CPU cycles. By default the VI clock. */
  hostClockRate?: number;
  /** Default `ntsc`. */
  tv?: TvType;
  /** Whether the carry out of address bit 12 arrives late, as on hardware. Default true. */
  lateCarry?: boolean;
  /** What the DAC puts out while it has no data. Default `decay`. */
  underrunFill?: UnderrunFill;
}

/**
 * The Audio Interface as a device on a host's bus. Time passes only in `advance`, so catch up before each register
 * access and before changing memory that is playing.
 */
export class AudioInterface {
  readonly #device: AiDevice;

  constructor(options: AudioInterfaceOptions) {
    const tv = checkChoice("tv", options.tv ?? "ntsc", TV_TYPES);
    const { rdram, hostClockRate = VI_CLOCK_RATE[tv] } = options;
    this.#device = new AiDevice({ ...options, memory: checkRdram(rdram), hostClockRate });
    this.#device.ai.listener = options;
  }

  /** In Hz, or 0 until DACRATE is first written. */
  get sampleRate(): number {
    return this.#device.ai.sampleRate;
  }

  get interruptPending(): boolean {
    return this.#device.ai.interruptPending;
  }

  /** Gaps in the sound since it began. */
  get underruns(): number {
    return this.#device.ai.underruns;
  }

  /** The stereo frames of filler in those gaps. */
  get underrunFrames(): number {
    return this.#device.ai.underrunFrames;
  }

  /** Only bits 2 to 4 of the address count, so it may be virtual, physical or an offset. */
  read32(address: number): number {
    return this.#device.read32(address);
  }

  write32(address: number, value: number): void {
    this.#device.write32(address, value);
  }

  /** Lets a whole number of the host's cycles pass, without drift. */
  advance(cycles: number): void {
    this.#device.advance(cycles);
  }

  /** Until the playing buffer ends, or Infinity. Ask again after each write and each `advance`. */
  cyclesUntilNextEvent(): number {
    return this.#device.cyclesUntilNextEvent();
  }

  /** Holds no RDRAM, which the AI never writes. */
  snapshot(): Uint8Array {
    const state = { tv: this.#device.ai.tv, ai: toKeys(KEYS.ai, this.#device.saveState()) };
    return writeSnapshot("the AI", { state, memory: new Uint8Array(0) });
  }

  /** @throws InputError, with nothing changed, unless it is a valid snapshot of an AI with this TV type and clock. */
  restore(snapshot: Uint8Array): void {
    const { state } = readSnapshot("the AI", checkBytes("A snapshot", snapshot));
    const ai = refusingDamage(() => checkedState(fromKeys(KEYS.ai, state.ai)));
    const { hostClockRate, clockRemainder } = this.#device.saveState();
    const clock = checkedRecord("the AI", KEYS.ai, state.ai, { hostClockRate, clockRemainder });
    if (state.tv !== this.#device.ai.tv || clock.hostClockRate !== hostClockRate) {
      throw ofAnotherSetup("TV type or host clock");
    }
    if (!wholeUpTo(hostClockRate - 1)(clock.clockRemainder)) throw damaged('the AI has no valid "clockRemainder"');
    this.#device.loadState({ ...ai, ...clock });
  }
}
