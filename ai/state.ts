import { FRAME_BYTES, WRITE_MASK } from "./registers.js";

/**
 * Everything that the AI remembers, as at power-on. It is only data; being a class gives it an object layout of its
 * own, in which the engine updates the clock in place instead of allocating a number each time.
 */
export class AiState {
  /** VI clocks since power-on. */
  clock = 0;
  /** VI clocks until the DAC's next tick, or 0 until DACRATE is first written. */
  clocksToTick = 0;
  /** Buffers in the queue, the playing one included. */
  queued = 0;
  /** Where the next frame comes from, and the bytes left there. */
  address = 0;
  length = 0;
  nextAddress = 0;
  nextLength = 0;
  /** Bits 0 to 12 of the address have wrapped, and the upper bits have yet to follow. */
  carryPending = false;
  dmaEnabled = false;
  interruptPending = false;
  dacRate = 0;
  bitRate = 0;
  /** The DAC's output level. Fractional while it decays. */
  left = 0;
  right = 0;
  hasPlayed = false;
  starving = false;
  underruns = 0;
  underrunFrames = 0;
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
  const state = new AiState();
  for (const [name, isValid] of Object.entries(FIELD_CHECKS)) {
    Reflect.set(state, name, checkedField(saved, name, isValid));
  }
  if (state.queued === 0 && state.length > 0) {
    throw new RangeError("The saved AI state has bytes left to play but no buffer");
  }
  return state;
}
