/**
 * Vector loads and stores, at any element and alignment. A load stops at the register's last byte, and a store wraps
 * to its first. The packed and transposed ones see a window of 16 bytes from a multiple of 8, and wrap within it.
 */

import type { Execute, Operation } from "./operation.js";
import { ADDRESS_MASK, LANES, type State, VECTOR_BYTES } from "./state.js";

const addressOf = (state: State, op: Operation): number => (state.scalars[op.rs] + op.immediate) & ADDRESS_MASK;

function loadBytes(state: State, register: number, first: number, address: number, count: number): void {
  const { vectorBytes, dmem } = state;
  const bytes = Math.min(count, VECTOR_BYTES - first);
  const to = register * VECTOR_BYTES + 15 - first;
  if (bytes > 0) state.onAccess?.(false, address, bytes);
  for (let i = 0; i < bytes; i++) vectorBytes[to - i] = dmem[~(address + i) & ADDRESS_MASK];
}

function storeBytes(state: State, register: number, first: number, address: number, bytes: number): void {
  const { vectorBytes, dmem } = state;
  const from = register * VECTOR_BYTES;
  if (bytes > 0) state.onAccess?.(true, address, bytes);
  for (let i = 0; i < bytes; i++) dmem[~(address + i) & ADDRESS_MASK] = vectorBytes[from + (~(first + i) & 15)];
}

const inWindow = (address: number, offset: number): number => (address & ~7) + (((address & 7) + offset) & 15);

export const loadPart: Execute = (state, op) => {
  const address = addressOf(state, op);
  loadBytes(state, op.rt, op.element, address, op.instruction.bytes);
};

export const storePart: Execute = (state, op) => {
  const address = addressOf(state, op);
  storeBytes(state, op.rt, op.element, address, op.instruction.bytes);
};

/** A quad is the bytes from the address to the next multiple of 16, and the rest is those before it. */
export const loadQuad: Execute = (state, op) => {
  const address = addressOf(state, op);
  loadBytes(state, op.rt, op.element, address, 16 - (address & 15));
};

export const storeQuad: Execute = (state, op) => {
  const address = addressOf(state, op);
  storeBytes(state, op.rt, op.element, address, 16 - (address & 15));
};

export const loadRest: Execute = (state, op) => {
  const address = addressOf(state, op);
  loadBytes(state, op.rt, op.element + 16 - (address & 15), address & ~15, address & 15);
};

export const storeRest: Execute = (state, op) => {
  const address = addressOf(state, op);
  storeBytes(state, op.rt, op.element + 16 - (address & 15), address & ~15, address & 15);
};

/** Puts every `stride`th byte in a lane, shifted up. */
export function loadPacked(stride: number, shift: number): Execute {
  return (state, op) => {
    const address = addressOf(state, op);
    for (let lane = 0; lane < LANES; lane++) {
      state.setLane(op.rt, lane, state.load(inWindow(address, lane * stride - op.element), 1) << shift);
    }
  };
}

/** Past lane 7 it starts again with the other instruction's shift: 7 for 8, and 8 for 7. */
export function storePacked(shift: number): Execute {
  return (state, op) => {
    const address = addressOf(state, op);
    for (let i = 0; i < LANES; i++) {
      const lane = op.element + i;
      state.store(address + i, 1, state.lane(op.rt, lane) >> (lane & 8 ? 15 - shift : shift));
    }
  };
}

export const storeHalves: Execute = (state, op) => {
  const address = addressOf(state, op);
  for (let offset = 0; offset < VECTOR_BYTES; offset += 2) {
    const byte = op.element + offset;
    state.store(inWindow(address, offset), 1, (state.byte(op.rt, byte) << 1) | (state.byte(op.rt, byte + 1) >> 7));
  }
};

export const loadFourths: Execute = (state, op) => {
  const address = addressOf(state, op);
  for (let byte = op.element; byte < Math.min(op.element + 8, VECTOR_BYTES); byte++) {
    const lane = byte >> 1;
    const value = state.load(inWindow(address, 4 * lane + (lane & 4 ? 8 : 0) - op.element), 1) << 7;
    state.setByte(op.rt, byte, byte & 1 ? value : value >> 8);
  }
};

/** The lane that `SFV` starts from, by element. It goes round that half of the vector. Other elements store zeros. */
const FIRST_FOURTH: Readonly<Record<number, number>> = { 0: 0, 1: 6, 4: 1, 5: 7, 8: 4, 11: 3, 12: 5, 15: 0 };

export const storeFourths: Execute = (state, op) => {
  const address = addressOf(state, op);
  const first: number | undefined = FIRST_FOURTH[op.element];
  for (let i = 0; i < 4; i++) {
    const value = first === undefined ? 0 : state.lane(op.rt, (first & 4) | ((first + i) & 3));
    state.store(inWindow(address, 4 * i), 1, value >> 7);
  }
};

export const storeWrapped: Execute = (state, op) => {
  const address = addressOf(state, op);
  for (let i = 0; i < VECTOR_BYTES; i++) state.store(inWindow(address, i), 1, state.byte(op.rt, op.element + i));
};

/** The transposing pair moves a diagonal of a group of eight registers: one lane of each. */
const onDiagonal = (op: Operation, byte: number): number => (op.rt & ~7) | (((op.element >> 1) + (byte >> 1)) & 7);

export const loadTransposed: Execute = (state, op) => {
  const address = addressOf(state, op);
  for (let byte = 0; byte < VECTOR_BYTES; byte++) {
    const from = inWindow(address & ~7, (address & 8) + op.element + byte);
    state.setByte(onDiagonal(op, byte), byte, state.load(from, 1));
  }
};

export const storeTransposed: Execute = (state, op) => {
  const address = addressOf(state, op);
  for (let byte = 0; byte < VECTOR_BYTES; byte++) {
    state.store(inWindow(address, byte), 1, state.byte(onDiagonal(op, byte), byte));
  }
};
