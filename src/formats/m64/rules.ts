// How the instructions of Super Mario 64 become those of Ocarina of Time. One with no rule keeps its spelling.

import { DRUMS_OPERAND, EFFECTS_OPERAND, LAYERS, PORT_EMPTY, PORTS, type ScriptLevel } from "../../../driver/index.js";
import type { Instruction } from "../mus/disassemble/decode.js";
import { statement } from "../mus/disassemble/spell.js";
import { MAX_TEMPO } from "./retime.js";
import { Port, type Runtime } from "./runtime.js";
import * as units from "./units.js";

interface Context {
  readonly runtime: Runtime;
  /** The text of the instruction's pointer. */
  readonly pointer: string;
  /** Notes something that is not carried over. */
  report(loss: string): void;
}

/** Gives the statements that take the instruction's place, or undefined if it can stay as it is. */
type Rule = (instruction: Instruction, context: Context) => string[] | undefined;

export const TOO_FAST = `a tempo above ${MAX_TEMPO} plays at ${MAX_TEMPO}`;

const MAX_VELOCITY = 127;
const MAX_PAN = 127;

/** Super Mario 64 empties this many ports on reading, and Ocarina of Time the first two. */
const MAILBOXES = 4;
const SHARED_MAILBOXES = 2;

/** Converts each operand, up to what a byte holds. */
function converted(...conversions: units.Conversion[]): Rule {
  return ({ encoding: { mnemonic }, values }, { report }) => {
    const results = values.map((value, index) => conversions[index](value));
    if (results.some((result) => result > 0xff)) report(`${mnemonic} is beyond what the driver can do, and is lowered`);
    return [statement(mnemonic, ...results.map((result) => Math.min(result, 0xff)))];
  };
}

/** A length of 0 takes one tick there, where Ocarina of Time would not wait, or would play the whole sample. */
function timed(index: number): Rule {
  return ({ encoding: { mnemonic }, values }) =>
    values[index] === 0 ? [statement(mnemonic, ...values.with(index, 1))] : undefined;
}

function below(limit: number, noun: string, rule?: Rule): Rule {
  return (instruction, context) => {
    if (instruction.values[0] < limit) return rule?.(instruction, context);
    context.report(`a ${noun} above ${limit - 1} does not exist, so ${instruction.encoding.mnemonic} is left out`);
    return [];
  };
}

function note(velocityIndex: number, rule?: Rule): Rule {
  return (instruction, context) => {
    if (instruction.values[velocityIndex] > MAX_VELOCITY) context.report(`a velocity above ${MAX_VELOCITY} is lowered`);
    return rule?.(instruction, context);
  };
}

/** 128 is fully right there, but would wrap round to the left. */
const pan: Rule = ({ encoding, values }) => (values[0] > MAX_PAN ? [statement(encoding.mnemonic, MAX_PAN)] : undefined);

const startChannel: Rule = ({ values }, { runtime, pointer }) => runtime.startChannel(values[0], pointer);

/** The value is saved in the operand of the last `ldi`. */
const readPort: Rule = ({ values: [port] }) =>
  port >= SHARED_MAILBOXES && port < MAILBOXES
    ? [`ldio ${port}`, "stseq 0, . + 8", `ldi ${PORT_EMPTY}`, `stio ${port}`, "ldi 0"]
    : undefined;

const SEQUENCE_RULES: Record<string, Rule> = {
  delay: timed(0),
  ldchan: startChannel,
  initchan: ({ values }, { runtime }) => runtime.renewChannels(values[0]),
  freechan: ({ values }, { runtime }) => runtime.freeChannels(values[0]),
  mutescale: converted(units.level(127)),
  vol: ({ values: [volume] }, { runtime }) => [
    `vol ${units.level(127)(volume)}`,
    ...runtime.remember("volume", volume),
  ],
  addvol: ({ values }, { runtime }) => runtime.addVolume(values[0]),
  tempo: ({ values: [bpm] }, { runtime, report }) => {
    if (bpm > MAX_TEMPO) report(TOO_FAST);
    const kept = runtime.remember("tempo", bpm);
    return kept.length > 0 ? [`tempo ${bpm}`, ...kept] : undefined;
  },
  addtempo: ({ values }, { runtime }) => runtime.addTempo(values[0]),
  ldvariation: () => [`ldio ${Port.Variation}`],
  stvariation: () => [`stio ${Port.Variation}`],
  subvariation: () => [`subio ${Port.Variation}`],
};

const CHANNEL_RULES: Record<string, Rule> = {
  delay: timed(0),
  ldchan: startChannel,
  ldlayer: below(LAYERS, "layer"),
  dellayer: below(LAYERS, "layer"),
  dynldlayer: below(LAYERS, "layer"),
  testlayer: below(LAYERS, "layer"),
  ldio: below(PORTS, "port", readPort),
  stio: below(PORTS, "port"),
  subio: below(PORTS, "port"),
  vol: converted(units.level(127)),
  volexp: converted(units.level(128)),
  pan,
  releaserate: converted(units.releaseRate),
  sustain: converted(units.sustain),
  vibfreq: converted(units.vibratoRate),
  vibdepth: converted(units.vibratoDepth),
  vibdelay: converted(units.vibratoTime),
  vibfreqgrad: converted(units.vibratoRate, units.vibratoRate, units.vibratoTime),
  vibdepthgrad: converted(units.vibratoDepth, units.vibratoDepth, units.vibratoTime),
  effects: ({ values }) => [`effects ${values[0] === 0 ? 0 : 0x80}`],
  instr: ({ values }, { report }) => {
    if (values[0] !== EFFECTS_OPERAND) return undefined;
    report(`instrument ${EFFECTS_OPERAND} is played by instrument ${EFFECTS_OPERAND - 1}`);
    return [`instr ${EFFECTS_OPERAND - 1}`];
  },
  font: ({ values }, { report }) => {
    if (values[0] !== 0) report("a change of bank is left out, because a song has one font");
    return [];
  },
};

const LAYER_RULES: Record<string, Rule> = {
  notedvg: note(2, timed(1)),
  notedv: note(2, timed(1)),
  notevg: note(1),
  shortdvg: timed(1),
  shortdelay: timed(0),
  notepan: pan,
  // A layer there cannot choose drums or a wave.
  instr: (instruction, context) =>
    instruction.values[0] >= DRUMS_OPERAND ? [] : CHANNEL_RULES.instr(instruction, context),
};

const RULES: Record<ScriptLevel, Record<string, Rule | undefined>> = {
  sequence: SEQUENCE_RULES,
  channel: CHANNEL_RULES,
  layer: LAYER_RULES,
};

export const rewrite: Rule = (instruction, context) =>
  RULES[instruction.section][instruction.encoding.mnemonic]?.(instruction, context);
