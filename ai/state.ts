import { FRAME_BYTES, WRITE_MASK } from "./registers.js";

/** Everything that the AI remembers, as plain data. */
export interface AiState {
  /** VI clocks since power-on. */
  clock: number;
  /** VI clocks until the DAC's next tick, or 0 until DACRATE is first written. */
  clocksToTick: number;
  /** Buffers in the queue, the playing one included. */
  queued: number;
  /** Where the next frame comes from, and the bytes left there. */
  address: number;
  length: number;
  nextAddress: number;
  nextLength: number;
  /** Bits 0 to 12 of the address have wrapped, and the upper bits have yet to follow. */
  carryPending: boolean;
  dmaEnabled: boolean;
  interruptPending: boolean;
  dacRate: number;
  bitRate: number;
  /** The DAC's output level. Fractional while it decays. */
  left: number;
  right: number;
  hasPlayed: boolean;
  starving: boolean;
  underruns: number;
  underrunFrames: number;
}

export function powerOnState(): AiState {
  return {
    clock: 0,
    clocksToTick: 0,
    queued: 0,
    address: 0,
    length: 0,
    nextAddress: 0,
    nextLength: 0,
    carryPending: false,
    dmaEnabled: false,
    interruptPending: false,
    dacRate: 0,
    bitRate: 0,
    left: 0,
    right: 0,
    hasPlayed: false,
    starving: false,
    underruns: 0,
    underrunFrames: 0,
  };
}

type FieldCheck = (value: unknown) => boolean;

export function wholeUpTo(max: number, step = 1): FieldCheck {
  return (value) => typeof value === "number" && value >= 0 && value <= max && value % step === 0;
}

const isFlag: FieldCheck = (value) => typeof value === "boolean";
const isLevel: FieldCheck = (value) => typeof value === "number" && value >= -0x8000 && value <= 0x7fff;
const isCount = wholeUpTo(Number.MAX_SAFE_INTEGER);

const FIELD_CHECKS: Record<keyof AiState, FieldCheck> = {
  clock: isCount,
  clocksToTick: wholeUpTo(WRITE_MASK.DACRATE + 1),
  queued: wholeUpTo(2),
  address: wholeUpTo(WRITE_MASK.DRAM_ADDR + FRAME_BYTES, FRAME_BYTES),
  length: wholeUpTo(WRITE_MASK.LEN, FRAME_BYTES),
  nextAddress: wholeUpTo(WRITE_MASK.DRAM_ADDR, 8),
  nextLength: wholeUpTo(WRITE_MASK.LEN, 8),
  carryPending: isFlag,
  dmaEnabled: isFlag,
  interruptPending: isFlag,
  dacRate: wholeUpTo(WRITE_MASK.DACRATE),
  bitRate: wholeUpTo(WRITE_MASK.BITRATE),
  left: isLevel,
  right: isLevel,
  hasPlayed: isFlag,
  starving: isFlag,
  underruns: isCount,
  underrunFrames: isCount,
};

export function checkedField(saved: unknown, name: string, isValid: FieldCheck): unknown {
  const value: unknown = typeof saved === "object" && saved !== null ? Reflect.get(saved, name) : undefined;
  if (!isValid(value)) throw new RangeError(`The saved AI state has no valid "${name}"`);
  return value;
}

/** Copies a state that came from outside, or throws if the AI could never have been in it. */
export function checkedState(saved: unknown): AiState {
  const state = powerOnState();
  for (const [name, isValid] of Object.entries(FIELD_CHECKS)) {
    Reflect.set(state, name, checkedField(saved, name, isValid));
  }
  if (state.queued === 0 && state.length > 0) {
    throw new RangeError("The saved AI state has bytes left to play but no buffer");
  }
  return state;
}
