import { quote } from "../../../../common/text.js";
import { type Cursor, fail, opensAfter, type Token } from "./tokens.js";

type Apply = (left: number, right: number) => number;
type Operators = Readonly<Record<string, Apply>>;

interface Operator {
  readonly token: Token;
  readonly apply: Apply;
}

export interface Expression {
  readonly start: Token;
  /** Numbers, names and operators, in the order in which a stack works them out. */
  readonly steps: readonly (number | Token | Operator)[];
}

type Step = Expression["steps"][number];

/** How numbers and operators are read. */
export interface Arithmetic {
  /** From the loosest to the tightest. */
  readonly precedence: readonly Operators[];
  /** Whether a leading 0 makes a number octal. */
  readonly octal: boolean;
}

/** The name for the current offset. */
export const HERE = ".";

const OR: Operators = { "|": (a, b) => a | b };
const XOR: Operators = { "^": (a, b) => a ^ b };
const AND: Operators = { "&": (a, b) => a & b };
const SHIFTS: Operators = { "<<": (a, b) => a * 2 ** b, ">>": (a, b) => Math.floor(a / 2 ** b) };
const SUMS: Operators = { "+": (a, b) => a + b, "-": (a, b) => a - b };
const PRODUCTS: Operators = { "*": (a, b) => a * b, "/": (a, b) => Math.trunc(a / b), "%": (a, b) => a % b };

const EITHER: Operators = { "||": (a, b) => Number(a !== 0 || b !== 0) };
const BOTH: Operators = { "&&": (a, b) => Number(a !== 0 && b !== 0) };

/** `truth` is what a comparison gives when it holds. */
function equalities(truth: number): Operators {
  return { "==": (a, b) => (a === b ? truth : 0), "!=": (a, b) => (a !== b ? truth : 0) };
}

function orderings(truth: number): Operators {
  return {
    "<": (a, b) => (a < b ? truth : 0),
    ">": (a, b) => (a > b ? truth : 0),
    "<=": (a, b) => (a <= b ? truth : 0),
    ">=": (a, b) => (a >= b ? truth : 0),
  };
}

export const C_PRECEDENCE: readonly Operators[] = [
  EITHER,
  BOTH,
  OR,
  XOR,
  AND,
  equalities(1),
  orderings(1),
  SHIFTS,
  SUMS,
  PRODUCTS,
];

/** In GNU `as`, `1 + 2 << 3` is 17, `1 + 3 & 2` is 3 and `1 < 2` is -1. */
export const GNU_PRECEDENCE: readonly Operators[] = [
  EITHER,
  BOTH,
  { ...equalities(-1), ...orderings(-1) },
  SUMS,
  { ...OR, ...XOR, ...AND },
  { ...PRODUCTS, ...SHIFTS },
];

/** A sign is an operator whose left side is 0. */
const SIGNS: Operators = { "-": (_, b) => 0 - b, "+": (_, b) => b, "~": (_, b) => ~b, "!": (_, b) => Number(b === 0) };

const MAX_NESTING = 64;
const MAX_MAGNITUDE = 0x7fffffff;

function checkMagnitude(value: number, token: Token): number {
  if (Number.isInteger(value) && Math.abs(value) <= MAX_MAGNITUDE) return value;
  return fail(token, `${quote(token.text)} gives a number that does not fit in 32 bits`);
}

function numberOf(token: Token, { octal }: Arithmetic): number {
  const digits = token.text.replace(/^\$/, "0x").replace(/u?l{0,2}$/i, "");
  const text = octal ? digits.replace(/^0(?=\d)/, "0o") : digits;
  if (/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text)) return checkMagnitude(Number(text), token);
  return fail(token, `${quote(token.text)} is not a whole number such as 48, 0x30 or 0b110000`);
}

export function parseExpression(tokens: Cursor, arithmetic: Arithmetic): Expression {
  const { precedence } = arithmetic;
  const steps: Step[] = [];

  function parseTerm(nesting: number): void {
    const token = tokens.current;
    if (nesting > MAX_NESTING) fail(token, `the expression nests more than ${MAX_NESTING} deep`);
    if (token.kind === "number" || token.kind === "name") {
      steps.push(token.kind === "number" ? numberOf(token, arithmetic) : token);
      refuseMacroCall(tokens.take(), tokens.current);
    } else if (token.text in SIGNS) {
      tokens.take();
      steps.push(0);
      parseTerm(nesting + 1);
      steps.push({ token, apply: SIGNS[token.text] });
    } else if (tokens.accept("(")) {
      parseLevel(0, nesting + 1);
      if (!tokens.accept(")")) tokens.unexpected('")"');
    } else {
      tokens.unexpected("a number or a name");
    }
  }

  function parseLevel(level: number, nesting: number): void {
    if (level === precedence.length) {
      parseTerm(nesting);
      return;
    }
    parseLevel(level + 1, nesting);
    while (tokens.current.kind === "symbol" && tokens.current.text in precedence[level]) {
      const token = tokens.take();
      parseLevel(level + 1, nesting);
      steps.push({ token, apply: precedence[level][token.text] });
    }
  }

  const start = tokens.current;
  parseLevel(0, 0);
  return { start, steps };
}

/** A call that the preprocessor has left standing names no macro. */
export function refuseMacroCall(name: Token, next: Token | undefined): void {
  if (name.kind === "name" && opensAfter(name, next)) fail(name, `the macro ${quote(name.text)} is not defined`);
}

/** An operand that the text implies. A fault in it is reported at `start`. */
export function constant(start: Token, value: number): Expression {
  return { start, steps: [value] };
}

export function isName(step: Step): step is Token {
  return typeof step === "object" && "text" in step;
}

export function namesIn({ steps }: Expression): Token[] {
  return steps.filter(isName);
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
