// As much of the C preprocessor as scripts use: headers, macros and conditions.

import { InputError } from "../../../../common/errors.js";
import { quote } from "../../../../common/text.js";
import { decodeText } from "../../text.js";
import { C_PRECEDENCE, evaluate, HERE, namesIn, parseExpression } from "./expression.js";
import { Macros } from "./macros.js";
import type { Notation } from "./notation.js";
import { Cursor, fail, located, opensAfter, type Token, tokenize } from "./tokens.js";

/** Gives the header at a relative path with `/` in it, or undefined if there is none. */
export type ReadHeader = (path: string) => Uint8Array | string | undefined;

/** What the text can use without the user's help. */
export interface Environment {
  readHeader: ReadHeader;
  /** Text that is read first. */
  prelude: string;
  /** Whether a header's contents are built in, so that it need not be found. */
  isOptional(name: string): boolean;
  /** For a name in `#if` that is no macro. */
  constant(name: string): number | undefined;
}

interface Condition {
  readonly directive: Token;
  /** Whether the lines that follow count. */
  holds: boolean;
  /** Whether no later branch can hold. */
  settled: boolean;
  inElse: boolean;
}

/** Both are more than the disassembly of the largest sequence takes. */
export const MAX_CHARACTERS = 32 * 1024 * 1024;
const MAX_TOKENS = 1_500_000;
const MAX_HEADERS = 1000;
const MAX_HEADER_DEPTH = 32;

/** Turns a text into lines of tokens, each closed by an `end`. */
export class Preprocessor {
  readonly lines: Token[][] = [];
  /** The names in every `#include`, in order. */
  readonly included: string[] = [];
  /** The first header that was not found. */
  missing?: { directive: Token; name: string };
  private readonly macros = new Macros((count, at) => this.spend(count, at));
  /** The macros, and the constants that `#define` makes where the notation has it so. */
  private readonly defined = new Macros((count, at) => this.spend(count, at));
  private readonly readOnce = new Set<string | undefined>();
  /** Whether a header that is missed could change the bytes without leaving a name undefined. */
  private isProgrammed = false;
  private tokenCount = 0;
  private characterCount = 0;

  constructor(
    text: string,
    private readonly notation: Notation,
    private readonly environment: Environment,
  ) {
    this.read(environment.prelude, "-D", 0);
    this.isProgrammed = false;
    this.read(text, undefined, 0);
  }

  private spend(count: number, at: Token): void {
    this.tokenCount += count;
    if (this.tokenCount > MAX_TOKENS)
      fail(at, `the text has more than ${MAX_TOKENS} words, with its headers and macros`);
  }

  private read(text: string, file: string | undefined, depth: number): void {
    const conditions: Condition[] = [];
    let line: Token[] = [];
    for (const token of tokenize(text.replace(/\r\n?/g, "\n"), this.notation.patterns, file)) {
      if (token.text !== "\n") {
        this.spend(1, token);
        line.push(token);
      } else if (line.length > 0) {
        if (line[0].kind === "directive") this.obey(line, token, conditions, depth);
        else if (conditions.at(-1)?.holds ?? true) this.emit(line, token);
        line = [];
      }
    }
    if (conditions.length > 0) fail(conditions[0].directive, "this condition is never closed with #endif");
  }

  private emit(line: Token[], end: Token): void {
    let statement: Token[] = [];
    for (const token of [...uncommented(this.macros.expand(uncommented(line))), end]) {
      statement.push(token);
      if (token.kind !== "end") continue;
      if (statement.length > 1) this.lines.push(statement);
      statement = [];
    }
  }

