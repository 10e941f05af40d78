import type { MidiEvent } from "midi-file";

const START_TEXT = /^(loop[ _-]?(start|begin|point)?|\[)$/i;
const END_TEXT = /^(loop[ _-]?end|\])$/i;

/** Start and end controllers as MusyX tools use them, and as XMI and EMIDI do. Each counts only with its partner. */
const CONTROLLER_PAIRS = [
  [102, 103],
  [116, 117],
];

/** RPG Maker's loop start. EMIDI gives it another meaning, and is known by its use of the controller before. */
const RPG_MAKER_START = 111;

export const LOOP_TEXT = { start: "loopStart", end: "loopEnd" } as const;

/** The ticks at which a file marks its loop, in order. */
export interface LoopMarks {
  starts: number[];
  ends: number[];
  /** The controllers that were read as marks. */
  controllers: number[];
}

/** Text markers count first, then each convention that uses controllers. */
export function findLoopMarks(events: { tick: number; event: MidiEvent }[]): LoopMarks {
  const ticksOf = (test: (event: MidiEvent) => boolean): number[] =>
    events.filter(({ event }) => test(event)).map(({ tick }) => tick);
  const textTicks = (pattern: RegExp): number[] =>
    ticksOf((event) => (event.type === "marker" || event.type === "cuePoint") && pattern.test(event.text.trim()));
  const controllerTicks = (controller: number): number[] =>
    ticksOf((event) => event.type === "controller" && event.controllerType === controller);

  const text = { starts: textTicks(START_TEXT), ends: textTicks(END_TEXT), controllers: [] };
  if (text.starts.length > 0 || text.ends.length > 0) return text;
  for (const controllers of CONTROLLER_PAIRS) {
    const [starts, ends] = controllers.map(controllerTicks);
    if (starts.length > 0 && ends.length > 0) return { starts, ends, controllers };
  }
  if (controllerTicks(RPG_MAKER_START - 1).length > 0) return text;
  return { starts: controllerTicks(RPG_MAKER_START), ends: [], controllers: [RPG_MAKER_START] };
}
