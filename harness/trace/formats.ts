import { describeEvent } from "./describe.js";
import type { TraceEvent } from "./events.js";

/** Of JSON Lines. It goes up only for a change that an older reader would misread. */
export const TRACE_VERSION = 1;

/** Turns a trace into text piece by piece, in constant memory. */
export interface TraceFormat {
  begin(): string;
  event(event: TraceEvent): string;
  end(): string;
}

export const TEXT_FORMAT: TraceFormat = {
  begin: () => `${columns("frame", "clock", "seconds", "kind", "event")}\n`,
  event: (event) => `${formatEvent(event)}\n`,
  end: () => "",
};

/** The version is on every line, so that what `grep` or `tail` leaves is still a trace. */
export const JSON_LINES_FORMAT: TraceFormat = {
  begin: () => "",
  event: jsonLine,
  end: () => "",
};

export function jsonLine(record: object): string {
  return `${JSON.stringify({ version: TRACE_VERSION, ...record })}\n`;
}

/** One line of a text trace. */
export function formatEvent(event: TraceEvent): string {
  return columns(`${event.frame}`, `${event.clock}`, event.seconds.toFixed(4), event.kind, describeEvent(event));
}

function columns(frame: string, clock: string, seconds: string, kind: string, text: string): string {
  return `${frame.padStart(5)} ${clock.padStart(11)} ${seconds.padStart(8)}  ${kind.padEnd(13)} ${text}`;
}
