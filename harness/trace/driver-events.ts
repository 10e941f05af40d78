import {
  ALL,
  type DriverObserver,
  FIRST_GLOBAL_OP,
  FIRST_PLAYER_OP,
  formatInstruction,
  type GameCommand,
  type GameId,
  type Layer,
  OP_NAMES,
  type Resource,
  soundOf,
} from "../../driver/index.js";
import { describeSound, type FontLabels, gameFontOf, soundName, withGameFont } from "../diagnostics/sounds.js";
import { decodeCommand } from "../named-commands.js";
import { type Happening, type NamedResource, type Note, scriptPlace } from "./events.js";
import type { Timeline } from "./timeline.js";
import { noteOn, type VoiceOwners } from "./voice-owners.js";

/** Hooks that put what the driver does on the timeline. */
export function driverHooks(timeline: Timeline, owners: VoiceOwners, labels: FontLabels): DriverObserver {
  return {
    ...loadHooks(timeline, labels),
    ...voiceHooks(timeline, owners, labels),
    instruction(place, encoding, operands): void {
      if (!timeline.wants("script")) return;
      timeline.add({ kind: "script", ...scriptPlace(place), text: formatInstruction(encoding, operands) });
    },
    problem: ({ code, message, place }) =>
      timeline.add({ kind: "problem", ...(place && scriptPlace(place)), code, message: withGameFont(message, labels) }),
  };
}

export function describeCommand(kind: "command.sent" | "command.run", game: GameId, command: GameCommand): Happening {
  const { op, args, data } = command;
  const fields = decodeCommand(game, command);
  // The driver takes the first arguments of any low opcode for these, even of one that it then ignores.
  const { player, channel } = fields ?? {
    player: op < FIRST_GLOBAL_OP && args[0],
    channel: op < FIRST_PLAYER_OP && args[1] !== ALL && args[1],
  };
  const target = { ...(typeof player === "number" && { player }), ...(typeof channel === "number" && { channel }) };
  return { kind, ...target, name: OP_NAMES.get(op), op, args: [...args], data: data >>> 0, ...(fields && { fields }) };
}

function loadHooks(timeline: Timeline, labels: FontLabels): DriverObserver {
  const named = ({ kind, id }: Resource): NamedResource => ({
    kind,
    id,
    ...(kind === "font" && gameFontOf(labels, id)),
  });
  return {
    loading: ({ cache, address, size, ...resource }, background) =>
      timeline.add({ kind: "load.start", resource: named(resource), cache, address, bytes: size, background }),
    loadingIntoScript(id, address, bytes, place): void {
      const resource: Resource = { kind: "sequence", id };
      timeline.add({
        kind: "load.start",
        ...scriptPlace(place),
        resource,
        cache: null,
        address,
        bytes,
        background: true,
      });
    },
    loaded: (resource) => timeline.add({ kind: "load.arrive", resource: named(resource) }),
    loadRefused: ({ cache, size, room, ...resource }) =>
      timeline.add({ kind: "load.refuse", resource: named(resource), cache, bytes: size, room }),
    relocated: (id, address) => timeline.add({ kind: "load.relocate", resource: named({ kind: "font", id }), address }),
    evicted: ({ by, inUse, ...resource }) =>
      timeline.add({ kind: "load.evict", resource: named(resource), by: by && named(by), inUse }),
    heapReset: (spec) => timeline.add({ kind: "load.reset", spec }),
  };
}

function voiceHooks(timeline: Timeline, owners: VoiceOwners, labels: FontLabels): DriverObserver {
  return {
    voiceStarted(voice): void {
      const { parentLayer, font, priority } = voice;
      owners.started(voice);
      const name = soundName(labels[font], parentLayer as Layer);
      const sound = { sound: describeSound(soundOf(parentLayer as Layer)), ...(name !== undefined && { name }) };
      timeline.add({ kind: "voice.start", ...noteOn(voice), ...sound, font, ...gameFontOf(labels, font), priority });
    },
    voiceStolen: (voice, by, held) => timeline.add({ kind: "voice.steal", ...noteOn(voice), by: noteOf(by), held }),
    noteDropped: (layer) => timeline.add({ kind: "voice.drop", ...noteOf(layer) }),
    voiceEnded: (voice) => timeline.add({ kind: "voice.end", ...noteOn(voice) }),
    voiceMixed: (voice, first, end) => owners.mixed(voice, first, end),
  };
}

function noteOf({ script, key }: Layer): Note {
  return { ...scriptPlace(script), key };
}
