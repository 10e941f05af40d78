import { hex } from "../../../common/text.js";
import { opcodeSpan } from "../../../driver/script/instruction.js";
import { encodingsOf, instructionsOf } from "../../../src/formats/mus/dialects.js";

const LEVELS = ["sequence", "channel", "layer"];
const TYPES = { u8: "", low3: "", low4: "", low6: "", portamentoTime: " (u8 or var)" };

function cellsOf(row) {
  const opcodes = new Set([row.opcode, row.opcode + opcodeSpan(row) - 1]);
  const operands = row.operands.map(({ name, type }) => name + (TYPES[type] ?? ` (${type})`));
  return [
    Array.from(opcodes, (opcode) => hex(opcode, 2).slice(2)).join("-"),
    `\`${row.mnemonic}\``,
    operands.join(", "),
  ];
}

const rowsOf = (dialect, level) => instructionsOf(encodingsOf(dialect), level).map(cellsOf);
const has = (rows, row) => rows.some((other) => `${other}` === `${row}`);

function zeldaRows(level) {
  const [oot, mm] = [rowsOf("oot", level), rowsOf("mm", level)];
  const all = [...oot, ...mm.filter((row) => !has(oot, row))].sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  return all.map((row) => [...row, !has(mm, row) ? "OoT" : !has(oot, row) ? "MM" : ""]);
}

/** The tables of docs/scripts.md by their headings, without the column of effects. */
export function referenceTables() {
  const [sequence, channel, layer] = LEVELS.map(zeldaRows);
  const everywhere = sequence.filter((row) => has(channel, row) && has(layer, row));
  const upper = sequence.filter((row) => has(channel, row) && !has(layer, row));
  const only = (rows) => rows.filter((row) => !has(everywhere, row) && !has(upper, row));
  const sm64 = (level, isShared) => rowsOf("sm64", level).filter((row) => has(rowsOf("oot", level), row) === isShared);
  const shared = (level) => sm64(level, true).map(([, mnemonic]) => mnemonic);
  return {
    "At every level": everywhere,
    "In sequences and channels": upper,
    "In a sequence": only(sequence),
    "In a channel": only(channel),
    "In a layer": only(layer),
    "What it shares with Ocarina of Time": LEVELS.map((level) => [level, shared(level).join(" ")]),
    "Its own sequence instructions": sm64("sequence", false),
    "Its own channel instructions": sm64("channel", false),
  };
}
