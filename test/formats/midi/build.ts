import { writeMidi } from "midi-file";

/** Events carry an absolute `tick`. */
export function midiFile(tracks, header = {}) {
  const withDeltas = (events) => {
    const sorted = events.toSorted((a, b) => a.tick - b.tick);
    const timed = sorted.map((event, index) => ({ ...event, deltaTime: event.tick - (sorted[index - 1]?.tick ?? 0) }));
    return [...timed, { deltaTime: 0, type: "endOfTrack" }];
  };
  const data = {
    header: { format: 1, numTracks: tracks.length, ticksPerBeat: 96, ...header },
    tracks: tracks.map(withDeltas),
  };
  return Uint8Array.from(writeMidi(data));
}

/** A file of one track, given as raw bytes. They start at offset 0x16. */
export function rawTrack(bytes) {
  const head = [...Buffer.from("MThd"), 0, 0, 0, 6, 0, 0, 0, 1, 0, 96, ...Buffer.from("MTrk")];
  return Uint8Array.from([...head, 0, bytes.length >> 16, (bytes.length >> 8) & 0xff, bytes.length & 0xff, ...bytes]);
}

export const note = (tick, length, noteNumber, channel = 0, velocity = 100) => [
  { tick, type: "noteOn", channel, noteNumber, velocity },
  { tick: tick + length, type: "noteOff", channel, noteNumber, velocity: 0 },
];
export const controller = (tick, controllerType, value, channel = 0) => ({
  tick,
  type: "controller",
  channel,
  controllerType,
  value,
});
export const program = (tick, programNumber, channel = 0) => ({ tick, type: "programChange", channel, programNumber });
export const wheel = (tick, value, channel = 0) => ({ tick, type: "pitchBend", channel, value });
export const tempo = (tick, bpm) => ({ tick, type: "setTempo", microsecondsPerBeat: Math.round(60e6 / bpm) });
export const marker = (tick, text) => ({ tick, type: "marker", text });
export const parameter = (tick, number, value) => [
  controller(tick, 101, 0),
  controller(tick, 100, number),
  controller(tick, 6, value),
];
