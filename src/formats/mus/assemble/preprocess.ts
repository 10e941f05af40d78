// As much of the C preprocessor as scripts use: headers, macros and conditions.

import { InputError } from "../../../../common/errors.js";
import { quote } from "../../../../common/text.js";
import { decodeText } from "../../text.js";
import { Macros } from "./c-macros.js";
import { Conditions } from "./conditions.js";
import { C_PRECEDENCE, evaluate, HERE, namesIn, parseExpression } from "./expression.js";
import type { Notation } from "./notation.js";
import { Cursor, fail, type Line, located, opensAfter, type Position, type Token, textOf, tokenize } from "./tokens.js";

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

/** Both are more than the disassembly of the largest sequence takes. */
export const MAX_CHARACTERS = 32 * 1024 * 1024;
const MAX_TOKENS = 1_500_000;
const MAX_HEADERS = 1000;
const MAX_HEADER_DEPTH = 32;

/** Turns a text into lines of tokens. */
export class Preprocessor {
  readonly lines: Line[] = [];
  /** The names in every `#include`, in order. */
  readonly included: string[] = [];
  /** The first header that was not found. */
  missing?: { directive: Token; name: string };
  private readonly macros = new Macros((count, at) => this.spend(count, at));
  /** The macros, and the constants that `#define` makes where the notation has it so. */
  private readonly defined = new Macros((count, at) => this.spend(count, at));
  private readonly readOnce = new Set<string | undefined>();
  /** Whether the text has conditions or macros with parameters. A missing header could then change its bytes unnoticed. */
  private needsEveryHeader = false;
  private tokenCount = 0;
  private characterCount = 0;

  constructor(
    text: string,
    private readonly notation: Notation,
    private readonly environment: Environment,
  ) {
    this.read(environment.prelude, "-D", 0);
    this.needsEveryHeader = false;
    this.read(text, undefined, 0);
  }

  /** Counts words against the limit, whichever kind of macro has made them. */
  spend(count: number, at: Position): void {
    this.tokenCount += count;
    if (this.tokenCount > MAX_TOKENS) {
      fail(at, `the text has more than ${MAX_TOKENS} words, with its headers and macros`);
    }
  }

  /** The lines of a text that only the assembler reads, so that `#` always begins a comment. */
  split(text: string, file?: string): Line[] {
    return [...this.linesOf(text, file)].flatMap(([line, end]) => statementsOf(line, end));
  }

  /** The lines of the file that an `.include` names. */
  readIncluded(directive: Token, name: string): Line[] {
    const header = this.findHeader(directive, name);
    if (!header) throw new InputError(describeMissing({ directive, name }));
    return this.split(header.text, header.path);
  }

  /** A header that was not found is an error from here on. */
  requireEveryHeader(): void {
    this.needsEveryHeader = true;
    if (this.missing) throw new InputError(describeMissing(this.missing));
  }

  /** Each line that has any tokens, and its line break. */
  private *linesOf(text: string, file: string | undefined): Generator<[Token[], Token]> {
    let line: Token[] = [];
    for (const token of tokenize(text.replace(/\r\n?/g, "\n"), this.notation.patterns, file)) {
      if (token.text !== "\n") {
        this.spend(1, token);
        line.push(token);
      } else if (line.length > 0) {
        yield [line, token];
        line = [];
      }
    }
  }

  private read(text: string, file: string | undefined, depth: number): void {
    const conditions = new Conditions("#");
    for (const [line, end] of this.linesOf(text, file)) {
      if (line[0].kind === "directive") this.obey(line, end, conditions, depth);
      else if (conditions.hold) this.emit(line, end);
    }
    conditions.checkClosed();
  }

  private emit(line: Token[], end: Token): void {
    for (const statement of statementsOf(this.macros.expand(uncommented(line)), end)) this.lines.push(statement);
  }

  private obey([directive, ...rest]: Token[], end: Token, conditions: Conditions, depth: number): void {
    const word = directive.text.replace(/^#\s*([a-z]+).*/i, "$1").toLowerCase();
    const name = (): Token => new Cursor([...rest, end]).expect("name", "the name of a macro");
    if (word.startsWith("if")) {
      conditions.begin(directive, () =>
        word === "if" ? this.test(rest, end) : this.isDefined(name()) === (word === "ifdef"),
      );
      this.requireEveryHeader();
    } else if (word === "elif" || word === "else") {
      conditions.branch(directive, word === "elif" ? () => this.test(rest, end) : undefined);
    } else if (word === "endif") {
      conditions.end(directive);
    } else if (conditions.hold) {
      if (word === "include") this.include(directive, depth);
      if (word === "define") this.define(directive, name(), rest.slice(1), end);
      if (word === "undef") for (const table of [this.macros, this.defined]) table.undefine(name().text);
      if (word === "error") fail(directive, `#error ${quote(textOf(rest).replaceAll('"', ""))}`);
      if (word === "pragma" && rest[0]?.text === "once") this.readOnce.add(directive.file);
    }
  }

  private define(directive: Token, name: Token, body: Token[], end: Token): void {
    const hasParameters = opensAfter(name, body[0]);
    if (hasParameters) this.requireEveryHeader();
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

  private include(directive: Token, depth: number): void {
    const name = directive.text
      .replace(/^#\s*include\s*["<]?|[">]$/gi, "")
      .trim()
      .replaceAll("\\", "/");
    if (depth === MAX_HEADER_DEPTH) fail(directive, `headers include one another more than ${MAX_HEADER_DEPTH} deep`);
    const header = this.findHeader(directive, name);
    if (header) this.read(header.text, header.path, depth + 1);
    else if (!this.environment.isOptional(name)) this.missing ??= { directive, name };
    if (this.needsEveryHeader) this.requireEveryHeader();
  }

  /** A header is looked for beside the one that names it, and then by its name alone. */
  private findHeader(directive: Token, name: string): { path: string; text: string } | undefined {
    if (this.included.push(name) > MAX_HEADERS) fail(directive, `more than ${MAX_HEADERS} headers are included`);
    for (const path of new Set([(directive.file ?? "").replace(/[^/]*$/, "") + name, name])) {
      const header = this.readOnce.has(path) ? "" : this.environment.readHeader(path);
      if (header === undefined) continue;
      this.characterCount += header.length;
      if (this.characterCount > MAX_CHARACTERS) fail(directive, `the headers have more than ${MAX_CHARACTERS} bytes`);
      return { path, text: typeof header === "string" ? header : decodeText(header) };
    }
    return undefined;
  }
}

export function describeMissing({ directive, name }: { directive: Token; name: string }): string {
  return located(
    directive,
    `the header ${quote(name)} is not found: name its folder with -I, or give the library "headers"`,
  );
}

/** Splits a line where the notation lets `;` end a statement. */
function statementsOf(line: Token[], end: Token): Line[] {
  const statements: Token[][] = [[]];
  for (const token of [...uncommented(line), end]) {
    statements[statements.length - 1].push(token);
    if (token.kind === "end") statements.push([]);
  }
  return statements.filter((statement) => statement.length > 1);
}

/** For GNU `as`, which sees the line after the preprocessor, a comment begins at `#`. */
function uncommented(line: Token[]): Token[] {
  const start = line.findIndex(({ kind, text }) => kind === "directive" || text === "#" || text === "##");
  return start < 0 ? line : line.slice(0, start);
}
