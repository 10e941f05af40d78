/**
 * Translates loads and stores, with no branch for an address that is misaligned or wraps. DMEM lies back to front, so
 * an access of N bytes starts N - 1 below the place of its first byte.
 */

import type { Operation } from "../operation.js";
import { ADDRESS_MASK, Layout, MEMORY_BYTES, VECTOR_BYTES } from "../state.js";
import type { Block, Translator, Translators } from "./block.js";
import { binary, int, loadVector, ORIGIN, replaceBytes, rotate, select, shift, simd, splat, Value } from "./values.js";
import { Op, Simd, simdCode, Type, withOffset } from "./wasm.js";

/** At `Layout.Constants`, with zeros after it. A vector loaded N bytes in has the RSP's bytes from N on set. */
export const BYTE_MASKS: Uint8Array = new Uint8Array(VECTOR_BYTES).fill(0xff);

const MASK = int(ADDRESS_MASK);
const LOW_BYTES = splat(0x00ff00ff);

/** Where in the reversed DMEM the byte is that lies `ahead` of the instruction's address. */
function placeOf(block: Block, op: Operation, ahead = 0): Value {
  return binary(Op.And, binary(Op.Sub, int(ADDRESS_MASK - op.immediate - ahead), block.scalar(op.rs)), MASK);
}

const offsetFor = (bytes: number): number => Layout.Dmem - (bytes - 1);

function store(block: Block, code: number[], place: Value, value: Value): void {
  block.now(new Value(Type.None, code, [place, value]));
  block.mirrored = false;
}

function storeVector(block: Block, offset: number, place: Value, value: Value): void {
  store(block, withOffset(simdCode(Simd.Store), offset), place, value);
}

/** The place for a load of a few bytes, which finds the start of DMEM again past its end. */
function placeToLoad(block: Block, op: Operation, bytes: number): Value {
  const place = placeOf(block, op);
  const staysInside = bytes === 1 || (place.constant ?? 0) >= bytes;
  if (!staysInside && !block.mirrored) {
    storeVector(block, Layout.Dmem - VECTOR_BYTES, ORIGIN, loadVector(Layout.Dmem + MEMORY_BYTES - VECTOR_BYTES));
    block.mirrored = true;
  }
  return place;
}

/** A store that may wrap is made twice, by its first byte and by its last. Unless it does wrap, those are the same. */
function storeBytes(
  block: Block,
  op: Operation,
  bytes: number,
  value: Value,
  code: (offset: number) => number[],
): void {
  const place = placeOf(block, op);
  store(block, code(offsetFor(bytes)), place, value);
  const aligned = (place.lowBits & (bytes - 1)) === bytes - 1 && block.assume(place, bytes - 1);
  if (bytes > 1 && !aligned) store(block, code(Layout.Dmem), placeOf(block, op, bytes - 1), value);
}

function loadScalar(code: number): Translator {
  return (block, op) => {
    const { bytes } = op.instruction;
    const value = new Value(Type.I32, withOffset([code], offsetFor(bytes)), [placeToLoad(block, op, bytes)]);
    block.setScalar(op.rt, block.now(value));
  };
}

function storeScalar(code: number): Translator {
  return (block, op) => {
    storeBytes(block, op, op.instruction.bytes, block.scalar(op.rt), (offset) => withOffset([code], offset));
  };
}

const loadPart: Translator = (block, op) => {
  const { bytes } = op.instruction;
  const { element } = op;
  const loaded = block.now(
    loadVector(offsetFor(bytes), placeToLoad(block, op, bytes), Simd.LoadSplat + Math.log2(bytes)),
  );
  block.setVector(op.rt, replaceBytes(block.vector(op.rt), loaded, element, element + bytes, element % bytes));
};

/** Stores the bytes of `vector` from `first` on. */
function storeLane(block: Block, op: Operation, vector: Value, first: number): void {
  const { bytes } = op.instruction;
  const lane = (VECTOR_BYTES - first + (first % bytes)) / bytes - 1;
  const code = (offset: number): number[] =>
    withOffset(simdCode(Simd.StoreLane + Math.log2(bytes)), offset).concat(lane);
  storeBytes(block, op, bytes, rotate(vector, first % bytes), code);
}

const storePart: Translator = (block, op) => storeLane(block, op, block.vector(op.rt), op.element);

/**
 * The bytes of `before` up to the end of the quad that starts at `place`, and of `after` from there on. The quad's
 * bytes are counted from `first`.
 */
function splitAtQuad(block: Block, place: Value, first: number, before: Value, after: Value): Value {
  if (block.assume(place, 15)) return replaceBytes(after, before, 0, first + place.lowBits + 1);
  return select(loadVector(Layout.Constants + first + 1, binary(Op.And, place, int(15))), after, before);
}

const loadQuad: Translator = (block, op) => {
  const place = placeOf(block, op);
  const old = block.vector(op.rt);
  const loaded = block.now(loadVector(offsetFor(VECTOR_BYTES) + op.element, place));
  block.setVector(
    op.rt,
    replaceBytes(old, splitAtQuad(block, place, op.element, loaded, old), op.element, VECTOR_BYTES),
  );
};

const loadRest: Translator = (block, op) => {
  const place = placeOf(block, op);
  const loaded = block.now(loadVector(Layout.Dmem + 1 + op.element, place));
  block.setVector(op.rt, splitAtQuad(block, place, op.element, block.vector(op.rt), loaded));
};

const storeQuad: Translator = (block, op) => {
  const place = placeOf(block, op);
  const old = loadVector(offsetFor(VECTOR_BYTES), place);
  const value = splitAtQuad(block, place, 0, rotate(block.vector(op.rt), op.element), old);
  storeVector(block, offsetFor(VECTOR_BYTES), place, value);
};

const storeRest: Translator = (block, op) => {
  const place = placeOf(block, op);
  const old = loadVector(Layout.Dmem + 1, place);
  const value = splitAtQuad(block, place, 0, old, rotate(block.vector(op.rt), op.element));
  if (value !== old) storeVector(block, Layout.Dmem + 1, place, value);
};

function loadPacked(bits: number): Translator {
  return (block, op) => {
    if (op.element !== 0) return false;
    const loaded = block.now(loadVector(offsetFor(8), placeToLoad(block, op, 8), Simd.LoadBytesAs16));
    return block.setVector(op.rt, shift(Simd.Shl16, loaded, bits));
  };
}

function storePacked(bits: number): Translator {
  return (block, op) => {
    if (op.element !== 0) return false;
    const lanes = simd(Simd.And, shift(Simd.ShrU16, block.vector(op.rt), bits), LOW_BYTES);
    return storeLane(block, op, simd(Simd.NarrowU8, lanes, lanes), 0);
  };
}

export const MEMORY_TRANSLATORS: Translators = {
  lb: loadScalar(Op.Load8S),
  lbu: loadScalar(Op.Load8U),
  lh: loadScalar(Op.Load16S),
  lhu: loadScalar(Op.Load16U),
  lw: loadScalar(Op.Load),
  lwu: loadScalar(Op.Load),
  sb: storeScalar(Op.Store8),
  sh: storeScalar(Op.Store16),
  sw: storeScalar(Op.Store),
  lbv: loadPart,
  lsv: loadPart,
  llv: loadPart,
  ldv: loadPart,
  lqv: loadQuad,
  lrv: loadRest,
  lpv: loadPacked(8),
  luv: loadPacked(7),
  sbv: storePart,
  ssv: storePart,
  slv: storePart,
  sdv: storePart,
  sqv: storeQuad,
  srv: storeRest,
  spv: storePacked(8),
  suv: storePacked(7),
};
