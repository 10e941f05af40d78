// A stop and its state as text.

import { hex, oneLine } from "../../common/text.js";
import { PORT_EMPTY } from "../../driver/index.js";
import {
  describeEvent,
  describeLabel,
  describeRange,
  describeResource,
  describeScriptPlace,
} from "../../harness/trace/describe.js";
import { type Row, table } from "../inspect/table.js";
import type {
  AiStatus,
  ChannelState,
  LayerState,
  MachineState,
  MemoryWrite,
  PlayerState,
  ScriptState,
  Stop,
  VoiceState,
} from "./state.js";

const decimal = (value: number): number => Number(value.toFixed(3));

export function stopLines(stop: Stop): string[] {
  return [headline(stop), ...stateLines(stop.state)];
}

function headline({ breakpoint, frame, seconds, event, write }: Stop): string {
  const when = `frame ${frame} (${seconds.toFixed(4)} s)`;
  if (breakpoint === null) return `No breakpoint was reached. The run ended before ${when}`;
  const cause = event ? `${event.kind}: ${describeEvent(event)}` : write && describeWrite(write);
  return cause
    ? `Stopped at ${oneLine(breakpoint)}, in ${when}: ${cause}`
    : `Stopped at ${oneLine(breakpoint)}, before ${when}`;
}

function describeWrite({ by, address, bytes, command, ...place }: MemoryWrite): string {
  const writer = { cpu: "the CPU", cartridge: "a transfer from the cartridge", rsp: `RSP command ${command}` }[by];
  return `${writer} writes ${describeRange(address, bytes)}${place.player === undefined ? "" : `, for ${describeScriptPlace(place)}`}`;
}

/** A table for each kind of thing that is running. */
function stateLines({ players, voices, caches, ai }: MachineState): string[] {
  const channels = players.flatMap(({ index, channels }) => channels.map((channel) => ({ player: index, channel })));
  const sections: Record<string, Row[]> = {
    Players: players.map(playerRow),
    Channels: channels.map(({ player, channel }) => ({ player, ...channelRow(channel) })),
    Layers: channels.flatMap(({ player, channel }) =>
      channel.layers.map((layer) => ({ player, channel: channel.index, ...layerRow(layer, channel) })),
    ),
    Voices: voices.map(voiceRow),
    Caches: caches.contents.map(({ cache, address, size, ...resource }) => ({
      cache,
      holds: describeResource(resource),
      address: hex(address, 6),
      bytes: size,
    })),
    AI: [aiRow(ai)],
  };
  return Object.entries(sections).flatMap(([name, rows]) =>
    rows.length > 0 ? ["", name, ...table(rows)] : ["", `${name}: none`],
  );
}

function scriptCells(script: ScriptState): Row {
  const frames = script.stack.map((frame) => {
    const place = describeLabel({ ...frame, line: undefined }) || hex(frame.offset, 4);
    return frame.loopsLeft === undefined ? place : `loop ${place} (${frame.loopsLeft} left)`;
  });
  const { offset, delay, value } = script;
  return {
    offset: hex(offset, 4),
    label: describeLabel(script) || undefined,
    delay,
    value,
    stack: frames.join(" > ") || undefined,
  };
}

/** Such as "0=1 4=-3". Empty ones are left out. */
function portsCell(ports: number[]): string {
  return ports.flatMap((value, port) => (value === PORT_EMPTY ? [] : [`${port}=${value}`])).join(" ") || "empty";
}

function instrumentCell({ instrument, instrumentName }: ChannelState | LayerState): string {
  const short = instrument?.replace(/^instrument /, "") ?? "none";
  return instrumentName ? `${short} (${oneLine(instrumentName)})` : short;
}

function levelCells({ volume, volumeScale, bend, transposition, muted }: PlayerState | ChannelState): Row {
  const scale = volumeScale === 1 ? undefined : decimal(volumeScale);
  return {
    volume: decimal(volume),
    scale,
    bend: decimal(bend),
    transpose: transposition,
    muted: muted ? "yes" : undefined,
  };
}

export function playerRow(player: PlayerState): Row {
  const { index, sequence, script, font, gameFont, tempo, tick, ports } = player;
  return {
    player: index,
    sequence,
    ...scriptCells(script),
    font: gameFont === undefined ? font : hex(gameFont, 2),
    tempo: decimal(tempo),
    tick,
    ...levelCells(player),
    ports: portsCell(ports),
  };
}

export function channelRow(channel: ChannelState): Row {
  const { index, script, pan, reverb, ports } = channel;
  return {
    channel: index,
    ...scriptCells(script),
    instrument: instrumentCell(channel),
    ...levelCells(channel),
    pan,
    reverb,
    ports: portsCell(ports),
  };
}

/** It shows an instrument only if that is not its channel's. */
export function layerRow(layer: LayerState, channel: ChannelState): Row {
  const { index, script, key, velocity, pan, voice } = layer;
  return {
    layer: index,
    ...scriptCells(script),
    value: undefined,
    instrument: layer.instrument === channel.instrument ? undefined : instrumentCell(layer),
    key: key ?? undefined,
    velocity,
    pan,
    voice: voice ?? undefined,
  };
}

export function voiceRow(state: VoiceState): Row {
  const { voice, player, channel, layer, key, adsr, pitch, volume, sample, position } = state;
  return {
    ...{ voice, player, channel, layer, key, ADSR: adsr.phase, level: decimal(adsr.level), pitch: decimal(pitch) },
    ...{ left: decimal(volume[0]), right: decimal(volume[1]) },
    sample: sample ? `${hex(sample.address, 6)}${sample.inRam ? " in RDRAM" : ""}` : "wave",
    position,
    length: sample?.length,
    loopStart: sample?.loop?.start,
  };
}

function aiRow({ registers, address, queue, sampleRate, underruns }: AiStatus): Row {
  return {
    address: hex(address, 6),
    bytesQueued: queue.join(" + ") || "none",
    STATUS: hex(registers.STATUS, 8),
    DACRATE: registers.DACRATE,
    rate: `${Math.round(sampleRate)} Hz`,
    underruns,
  };
}
