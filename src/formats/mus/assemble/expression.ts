import { quote } from "../../../../common/text.js";
import { describe, fail, PREPROCESS, refuseMacroCall, type Token, type Tokens } from "./tokens.js";

interface Operator {
  readonly token: Token;
  readonly apply: (left: number, right: number) => number;
}

export interface Expression {
  readonly start: Token;
  /** Numbers, names and operators, in the order in which a stack works them out. */
  readonly steps: readonly (number | Token | Operator)[];
}

type Step = Expression["steps"][number];

/** The name for the offset at which the statement begins. */
export const HERE = ".";

/** From the loosest to the tightest, as in C. */
const PRECEDENCE: readonly Readonly<Record<string, Operator["apply"]>>[] = [
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "<<": (a, b) => a * 2 ** b, ">>": (a, b) => Math.floor(a / 2 ** b) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => Math.trunc(a / b), "%": (a, b) => a % b },
];

/** A sign is an operator whose left side is 0. */
const SIGNS: Readonly<Record<string, Operator["apply"]>> = {
  "-": (_, b) => 0 - b,
  "+": (_, b) => b,
  "~": (_, b) => ~b,
};

const MAX_NESTING = 64;
const MAX_MAGNITUDE = 0x7fffffff;

function checkMagnitude(value: number, token: Token): number {
  if (Number.isInteger(value) && Math.abs(value) <= MAX_MAGNITUDE) return value;
  return fail(token, `${quote(token.text)} gives a number that does not fit in 32 bits`);
}

function numberOf(token: Token): number {
  const text = token.text.replace(/^\$/, "0x");
  if (/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text)) return checkMagnitude(Number(text), token);
  return fail(token, `${quote(token.text)} is not a whole number such as 48, 0x30 or 0b110000`);
}

function parseTerm(tokens: Tokens, steps: Step[], nesting: number): void {
  const token = tokens.current;
  if (nesting > MAX_NESTING) fail(token, `the expression nests more than ${MAX_NESTING} deep`);
  if (token.kind === "number" || token.kind === "name") {
    steps.push(token.kind === "number" ? numberOf(token) : token);
    tokens.take();
    refuseMacroCall(token, tokens.current);
  } else if (token.text in SIGNS) {
    tokens.take();
    steps.push(0);
    parseTerm(tokens, steps, nesting + 1);
    steps.push({ token, apply: SIGNS[token.text] });
  } else if (tokens.accept("(")) {
    parseLevel(tokens, steps, 0, nesting + 1);
    if (tokens.current.text === ",") fail(tokens.current, `expected ")", but found ",". For a macro, ${PREPROCESS}`);
    if (!tokens.accept(")")) fail(tokens.current, `expected ")", but found ${describe(tokens.current)}`);
  } else {
    fail(token, `expected a number or a name, but found ${describe(token)}`);
  }
}

function parseLevel(tokens: Tokens, steps: Step[], level: number, nesting: number): void {
  if (level === PRECEDENCE.length) {
    parseTerm(tokens, steps, nesting);
    return;
  }
  parseLevel(tokens, steps, level + 1, nesting);
  while (tokens.current.kind === "symbol" && tokens.current.text in PRECEDENCE[level]) {
    const token = tokens.take();
    parseLevel(tokens, steps, level + 1, nesting);
    steps.push({ token, apply: PRECEDENCE[level][token.text] });
  }
}

export function parseExpression(tokens: Tokens): Expression {
  const start = tokens.current;
  const steps: Step[] = [];
  parseLevel(tokens, steps, 0, 0);
  return { start, steps };
}

/** The name that is all of the expression, if it is one. */
export function nameIn({ start, steps }: Expression): Token | undefined {
  return steps.length === 1 && start.kind === "name" ? start : undefined;
}

/** Whether it is one number in hex or binary, which spells out bits and says nothing of a sign. */
export function isBitPattern({ start, steps }: Expression): boolean {
  return steps.length === 1 && /^(\$|0[xb])/i.test(start.text);
}

export function evaluate({ steps }: Expression, lookUp: (name: Token) => number): number {
  const stack: number[] = [];
  for (const step of steps) {
    if (typeof step === "number") {
      stack.push(step);
    } else if ("apply" in step) {
      const [left, right] = stack.splice(-2);
      if (right === 0 && "/%".includes(step.token.text)) fail(step.token, "division by 0");
      stack.push(checkMagnitude(step.apply(left, right), step.token));
    } else {
      stack.push(lookUp(step));
    }
  }
  return stack[0];
}
