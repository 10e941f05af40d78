import type { MidiEvent } from "midi-file";
import { byTick, type Change, type Message, type Note, type Part, type Patch, toSevenBits } from "../../data/score.js";
import {
  CONTROLLER,
  DEFAULT_BEND_RANGE,
  DRUM_CHANNEL,
  drumPartSysex,
  PLAIN_CONTROLS,
  WHEEL_SPAN,
} from "./controllers.js";

type Timed<Event> = Event extends MidiEvent ? Omit<Event, "deltaTime"> & { tick: number } : never;
export type TimedEvent = Timed<MidiEvent>;

/** A part's events. A stable sort by tick puts them in playing order: notes end, then settings change, then notes start. */
export function partEvents(part: Part, channel: number): TimedEvent[] {
  const controls = PLAIN_CONTROLS.flatMap((control) =>
    part.controls[control].map((change) => messageEvent({ ...change, controller: CONTROLLER[control] }, channel)),
  );
  return [
    ...part.notes.filter((note) => note.length > 0).map((note) => noteOff(note, channel)),
    ...controls,
    ...bendEvents(part.controls.bend, channel),
    ...noteStarts(part, channel),
  ];
}

function noteOff({ tick, length, key }: Note, channel: number): TimedEvent {
  return { tick: tick + length, type: "noteOff", channel, noteNumber: key, velocity: 64 };
}

function messageEvent({ tick, controller, value }: Message, channel: number): TimedEvent {
  const byte = toSevenBits(value);
  if (controller === "program") return { tick, type: "programChange", channel, programNumber: byte };
  return { tick, type: "controller", channel, controllerType: controller, value: byte };
}

/** The wheel's range is widened to the whole semitones that the widest bend needs. */
function bendEvents(bends: Change[], channel: number): TimedEvent[] {
  const widest = bends.reduce((most, { value }) => Math.max(most, Math.abs(value)), DEFAULT_BEND_RANGE);
  const range = Math.min(127, Math.ceil(widest - 1e-3));
  const setup = [
    [CONTROLLER.parameter, 0],
    [CONTROLLER.parameterFine, 0],
    [CONTROLLER.dataEntry, range],
    [CONTROLLER.parameter, 127],
    [CONTROLLER.parameterFine, 127],
  ].map(([controller, value]) => messageEvent({ tick: 0, controller, value }, channel));
  const wheel = bends.map(({ tick, value }): TimedEvent => {
    const position = Math.min(WHEEL_SPAN - 1, Math.max(-WHEEL_SPAN, Math.round((value / range) * WHEEL_SPAN)));
    return { tick, type: "pitchBend", channel, value: position };
  });
  return range === DEFAULT_BEND_RANGE ? wheel : [...setup, ...wheel];
}

/** The part's own messages and its note ons, with whatever more it takes to give each note its patch. */
function noteStarts(part: Part, channel: number): TimedEvent[] {
  const events: TimedEvent[] = [];
  const current: Patch = { bank: 0, program: part.messages ? 0 : -1, drums: channel === DRUM_CHANNEL };
  let nextBank = 0;
  const send = (message: Message): void => {
    events.push(messageEvent(message, channel));
    if (message.controller === CONTROLLER.bank) nextBank = message.value;
    if (message.controller === "program") Object.assign(current, { bank: nextBank, program: message.value });
  };
  for (const item of [...(part.messages ?? []), ...part.notes].sort(byTick)) {
    if ("controller" in item) {
      send(item);
      continue;
    }
    const { tick, patch } = item;
    if (patch.drums !== current.drums) events.push({ tick, type: "sysEx", data: drumPartSysex(channel, patch.drums) });
    current.drums = patch.drums;
    if (patch.bank !== current.bank || patch.program !== current.program) {
      if (patch.bank !== nextBank) send({ tick, controller: CONTROLLER.bank, value: patch.bank });
      send({ tick, controller: "program", value: patch.program });
    }
    events.push({ tick, type: "noteOn", channel, noteNumber: item.key, velocity: Math.max(1, item.velocity) });
    if (item.length === 0) events.push(noteOff(item, channel));
  }
  return events;
}
