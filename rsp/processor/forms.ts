/** The shapes of instructions: their operands, and the registers that the pipeline waits for. */

import { type Form, Kind, type Operand, type Operation } from "./operation.js";

type Hazard = (op: Operation) => void;

function form(operands: Operand[], kind: number, ...hazards: Hazard[]): Form {
  return {
    operands,
    kind,
    hazards(op: Operation): void {
      for (let i = 0; i < hazards.length; i++) hazards[i](op);
    },
  };
}

const groupOf = (register: number): number => 0xff << (register & ~7);

// Other scalar results are forwarded, so nothing waits for them.
const loadsRt: Hazard = (op) => (op.loadsScalars = (1 << op.rt) & ~1);
const readsRs: Hazard = (op) => (op.readsScalars |= 1 << op.rs);
const readsRt: Hazard = (op) => (op.readsScalars |= 1 << op.rt);
const readsVs: Hazard = (op) => (op.readsVectors |= 1 << op.rd);
const readsVt: Hazard = (op) => (op.readsVectors |= 1 << op.rt);
const readsGroup: Hazard = (op) => (op.readsVectors = groupOf(op.rt));
const writesVd: Hazard = (op) => (op.writesVectors = 1 << op.vd);
const writesVs: Hazard = (op) => (op.writesVectors = 1 << op.rd);
const writesVt: Hazard = (op) => (op.writesVectors = 1 << op.rt);
const writesGroup: Hazard = (op) => (op.writesVectors = groupOf(op.rt));
const seemsToReadVs: Hazard = (op) => (op.seemsToRead = 1 << op.rd);
const seemsToReadVd: Hazard = (op) => (op.seemsToRead = 1 << op.vd);
const usesNamedFlags: Hazard = (op) => (op.usesFlags = 1 << (op.rd & 3));
const usesVco: Hazard = (op) => (op.usesFlags |= 1);
const usesVcc: Hazard = (op) => (op.usesFlags |= 2);
const usesVce: Hazard = (op) => (op.usesFlags |= 4);

const THREE_VECTORS: Operand[] = ["vd", "vs", "vt[e]"];
const VECTOR_ACCESS: Operand[] = ["vt[byte]", "scaled(rs)"];

export const Forms = {
  reserved: form([], Kind.Plain),
  registers: form(["rd", "rs", "rt"], Kind.Plain, readsRs, readsRt),
  shift: form(["rd", "rt", "shift"], Kind.Plain, readsRt),
  variableShift: form(["rd", "rt", "rs"], Kind.Plain, readsRs, readsRt),
  signed: form(["rt", "rs", "signed"], Kind.Plain, readsRs),
  unsigned: form(["rt", "rs", "unsigned"], Kind.Plain, readsRs),
  upper: form(["rt", "unsigned"], Kind.Plain),
  load: form(["rt", "offset(rs)"], Kind.Load, readsRs, loadsRt),
  store: form(["rt", "offset(rs)"], Kind.Store, readsRs, readsRt),

  compareTwo: form(["rs", "rt", "branch"], Kind.Branch, readsRs, readsRt),
  compareOne: form(["rs", "branch"], Kind.Branch, readsRs),
  jump: form(["jump"], Kind.Branch),
  jumpRegister: form(["rs"], Kind.Branch, readsRs),
  callRegister: form(["rd", "rs"], Kind.Branch, readsRs),
  break: form([], Kind.Branch),

  fromCop0: form(["rt", "cop0"], Kind.Move, loadsRt),
  toCop0: form(["rt", "cop0"], Kind.Move, readsRt),
  fromVector: form(["rt", "vs[byte]"], Kind.Move, loadsRt, readsVs),
  toVector: form(["rt", "vs[byte]"], Kind.Move, readsRt, writesVs),
  fromFlags: form(["rt", "flags"], Kind.Move, loadsRt, usesNamedFlags),
  toFlags: form(["rt", "flags"], Kind.Move, readsRt, usesNamedFlags),

  vectorLoad: form(VECTOR_ACCESS, Kind.Load, readsRs, writesVt),
  vectorStore: form(VECTOR_ACCESS, Kind.Store, readsRs, readsVt),
  groupLoad: form(VECTOR_ACCESS, Kind.Load, readsRs, writesGroup),
  groupStore: form(VECTOR_ACCESS, Kind.Store, readsRs, readsGroup),

  vector: form(THREE_VECTORS, Kind.Vector, writesVd, readsVs, readsVt),
  carry: form(THREE_VECTORS, Kind.Vector, writesVd, readsVs, readsVt, usesVco),
  select: form(THREE_VECTORS, Kind.Vector, writesVd, readsVs, readsVt, usesVco, usesVcc),
  clip: form(THREE_VECTORS, Kind.Vector, writesVd, readsVs, readsVt, usesVco, usesVcc, usesVce),
  round: form(THREE_VECTORS, Kind.Vector, writesVd, readsVt),
  accumulator: form(THREE_VECTORS, Kind.Vector, writesVd),
  oneLane: form(["vd[lane]", "vt[e]"], Kind.Vector, writesVd, readsVt, seemsToReadVs),
  vectorNop: form([], Kind.Vector, seemsToReadVd),
  vectorNull: form([], Kind.Vector),
  vectorReserved: form(THREE_VECTORS, Kind.Vector),
} as const;
