/** Every kind of event, and how it is put in words. */

import type { AiFields, AiRegister } from "../../ai/registers.js";
import { hex, oneLine, percent, plural } from "../../common/text.js";
import { describePlace } from "../../driver/index.js";
import { describeFont } from "../diagnostics/sounds.js";
import { describeValues } from "../named-commands.js";
import type { CodeLabel, EventKind, Happening, NamedResource, Note, ScriptPlace, VoiceNote } from "./events.js";

const DESCRIPTIONS: { [Kind in EventKind]: (event: Happening<Kind>) => string } = {
  "ai.read": ({ register, value, fields }) => describeAccess(register, value, fields),
  "ai.write": ({ register, value, fields }) => describeAccess(register, value, fields),
  "ai.interrupt": ({ address, bytes }) => `the DAC starts on ${describeRange(address, bytes)}`,
  "ai.underrun": () => "the DAC has nothing to play",
  transfer: ({ cartAddress, address, bytes, cycles }) =>
    `cartridge ${hex(cartAddress, 6)} to ${describeRange(address, bytes)}, ${cycles} cycles`,
  "command.sent": gameCommand,
  "command.run": gameCommand,
  "load.start": loadStart,
  "load.arrive": ({ resource }) => `${describeResource(resource)} has arrived`,
  "load.refuse": ({ resource, cache, bytes, room }) =>
    `${describeResource(resource)} needs ${bytes} bytes, and the ${cache} cache has room for ${room}`,
  "load.relocate": ({ resource, address }) => `${describeResource(resource)} at ${hex(address, 6)}`,
  "load.evict": ({ resource, by, inUse }) =>
    `${describeResource(resource)} ${by ? `is evicted by ${describeResource(by)}` : "is discarded by the game"}${inUse ? " while in use" : ""}`,
  "load.reset": ({ spec }) => `the heap is laid out for spec ${spec}`,
  script: (event) => `${describeScriptPlace(event)}: ${event.text}${remark(event)}`,
  "voice.start": voiceStart,
  "voice.steal": (event) =>
    `${voiceNote(event)}, is taken while ${event.held ? "held" : "fading"} for ${note(event.by)}`,
  "voice.drop": (event) => `no voice for ${note(event)}`,
  "voice.end": voiceNote,
  "rsp.task": task,
  "rsp.command": rspCommand,
  "rsp.instruction": ({ cycle, pc, word, text, stalls }) =>
    `cycle ${cycle}, ${hex(pc, 3)}: ${hex(word, 8).slice(2)}  ${text}${stalls > 0 ? ` (after ${plural(stalls, "stall")})` : ""}`,
  "rsp.dma": rspDma,
  problem: trouble,
  fault: trouble,
};

/** The part of a name before its dot is a group, which a filter may name instead. */
export const EVENT_KINDS = Object.keys(DESCRIPTIONS) as readonly EventKind[];

export function groupOf(kind: EventKind): string {
  return kind.split(".")[0];
}

/** The kinds that a kind's or a group's name stands for. None if it is neither. */
export function kindsNamed(name: string): EventKind[] {
  return EVENT_KINDS.filter((kind) => kind === name || groupOf(kind) === name);
}

/** One line, without the time and the kind. */
export function describeEvent<Kind extends EventKind>(event: Happening<Kind>): string {
  return DESCRIPTIONS[event.kind](event);
}

export function describeAccess(register: AiRegister, value: number, fields: AiFields): string {
  const parts = Object.entries(fields).map(
    ([name, field]) => `${name}=${name === "address" ? hex(Number(field), 6) : field}`,
  );
  return `${register} = ${hex(value, 8)} (${parts.join(" ")})`;
}

/** The end is the address after the last byte. */
export function describeRange(address: number, bytes: number): string {
  return `${hex(address, 6)}..${hex(address + bytes, 6)} (${plural(bytes, "byte")})`;
}

/** Such as "verse+3, line 12". Empty if nothing is known. */
export function describeLabel({ label, labelOffset, line, file }: CodeLabel): string {
  const parts = [
    label !== undefined && (labelOffset ? `${label}+${labelOffset}` : label),
    line !== undefined && `line ${line}${file === undefined ? "" : ` of ${file}`}`,
  ];
  return oneLine(parts.filter(Boolean).join(", "));
}

function remark(label: CodeLabel): string {
  const text = describeLabel(label);
  return text && `  // ${text}`;
}

function loadStart(event: Happening<"load.start">): string {
  const { resource, cache, address, bytes, background } = event;
  const where = cache ? `to the ${cache} cache` : `into the sequence of player ${event.player}`;
  return `${describeResource(resource)} ${where}, ${describeRange(address, bytes)}${background ? ", in the background" : ""}`;
}

export function describeResource({ kind, id, gameFont }: NamedResource): string {
  if (kind === "font") return describeFont(id, gameFont);
  return `${kind} ${kind === "sample" ? hex(id, 6) : id}`;
}

export function describeScriptPlace({
  player = 0,
  channel = -1,
  layer = -1,
  offset = 0,
}: Partial<ScriptPlace>): string {
  return describePlace({ player, channel, layer, offset });
}

function note(event: Note): string {
  return `key ${event.key} of ${describeScriptPlace(event)}`;
}

function voiceNote(event: VoiceNote): string {
  return `voice ${event.voice}, ${note(event)}`;
}

function voiceStart(event: Happening<"voice.start">): string {
  const { sound, name, font, gameFont, priority } = event;
  const named = name === undefined ? sound : `${sound} (${oneLine(name)})`;
  return `${voiceNote(event)}, on ${named} of ${describeFont(font, gameFont)}, priority ${priority}`;
}

function gameCommand({ name, op, args, data, fields }: Happening<"command.sent" | "command.run">): string {
  const details = fields ? describeValues(fields) : `args=${args.join(",")} data=${hex(data, 8)}`;
  return `${name ?? "unknown"} (${hex(op, 2)}) ${details}`.trimEnd();
}

function task({ commands, cycles, load, late, output }: Happening<"rsp.task">): string {
  return [
    ...(output ? [`fills ${describeRange(output.address, output.bytes)}`] : []),
    ...(commands > 0 ? [plural(commands, "command")] : []),
    `${cycles} cycles`,
    `load ${percent(load)}`,
    ...(late ? ["ends late"] : []),
  ].join(", ");
}

function rspCommand({ index, text, cycles, voice, player, channel, layer }: Happening<"rsp.command">): string {
  const owner = voice === undefined ? "" : `, voice ${voice}, player ${player}, channel ${channel}, layer ${layer}`;
  return `${index}: ${text} (${cycles} cycles${owner})`;
}

function rspDma({ cycle, toRdram, spAddress, address, bytes }: Happening<"rsp.dma">): string {
  const [sp, rdram] = [
    `${spAddress & 0x1000 ? "IMEM" : "DMEM"} ${hex(spAddress & 0xfff, 3)}`,
    `RDRAM ${describeRange(address, bytes)}`,
  ];
  return `cycle ${cycle}, ${toRdram ? `${sp} to ${rdram}` : `${rdram} to ${sp}`}`;
}

function trouble(event: Happening<"problem" | "fault">): string {
  return `${event.code}: ${event.player === undefined ? "" : `${describeScriptPlace(event)}: `}${event.message}${remark(event)}`;
}
