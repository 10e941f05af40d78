import { InputError } from "../../../../common/errors.js";
import { oneLine, quote } from "../../../../common/text.js";

/** Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
  /** The header, if it is not in the text itself. */
  readonly file?: string;
}

export interface Token extends Position {
  /** A `stray` character is only a fault once it is parsed, since headers also hold C. Each line closes with an `end`. */
  readonly kind: "name" | "number" | "string" | "symbol" | "directive" | "stray" | "end";
  readonly text: string;
  readonly afterSpace: boolean;
}

/** The tokens of one statement and its labels. The last is an `end`. */
export type Line = readonly Token[];

/** The first pattern that matches decides. Each must be sticky. */
export type Patterns = readonly (readonly [Token["kind"] | "blank", RegExp])[];

export function located({ line, column, file }: Position, message: string): string {
  return `${file === undefined ? "" : `${quote(file)}, `}line ${line}, column ${column}: ${message}`;
}

export function fail(position: Position, message: string): never {
  throw new InputError(located(position, message));
}

/** Whether `next` is a bracket with no space between it and `name`. */
export function opensAfter(name: Token, next: Token | undefined): boolean {
  return next?.text === "(" && next.line === name.line && next.column === name.column + name.text.length;
}

/** The text that the tokens were read from, with each gap as one space. */
export function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text, afterSpace }, index) => (afterSpace && index > 0 ? ` ${text}` : text)).join("");
}

const MINUS_SIGN = "\u2212";
const CONTINUATION = /\\[^\S\n]*\n/y;

function tokenAt(text: string, offset: number, patterns: Patterns): [Patterns[number][0], string] {
  if (text[offset] === "\n") return ["end", "\n"];
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = offset;
    if (pattern.test(text)) return [kind, text.slice(offset, pattern.lastIndex)];
  }
  CONTINUATION.lastIndex = offset;
  if (CONTINUATION.test(text)) return ["blank", text.slice(offset, CONTINUATION.lastIndex)];
  return text[offset] === MINUS_SIGN ? ["symbol", "-"] : ["stray", String.fromCodePoint(text.codePointAt(offset) ?? 0)];
}

function blockComment(text: string, offset: number, position: Position): ["blank", string] {
  const close = text.indexOf("*/", offset + 2);
  return close < 0 ? fail(position, "this comment is never closed with */") : ["blank", text.slice(offset, close + 2)];
}

/** The tokens of a text whose lines end in "\n". The last is always an `end`. */
export function* tokenize(text: string, patterns: Patterns, file?: string): Generator<Token> {
  let [line, lineStart, afterSpace] = [1, 0, false];
  for (let offset = 0; offset < text.length; ) {
    const column = offset - lineStart + 1;
    const [kind, found] = text.startsWith("/*", offset)
      ? blockComment(text, offset, { line, column, file })
      : tokenAt(text, offset, patterns);
    if (kind !== "blank") yield { kind, text: found, afterSpace, line, column, file };
    afterSpace = kind === "blank";
    for (let at = found.indexOf("\n"); at >= 0; at = found.indexOf("\n", at + 1)) {
      line++;
      lineStart = offset + at + 1;
    }
    offset += found.length;
  }
  yield { kind: "end", text: "\n", afterSpace, line, column: text.length - lineStart + 1, file };
}

/** Reads the tokens of one line. */
export class Cursor {
  private index = 0;

  constructor(private readonly tokens: Line) {}

  get current(): Token {
    return this.tokens[this.index];
  }

  atEnd(): boolean {
    return this.current.kind === "end";
  }

  take(): Token {
    return this.atEnd() ? this.current : this.tokens[this.index++];
  }

  /** Takes the next token if it is this symbol. */
  accept(symbol: string): boolean {
    const matches = this.current.text === symbol;
    if (matches) this.take();
    return matches;
  }

  expect(kind: Token["kind"], wanted: string): Token {
    return this.current.kind === kind ? this.take() : this.unexpected(wanted);
  }

  unexpected(wanted: string): never {
    const { kind, text } = this.current;
    if (kind !== "stray") {
      fail(this.current, `expected ${wanted}, but found ${kind === "end" ? "the end of the line" : quote(text)}`);
    }
    const number = `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
    return fail(this.current, `unexpected character ${oneLine(text) ? `"${text}" (${number})` : number}`);
  }
}
