import { type Expression, HERE, parseExpression } from "./expression.js";
import { fail, type Include, PREPROCESS, type Token, Tokens } from "./tokens.js";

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

const DEFINERS = ["#define", ".set", ".equ"];
const UNSUPPORTED = /^\.(if.*|else|endif|macro|endm|rept|endr|include|incbin)$/;
/** The decompilations' instructions and constants, which are built in. */
const KNOWN_HEADER = /\baseq\.h[">]/;

function parseOperands(tokens: Tokens): Expression[] {
  const operands: Expression[] = [];
  if (tokens.current.kind === "end") return operands;
  do operands.push(parseExpression(tokens));
  while (tokens.accept(",") || (tokens.current as Token).kind !== "end");
  return operands;
}

function parseConstant(tokens: Tokens, definer: string): Statement {
  const token = tokens.expect("name", "the name of a constant");
  const { text, column } = tokens.current;
  if (text === "(" && column === token.column + token.text.length)
    fail(token, `a constant cannot take parameters: ${PREPROCESS}`);
  tokens.accept(",");
  const value = parseExpression(tokens);
  // C would work it out anew at each use.
  const usesHere = value.steps.some((step) => typeof step === "object" && "text" in step && step.text === HERE);
  if (definer === "#define" && usesHere)
    fail(value.start, `a #define cannot use "${HERE}": write it where it is needed`);
  return { kind: "constant", token, value };
}

function parseStatement(tokens: Tokens): Statement {
  const token = tokens.expect("name", "an instruction, a directive or a label");
  const word = token.text.toLowerCase();
  if (tokens.accept(":")) return { kind: "label", token };
  if (tokens.accept("=")) return { kind: "constant", token, value: parseExpression(tokens) };
  if (DEFINERS.includes(word)) return parseConstant(tokens, word);
  if (word.startsWith("#")) fail(token, `${word} is not supported: ${PREPROCESS}`);
  if (UNSUPPORTED.test(word))
    fail(token, `${word} is not supported: there are no conditions, macros or included files`);
  return { kind: "command", token, word, operands: parseOperands(tokens) };
}

/** A line holds any number of labels, and then at most one other statement. `unread` is the first header missed. */
export function parse(text: string): { statements: Statement[]; unread?: Include } {
  const tokens = new Tokens(text.replace(/\r\n?/g, "\n"));
  const statements: Statement[] = [];
  while (!tokens.isExhausted) {
    if (tokens.accept("\n")) continue;
    const statement = parseStatement(tokens);
    statements.push(statement);
    if (statement.kind !== "label") tokens.expect("end", "the end of the line");
  }
  return { statements, unread: tokens.includes.find((include) => !KNOWN_HEADER.test(include.text)) };
}
