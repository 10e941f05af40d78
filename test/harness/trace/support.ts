import { complete } from "../../../common/steps.js";
import { tracePlayable } from "../../../src/debug/trace.js";
import { playableOf as wrap } from "../../../src/staging/playable.js";
import { fixtureCapture } from "../../support/captures.js";

export function playableOf(name) {
  const { scenario, frames } = fixtureCapture(name);
  return wrap(scenario, frames);
}

/** The events of a fixture such as "oot/melody". */
export function eventsOf(name, filter = {}, options = {}) {
  const events = [];
  complete(tracePlayable(playableOf(name), (event) => events.push(event), { ...options, filter }));
  return events;
}

export const ofKind = (events, kind) => events.filter((event) => event.kind === kind);

export const written = (format, events) =>
  format.begin() + events.map((event) => format.event(event)).join("") + format.end();

/** A capture whose sequence is replaced. */
export function withSequence(bytes) {
  const { scenario } = fixtureCapture("oot/one-note");
  return {
    ...scenario,
    cart: [...scenario.cart, { address: scenario.segments.Audioseq, bytes: Uint8Array.from(bytes) }],
  };
}
