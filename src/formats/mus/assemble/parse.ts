import { type Expression, parseExpression } from "./expression.js";
import type { Notation } from "./notation.js";
import { Cursor, type Line, type Token } from "./tokens.js";

/** An instruction or a directive. */
export interface Command {
  readonly kind: "command";
  readonly token: Token;
  /** The mnemonic or directive, in lower case. */
  readonly word: string;
  readonly operands: readonly Expression[];
}

export type Statement =
  | Command
  | { readonly kind: "label"; readonly token: Token }
  | { readonly kind: "constant"; readonly token: Token; readonly value: Expression };

const DEFINERS = [".set", ".equ", ".equiv"];
/** These only speak to the linker. */
const IGNORED = [".internal", ".hidden", ".global", ".globl", ".ident", ".type", ".size", ".data"];

function parseStatement(tokens: Cursor, { arithmetic }: Notation): Statement {
  const token = tokens.expect("name", "an instruction, a directive or a label");
  const word = token.text.toLowerCase();
  if (tokens.accept(":")) return { kind: "label", token };
  if (tokens.accept("=")) return { kind: "constant", token, value: parseExpression(tokens, arithmetic) };
  if (DEFINERS.includes(word)) {
    const name = tokens.expect("name", "the name of a constant");
    tokens.accept(",");
    return { kind: "constant", token: name, value: parseExpression(tokens, arithmetic) };
  }
  const operands: Expression[] = [];
  while (!tokens.atEnd()) {
    if (operands.length > 0) tokens.accept(",");
    operands.push(parseExpression(tokens, arithmetic));
  }
  return { kind: "command", token, word, operands };
}

/** A line holds any number of labels, and then at most one other statement. */
export function parseLine(line: Line, notation: Notation): Statement[] {
  const statements: Statement[] = [];
  const tokens = new Cursor(line);
  const isIgnored = IGNORED.includes(line[0].text) && line[1].text !== ":" && line[1].text !== "=";
  while (!isIgnored && !tokens.atEnd()) {
    const statement = parseStatement(tokens, notation);
    statements.push(statement);
    if (statement.kind !== "label") tokens.expect("end", "the end of the line");
  }
  return statements;
}
