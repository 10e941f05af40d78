// Sequences hold code that nothing runs: an `end` after a jump, a muted part, the remains of an edit.

import type { CodeKind } from "../dialects.js";
import { freshChannel } from "./channel-state.js";
import { claimEnvelope, looksLikeEnvelope } from "./data.js";
import type { Layout } from "./layout.js";
import { hasLikelyOperands } from "./probe.js";
import type { Tracer } from "./trace.js";

const END_OPCODE = 0xff;

/** Claims the unreached bytes that make sense as scripts or envelopes. */
export function guessTheRest(tracer: Tracer): void {
  const { layout } = tracer;
  let mayBegin = true;
  let inArray = false;
  for (let offset = 0; offset < layout.end; offset++) {
    if (layout.ownerOf(offset)) {
      [mayBegin, inArray] = [true, false];
      continue;
    }
    inArray ||= layout.starts.has(offset);
    if (mayBegin && !inArray) guessAt(tracer, offset);
    // Something new begins only after an end, or after padding.
    const byte = layout.bytes[offset];
    mayBegin = byte === END_OPCODE || (mayBegin && byte === 0);
  }
}

function guessAt(tracer: Tracer, offset: number): void {
  const { layout, probe } = tracer;
  if (looksLikeEnvelope(layout, offset)) {
    layout.markStart(offset, "envelope");
    claimEnvelope(layout, offset);
  } else {
    // As code, padding would read as a run of notes or waits of no length.
    if (layout.bytes[offset] === 0) return;
    const kind = likelyKinds(layout, offset).find((kind) => probe.isScript(offset, kind, hasLikelyOperands));
    if (!kind) return;
    tracer.trace(offset, kind, kind === "channel" ? { ...freshChannel(0), longNotes: true } : undefined);
  }
  layout.unreached.add(offset);
}

/** Scripts of one level mostly stand together. Almost any bytes read as short notes, so those are never guessed. */
function likelyKinds(layout: Layout, offset: number): CodeKind[] {
  const before = layout.ownerOf(offset - 1)?.section;
  if (before === "sequence") return ["sequence", "channel", "largeLayer"];
  return before === "channel" ? ["channel", "largeLayer"] : ["largeLayer", "channel"];
}