  private obey([directive, ...rest]: Token[], end: Token, conditions: Condition[], depth: number): void {
    const word = directive.text.replace(/^#\s*([a-z]+).*/i, "$1").toLowerCase();
    const name = (): Token => new Cursor([...rest, end]).expect("name", "the name of a macro");
    const isActive = conditions.at(-1)?.holds ?? true;
    if (word.startsWith("if")) {
      const test = (): boolean =>
        word === "if" ? this.test(rest, end) : this.isDefined(name()) === (word === "ifdef");
      const holds = isActive && test();
      conditions.push({ directive, holds, settled: holds || !isActive, inElse: false });
      this.noteProgramming();
    } else if (word === "elif" || word === "else" || word === "endif") {
      const condition = conditions.pop() ?? fail(directive, `#${word} has no #if before it`);
      if (word === "endif") return;
      if (condition.inElse) fail(directive, `#${word} comes after #else`);
      const holds = !condition.settled && (word === "else" || this.test(rest, end));
      conditions.push({ ...condition, holds, settled: condition.settled || holds, inElse: word === "else" });
    } else if (isActive) {
      if (word === "include") this.include(directive, depth);
      if (word === "define") this.define(directive, name(), rest.slice(1), end);
      if (word === "undef") for (const table of [this.macros, this.defined]) table.undefine(name().text);
      if (word === "error")
        fail(directive, `#error ${quote(rest.map(({ text }) => text.replaceAll('"', "")).join(" "))}`);
      if (word === "pragma" && rest[0]?.text === "once") this.readOnce.add(directive.file);
    }
  }

  private define(directive: Token, name: Token, body: Token[], end: Token): void {
    const hasParameters = opensAfter(name, body[0]);
    if (hasParameters) this.noteProgramming();
    this.defined.define(name, body);
    if (this.notation.definesConstants && !hasParameters && this.isConstant(body, end)) {
      this.macros.undefine(name.text);
      this.emit(
        [{ ...directive, kind: "name", text: ".set" }, name, { ...name, kind: "symbol", text: "," }, ...body],
        end,
      );
    } else {
      this.macros.define(name, body);
    }
  }

  private isConstant(body: Token[], end: Token): boolean {
    const tokens = new Cursor([...this.macros.expand(body), end]);
    try {
      const names = namesIn(parseExpression(tokens, this.notation.arithmetic));
      return tokens.atEnd() && names.every(({ text }) => text !== HERE);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private isDefined({ text }: Token): boolean {
    return this.defined.has(text) || this.environment.constant(text) !== undefined;
  }

  private test(line: Token[], end: Token): boolean {
    const written = new Cursor([...line, end]);
    const resolved: Token[] = [];
    while (!written.atEnd()) {
      const token = written.take();
      if (token.text !== "defined") resolved.push(token);
      else {
        const bracketed = written.accept("(");
        const isDefined = this.isDefined(written.expect("name", "the name of a macro"));
        if (bracketed && !written.accept(")")) written.unexpected('")"');
        resolved.push({ ...token, kind: "number", text: isDefined ? "1" : "0" });
      }
    }
    const tokens = new Cursor([...this.defined.expand(resolved), end]);
    const expression = parseExpression(tokens, { ...this.notation.arithmetic, precedence: C_PRECEDENCE });
    tokens.expect("end", "the end of the line");
    return evaluate(expression, ({ text }) => this.environment.constant(text) ?? 0) !== 0;
  }

  /** A header is looked for beside the one that names it, and then by its name alone. */
  private include(directive: Token, depth: number): void {
    const name = directive.text
      .replace(/^#\s*include\s*["<]?|[">]$/gi, "")
      .trim()
      .replaceAll("\\", "/");
    if (this.included.push(name) > MAX_HEADERS) fail(directive, `more than ${MAX_HEADERS} headers are included`);
    if (depth === MAX_HEADER_DEPTH) fail(directive, `headers include one another more than ${MAX_HEADER_DEPTH} deep`);
    for (const path of new Set([(directive.file ?? "").replace(/[^/]*$/, "") + name, name])) {
      const header = this.readOnce.has(path) ? "" : this.environment.readHeader(path);
      if (header === undefined) continue;
      this.characterCount += header.length;
      if (this.characterCount > MAX_CHARACTERS) fail(directive, `the headers have more than ${MAX_CHARACTERS} bytes`);
      this.read(typeof header === "string" ? header : decodeText(header), path, depth + 1);
      return;
    }
    if (!this.environment.isOptional(name)) this.missing ??= { directive, name };
    if (this.isProgrammed) this.noteProgramming();
  }

  private noteProgramming(): void {
    this.isProgrammed = true;
    if (this.missing) throw new InputError(describeMissing(this.missing));
  }
}

export function describeMissing({ directive, name }: { directive: Token; name: string }): string {
  return located(
    directive,
    `the header ${quote(name)} is not found: name its folder with -I, or give the library "headers"`,
  );
}

/** For GNU `as`, which sees the line after the preprocessor, a comment begins at `#`. */
function uncommented(line: Token[]): Token[] {
  const start = line.findIndex(({ kind, text }) => kind === "directive" || text === "#" || text === "##");
  return start < 0 ? line : line.slice(0, start);
}
