// The text of seq64, in its community, canon and old canon spellings, as statements of our own.

import { quote } from "../../../../common/text.js";
import { keyOfName } from "../names.js";
import { constant, type Expression, parseExpression } from "./expression.js";
import { FORCE_LONG, SEQ64 } from "./notation.js";
import type { Statement } from "./parse.js";
import { type PendingInstruction, type Seq64Statement, withSections } from "./seq64-levels.js";
import { SPELLINGS } from "./seq64-words.js";
import { Cursor, fail, type Line, type Token } from "./tokens.js";
import type { Vocabulary } from "./vocabulary.js";

/** The directives for data, as ours and the operands that each implies. */
const DATA: ReadonlyMap<string, readonly [string, ...number[]]> = new Map([
  ["#u8", [".byte"]],
  ["#byte", [".byte"]],
  ["#string", [".byte"]],
  ["#msg", [".byte"]],
  ["#u16", [".half"]],
  ["#word", [".half"]],
  ["#variable", [".var"]],
  ["#wlen", [".var"]],
  ["#address", [".ptr"]],
  ["#label", [".ptr"]],
  ["#pad", [".fill"]],
  ["#align2", [".balign", 2]],
  ["#evenw", [".balign", 2]],
  ["#align16", [".balign", 16]],
  ["#evenl", [".balign", 16]],
]);

const IGNORED = ["#lprinton", "#lprintoff", "#bug"];

/** A canon note is one word: its key, `B`, and which of these it is. */
const CANON_NOTE = /^([a-g][nfs]\d)b([0-2])$/;
const CANON_NOTES = ["notedvg", "notedv", "notevg"];

/** Whether a line opens with a word that only seq64 has, in a text with none of our own directives. */
export function looksLikeSeq64(text: string, vocabulary: Vocabulary): boolean {
  if (/^[ \t]*\.(game|sequence|channel|layer|startseq)\b/im.test(text)) return false;
  return firstWords(text).some((word) => SPELLINGS.has(word) && vocabulary.levelsWith(word).length === 0);
}

/** In lower case, and each once. A label and a constant do not count. */
export function firstWords(text: string): string[] {
  const words = Array.from(text.matchAll(/^[ \t]*(\w+)\b(?![ \t]*[:=])/gm), (match) => match[1].toLowerCase());
  return [...new Set(words)];
}

export function parseSeq64(tokenLines: readonly Line[], vocabulary: Vocabulary): Statement[] {
  let parent = "";
  const lines = tokenLines.flatMap((tokens) => {
    const named = tokens.map((token) => {
      const isLocal = token.kind === "name" && token.text.includes("@");
      return isLocal ? { ...token, text: localName(token, parent) } : token;
    });
    const parsed = parseLine(named);
    if (parsed[0]?.kind === "label" && !tokens[0].text.includes("@")) parent = tokens[0].text;
    return parsed;
  });
  return withSections(lines, vocabulary);
}

const MAX_NAME_LENGTH = 200;

function localName(token: Token, parent: string): string {
  if (parent.length > MAX_NAME_LENGTH) fail(token, `@ stands for a label of more than ${MAX_NAME_LENGTH} characters`);
  return token.text.replace("@", parent);
}

const canonKey = (name: string): number | undefined =>
  /^[a-g][nfs]\d$/i.test(name) ? keyOfName(name.replace(/n/i, "")) : undefined;

function parseLine(line: Line): Seq64Statement[] {
  const forcesLong = line.some(({ text }) => text.startsWith(FORCE_LONG));
  const tokens = new Cursor(line.filter(({ text }) => !text.startsWith(FORCE_LONG)));
  const lines: Seq64Statement[] = [];
  while (!tokens.atEnd()) {
    const token = tokens.expect("name", "an instruction, a directive or a label");
    const word = token.text.toLowerCase();
    const found = instructionOf(token, word);
    const [directive, ...implied] = DATA.get(word) ?? [];
    if (IGNORED.includes(word)) break;
    if (tokens.accept(":") || (tokens.atEnd() && !found && !word.startsWith("#"))) {
      lines.push({ kind: "label", token });
    } else if (directive) {
      const operands = [...implied.map((value) => constant(token, value)), ...parseOperands(tokens)];
      lines.push({ kind: "command", token, word: directive, operands });
    } else if (found) {
      const operands = [...found.operands, ...parseOperands(tokens)];
      lines.push({ ...found, operands, longForm: found.longForm || forcesLong });
    } else {
      fail(token, `${quote(token.text)} is not an instruction or a directive of seq64`);
    }
  }
  return lines;
}

/** In the canon spellings a final `w` spends two bytes on the length. */
function instructionOf(token: Token, word: string): PendingInstruction | undefined {
  const longForm = !SPELLINGS.has(word) && word.endsWith("w");
  const name = longForm ? word.slice(0, -1) : word;
  const note = CANON_NOTE.exec(name);
  const spelling = SPELLINGS.get(note ? CANON_NOTES[Number(note[2])] : name);
  const implied = note ? [canonKey(note[1]) ?? -1] : [];
  return (
    spelling && { kind: "pending", token, spelling, longForm, operands: implied.map((key) => constant(token, key)) }
  );
}

/** A comma may also come before the first. `label(1)` is `label + 1`, and a string ends in a zero. */
function parseOperands(tokens: Cursor): Expression[] {
  const operands: Expression[] = [];
  while (!tokens.atEnd()) {
    tokens.accept(",");
    const start = tokens.current;
    const key = canonKey(start.text);
    if (start.kind === "string") {
      for (const byte of new TextEncoder().encode(`${tokens.take().text.slice(1, -1)}\0`)) {
        operands.push(constant(start, byte));
      }
    } else if (key !== undefined) {
      operands.push(constant(tokens.take(), key));
    } else {
      const sum = start.kind === "name" ? [tokens.take()] : [];
      if (sum.length > 0 && tokens.current.text === "(") sum.push({ ...tokens.current, text: "+" });
      while (!tokens.atEnd() && tokens.current.text !== ",") sum.push(tokens.take());
      const operand = new Cursor([...sum, { ...tokens.current, kind: "end" }]);
      operands.push(parseExpression(operand, SEQ64.arithmetic));
      operand.expect("end", '","');
    }
  }
  return operands;
}
