import { InputError } from "../../../../common/errors.js";
import { oneLine, quote } from "../../../../common/text.js";

/** Both count from 1. */
interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Token extends Position {
  /** Each line closes with an `end`. */
  readonly kind: "name" | "number" | "symbol" | "end";
  readonly text: string;
}

export interface Include extends Position {
  readonly text: string;
}

export function located({ line, column }: Position, message: string): string {
  return `line ${line}, column ${column}: ${message}`;
}

export function fail(position: Position, message: string): never {
  throw new InputError(located(position, message));
}

export const PREPROCESS = "run the C preprocessor on the text first";

/** Fails if `next` is a bracket that touches `name`, as in C's call of a macro. */
export function refuseMacroCall(name: Token, next: Token | undefined): void {
  if (name.kind === "name" && next?.text === "(" && next.column === name.column + name.text.length) {
    fail(name, `${quote(name.text)} is used as a macro, and there are none: ${PREPROCESS}`);
  }
}

export function describe({ kind, text }: Token): string {
  return kind === "end" ? "the end of the line" : quote(text);
}

/** More than the disassembly of the largest sequence has. */
const MAX_TOKENS = 1_500_000;

/** `#` begins a comment unless one of the C preprocessor's words follows. */
const PATTERNS = [
  ["include", /#include[^\S\n]*["<][^\n]*/y],
  [
    "name",
    /#(?:define|undef|ifn?def|if|elif|else|endif)\b|(?:pitch_)?[a-g]#\d+|[a-z_.\u00c0-\u1fff\u3040-\ud7ff][\w.$\u00c0-\u1fff\u3040-\ud7ff]*/iy,
  ],
  ["blank", /[^\S\n]+|\u200b|(?:;|#|\/\/)[^\n]*/y],
  ["number", /[\d$][\w.]*/y],
  ["comment", /\/\*/y],
  ["symbol", /<<|>>|[-+*/%&|^~(),:=\u2212]/y],
  ["end", /\n/y],
] as const;

const MINUS_SIGN = "\u2212";

/** Reads a text one token at a time. */
export class Tokens {
  /** The next token. At the end of the text it stays an `end`. */
  current: Token;
  /** The `#include` lines so far, which are skipped. */
  readonly includes: Include[] = [];
  private offset = 0;
  private line = 1;
  private lineStart = 0;
  private count = 0;

  constructor(private readonly text: string) {
    this.current = this.read();
  }

  get isExhausted(): boolean {
    return this.current.text === "";
  }

  take(): Token {
    const token = this.current;
    if (token.kind !== "end" && ++this.count > MAX_TOKENS) fail(token, `the text has more than ${MAX_TOKENS} words`);
    this.current = this.read();
    return token;
  }

  /** Takes the next token if it is this symbol. */
  accept(symbol: string): boolean {
    const matches = this.current.text === symbol;
    if (matches) this.take();
    return matches;
  }

  expect(kind: Token["kind"], wanted: string): Token {
    if (this.current.kind !== kind) fail(this.current, `expected ${wanted}, but found ${describe(this.current)}`);
    return this.take();
  }

  private read(): Token {
    for (;;) {
      const { line } = this;
      const column = this.offset - this.lineStart + 1;
      if (this.offset === this.text.length) return { kind: "end", text: "", line, column };
      const [kind, text] = this.match({ line, column });
      if (kind === "comment") this.skipComment({ line, column });
      else if (kind === "end") this.startLine(this.offset + 1);
      else this.offset += text.length;
      if (kind === "include") this.includes.push({ text, line, column });
      else if (kind !== "comment" && kind !== "blank")
        return { kind, text: text === MINUS_SIGN ? "-" : text, line, column };
    }
  }

  private match(position: Position): [(typeof PATTERNS)[number][0], string] {
    const { text, offset } = this;
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = offset;
      if (pattern.test(text)) return [kind, text.slice(offset, pattern.lastIndex)];
    }
    const code = text.codePointAt(offset) ?? 0;
    const number = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    const shown = oneLine(String.fromCodePoint(code));
    return fail(position, `unexpected character ${shown ? `"${shown}" (${number})` : number}`);
  }

  private skipComment(position: Position): void {
    const close = this.text.indexOf("*/", this.offset + 2);
    if (close < 0) fail(position, "this comment is never closed with */");
    for (let at = this.offset; at < close; at++) {
      if (this.text[at] === "\n") this.startLine(at + 1);
    }
    this.offset = close + 2;
  }

  private startLine(offset: number): void {
    this.line++;
    this.offset = this.lineStart = offset;
  }
}
