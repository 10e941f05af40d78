// seq64's text does not say whether a script is a sequence, a channel or a layer, and some of its words have another
// opcode in a sequence. So the level of each instruction is worked out here.

import type { ScriptLevel } from "../../../../driver/index.js";
import { pointerIndex } from "../dialects.js";
import { LONG_FORM } from "../syntax.js";
import { constant, type Expression, namesIn } from "./expression.js";
import type { Command, Statement } from "./parse.js";
import type { Spelling } from "./seq64-words.js";
import type { Token } from "./tokens.js";
import type { Vocabulary } from "./vocabulary.js";

/** An instruction whose level is not known yet. */
export interface PendingInstruction {
  readonly kind: "pending";
  readonly token: Token;
  readonly spelling: Spelling;
  readonly operands: readonly Expression[];
  readonly longForm: boolean;
}

export type Seq64Statement = Statement | PendingInstruction;

const isFinal = (line: PendingInstruction): boolean =>
  Object.values(line.spelling).some((mnemonic) => /^(end|r?jump)$/.test(mnemonic));

/** The lines that the sequence script runs, from the first line on and through its branches and tables. */
function sequenceLines(lines: readonly Seq64Statement[], vocabulary: Vocabulary): Set<Seq64Statement> {
  const places = new Map(lines.flatMap((line, index) => (line.kind === "label" ? [[line.token.text, index]] : [])));
  const reached = new Set<Seq64Statement>();
  const starts = [0];
  const follow = (operand: Expression | undefined): void => {
    for (const { text } of operand ? namesIn(operand) : []) starts.push(places.get(text) ?? lines.length);
  };
  for (const start of starts) {
    for (let index = start; index < lines.length && !reached.has(lines[index]); index++) {
      const line = lines[index];
      const startsAnother = line.kind === "label" && lines[index - 1]?.kind === "command" && index > start;
      if (startsAnother) break;
      reached.add(line);
      if (line.kind === "command" && line.word === ".ptr") line.operands.forEach(follow);
      if (line.kind !== "pending") continue;
      const encoding = vocabulary.find("sequence", line.spelling.sequence ?? "");
      if (!encoding) break;
      const pointer = pointerIndex(encoding);
      if (/^(code|table)$/.test(encoding.operands[pointer]?.target ?? "")) follow(line.operands[pointer]);
      if (isFinal(line)) break;
    }
  }
  return reached;
}

/** The level that has the most instructions from here to the script's end. Channels and layers share only jumps. */
function likeliestLevel(lines: readonly Seq64Statement[], start: number): ScriptLevel {
  let levels: ScriptLevel[] = ["channel", "layer", "sequence"];
  for (let index = start; index < lines.length && levels.length > 1; index++) {
    const line = lines[index];
    if (line.kind !== "pending") continue;
    const remaining = levels.filter((level) => line.spelling[level]);
    if (remaining.length > 0) levels = remaining;
    if (remaining.length === 0 || isFinal(line)) break;
  }
  return levels[0];
}

/** Gives each instruction our mnemonic, and puts the directive of its level before it. */
export function withSections(lines: readonly Seq64Statement[], vocabulary: Vocabulary): Statement[] {
  const inSequence = sequenceLines(lines, vocabulary);
  let level: ScriptLevel | undefined;
  return lines.flatMap((line, index): Statement[] => {
    if (line.kind !== "pending") return [line];
    const { token, spelling } = line;
    const command = (word: string, operands: readonly Expression[]): Command => ({
      kind: "command",
      token,
      word,
      operands,
    });
    if (inSequence.has(line) && spelling.sequence) level = "sequence";
    else if (!level || !spelling[level]) level = likeliestLevel(lines, index);
    const [mnemonic, ...implied] = (spelling[level] as string).split(":");
    const operands = [...implied.map((value) => constant(token, Number(value))), ...line.operands];
    const statements = [command(`.${level}`, []), command(line.longForm ? mnemonic + LONG_FORM : mnemonic, operands)];
    if (isFinal(line)) level = undefined;
    return statements;
  });
}
