// The game's commands in words: decoded for a trace, and encoded from what a user writes.

import { InputError, LIMITS } from "../common/errors.js";
import { hex, separateWords, shortestFloat } from "../common/text.js";
import {
  CHANNELS,
  COMMAND_FIELDS,
  type CommandField,
  GAMES,
  type GameCommand,
  type GameId,
  OP_NAMES,
  Op,
  type OpName,
  PORTS,
  rangeOfField,
  readField,
  writeFields,
} from "../driver/index.js";
import type { TimedCommand } from "./scenario.js";

/** By the names of the command's fields. A value that has a word, such as the channel "all", is given by it. */
export type CommandValues = Record<string, number | string>;

/** A command that a user has asked for. Values without a name have their position as a key, from "0". */
export interface NamedCommand {
  name: string;
  values: CommandValues;
  frame?: number;
}

function fieldsOf(game: GameId, name: OpName): readonly CommandField[] {
  return GAMES[game].commands.fields?.[name] ?? COMMAND_FIELDS[name];
}

/** Undefined for a command that no game has. */
export function decodeCommand(game: GameId, command: GameCommand): CommandValues | undefined {
  const name = OP_NAMES.get(command.op);
  return (
    name &&
    Object.fromEntries(fieldsOf(game, name).map((field) => [field.name, shown(field, readField(field, command))]))
  );
}

function shown({ slot, words = {} }: CommandField, value: number): number | string {
  if (slot === "float") return Number.isFinite(value) ? shortestFloat(value) : String(value);
  return Object.keys(words).find((word) => words[word] === value) ?? value;
}

/** Such as "player 0, all channels, scale 1.005". */
export function describeValues(values: CommandValues): string {
  const parts = Object.entries(values).map(([name, value]) => {
    const label = separateWords(name, " ");
    if (typeof value === "string") return value === "all" && name !== "setting" ? `all ${label}s` : `${label} ${value}`;
    if (name === "address" || name === "mask") return `${label} ${hex(value, 4)}`;
    return `${label} ${Number.isInteger(value) ? value : Number(value.toPrecision(4))}`;
  });
  return parts.join(", ");
}

/** A command's name and its fields, with those that may be left out in brackets. */
export function commandUsage(name: OpName, fields: readonly CommandField[] = COMMAND_FIELDS[name]): string {
  return [name, ...fields.map((field) => (field.usual === undefined ? field.name : `[${field.name}]`))].join(" ");
}

/** Reads "NAME FIELD=VALUE ... @FRAME". Commas do as well as spaces, and the fields' names may be left out. */
export function parseCommand(text: string): NamedCommand {
  const [body, frame, ...more] = text.split("@").map((part) => part.trim());
  if (more.length > 0 || (frame !== undefined && !(wholeNumber(frame) <= LIMITS.renderFrames))) {
    throw new InputError(`"${text}": expected one frame after the @, from 0 to ${LIMITS.renderFrames}`);
  }
  const [name = "", ...items] = body.replace(/\s*=\s*/g, "=").match(/[^\s,:]+/g) ?? [];
  let position = 0;
  const values = items.map((item) => /^(.+?)=(.*)$/.exec(item)?.slice(1) ?? [`${position++}`, item]);
  return {
    name: opNamed(name),
    values: Object.fromEntries(values),
    frame: frame === undefined ? frame : Number(frame),
  };
}

const wholeNumber = (text: string): number => (/^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : Number.NaN);

/** Letter case, hyphens and underscores do not tell names apart. */
const folded = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

function opNamed(wanted: string): OpName {
  const names = [...OP_NAMES.values()];
  const name = names.find((each) => folded(each) === folded(wanted));
  if (name) return name;
  throw new InputError(`there is no command "${wanted}": expected one of ${names.join(", ")}`);
}

/** @throws InputError that shows the command's fields, if the values do not fit them. */
export function encodeCommand(game: GameId, { name: wanted, values, frame = 0 }: NamedCommand): TimedCommand {
  const name = opNamed(wanted);
  const { channel, player, global } = GAMES[game].commands;
  if (!(name in channel || name in player || name in global)) {
    throw new InputError(`the driver of ${game} has no command ${name}`);
  }
  const fields = fieldsOf(game, name);
  // The driver would drop a command to any other in silence.
  const counts = { player: GAMES[game].players, channel: CHANNELS, port: PORTS };
  try {
    const given = valuesByField(fields, values);
    const numbers = fields.map((field) => valueFor(field, counts, given.get(field)));
    return { frame, ...writeFields(Op[name], fields, numbers) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${name}: ${error.message}. The command is written: ${commandUsage(name, fields)}`);
  }
}

/** Values without a name fill the fields in order. If there are no more than must be given, the others are passed over. */
function valuesByField(fields: readonly CommandField[], values: CommandValues): Map<CommandField, number | string> {
  const given = new Map<CommandField, number | string>();
  const unnamed: (number | string)[] = [];
  for (const [key, value] of Object.entries(values)) {
    const field = fields.find(({ name }) => folded(name) === folded(key));
    if (field) given.set(field, value);
    else if (/^\d+$/.test(key)) unnamed.push(value);
    else throw new InputError(`it has no field "${key}"`);
  }
  const left = fields.filter((field) => !given.has(field));
  const required = left.filter(({ usual }) => usual === undefined);
  const takers = unnamed.length > required.length ? left : required;
  if (unnamed.length > takers.length) throw new InputError("there are more values than fields");
  for (const [index, value] of unnamed.entries()) given.set(takers[index], value);
  return given;
}

function valueFor(
  field: CommandField,
  counts: Record<string, number>,
  given: number | string | undefined = field.usual,
): number {
  const { name, slot, words = {} } = field;
  if (given === undefined) throw new InputError(`its ${name} is missing`);
  const word = Object.keys(words).find((each) => folded(each) === folded(`${given}`));
  const value = word === undefined ? Number(given === "" ? Number.NaN : given) : words[word];
  const [min, max] = name in counts && value !== words.all ? [0, counts[name] - 1] : rangeOfField(field);
  if (value >= min && value <= max && (slot === "float" || Number.isInteger(value))) return value;
  const numbers = slot === "float" ? "a number" : `a whole number from ${min} to ${max}`;
  throw new InputError(`its ${name} is ${[...Object.keys(words), numbers].join(" or ")}, not "${given}"`);
}
