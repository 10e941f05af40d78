import { byTick, CHANNEL_COUNT, type Loop, type Note, type Part, type Score, toSevenBits } from "../../data/score.js";
import { TempoMap } from "../../data/tempo-map.js";
import { MidiChannel } from "../midi/channel.js";
import { CONTROLLER, WHEEL_SPAN } from "../midi/controllers.js";
import { parseSng, type SngTrack } from "./file.js";
import type { SngEvent } from "./region.js";

const TICKS_PER_BEAT = 384;

/** An event with the loop that brings it round again, or null if it plays once. */
interface Played {
  tick: number;
  event: SngEvent;
  loop: Loop | null;
}

/** Reads a CSNG file or a bare MusyX SNG. */
export function readCsng(bytes: Uint8Array): Score {
  const { tempos, tracks } = parseSng(bytes);
  const score: Score = { ticksPerBeat: TICKS_PER_BEAT, tempos, length: 0, parts: [], warnings: [] };
  const time = new TempoMap(score);
  const loops = tracks.flatMap(({ loop }) => (loop ? [loop] : []));
  const songLoop: Loop | undefined = loops.sort((a, b) => b.end - a.end)[0];

  for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
    const onCut = (tick: number): void => {
      score.warnings.push(
        `${time.describe(tick)}, MIDI channel ${channel + 1}: a region is cut short by what follows it`,
      );
    };
    const played = tracks.filter((track) => track.channel === channel).flatMap((track) => playTrack(track, onCut));
    score.parts.push(...toParts(channel, played.sort(byTick), songLoop));
    for (const { tick, event } of played) {
      score.length = Math.max(score.length, tick + (event.type === "note" ? Math.max(1, event.length) : 0));
    }
  }
  if (songLoop) return { ...score, loopStart: songLoop.start, length: songLoop.end };
  return { ...score, length: Math.max(score.length, ...tracks.map((track) => track.endTick)) };
}

/** Each region plays until the next takes over. `onCut` hears of the first that had more to play. */
function playTrack({ entries, loop }: SngTrack, onCut: (tick: number) => void): Played[] {
  const played: Played[] = [];
  let firstCut: number | undefined;
  entries.forEach(({ events }, index) => {
    const end = entries[index + 1]?.tick ?? loop?.end ?? Number.POSITIVE_INFINITY;
    const repeats = loop && index >= loop.toEntry ? loop : null;
    for (const event of events) {
      const late = event.tick > end || (event.type === "note" && event.tick === loop?.end);
      if (late) firstCut ??= end;
      else played.push({ tick: event.tick, event, loop: repeats });
    }
  });
  if (firstCut !== undefined) onCut(firstCut);
  return played;
}

/** Tracks on one channel share its controls. They make one part, unless their notes loop in different ways. */
function toParts(channelNumber: number, played: Played[], songLoop: Loop | undefined): Part[] {
  const channel = new MidiChannel(channelNumber);
  const channelLoop = played.find(({ event, loop }) => event.type === "note" && loop)?.loop ?? songLoop;
  const groups = new Map<string, { loop: Loop | null; notes: Note[] }>();
  for (const { tick, event, loop: own } of played) {
    const note = send(channel, event);
    if (!note) continue;
    const loop = own ?? (channelLoop && tick < channelLoop.start ? channelLoop : null);
    const group = groups.get(loopKey(loop)) ?? { loop: loop && { start: loop.start, end: loop.end }, notes: [] };
    groups.set(loopKey(loop), group);
    group.notes.push(note);
  }
  return [...groups].map(([key, { loop, notes }]) => ({
    ...channel.part,
    notes,
    ...(key !== loopKey(songLoop) && { loop }),
  }));
}

function loopKey(loop: Loop | null | undefined): string {
  return loop ? `${loop.start}-${loop.end}` : "once";
}

/** Returns the note, if the event starts one that can be heard. */
function send(channel: MidiChannel, event: SngEvent): Note | undefined {
  const { tick } = event;
  switch (event.type) {
    case "note":
      return event.velocity === 0 ? undefined : channel.play(tick, event.key, event.velocity, event.length);
    case "controller":
      channel.setController(tick, event.controller, event.value);
      break;
    case "program":
      channel.setProgram(tick, event.program);
      break;
    case "pitch":
      channel.setWheel(tick, Math.min(WHEEL_SPAN - 1, Math.max(-WHEEL_SPAN, event.value)));
      break;
    case "modulation":
      channel.setController(tick, CONTROLLER.modulation, toSevenBits(event.value >> 7));
  }
  return undefined;
}
