// The directives of GNU `as` that decide which lines are assembled: macros, repeats, conditions and `.include`. They
// come after the C preprocessor, and see the labels and constants above them.

import { quote } from "../../../../common/text.js";
import type { Assembler } from "./assembler.js";
import { Conditions } from "./conditions.js";
import { parseExpression } from "./expression.js";
import { argumentText, bindArguments, type Parameter, parseParameter, splitArguments } from "./gnu-arguments.js";
import type { Notation } from "./notation.js";
import { NumberedLabels } from "./numbered-labels.js";
import { parseLine } from "./parse.js";
import type { Preprocessor } from "./preprocess.js";
import { Cursor, fail, type Line, located, type Position, type Token, textOf } from "./tokens.js";

interface Macro {
  readonly parameters: readonly Parameter[];
  readonly body: readonly Line[];
}

/** A line in its parts. */
interface Parts {
  readonly labels: Token[];
  readonly head: Token;
  /** The head in lower case, or "" if the line sets a constant. */
  readonly word: string;
  readonly operands: Token[];
  readonly end: Token;
}

/** As in GNU `as`. */
const MAX_DEPTH = 100;
const MAX_WARNINGS = 20;
const LONG_WORD = 64;

const REPEATS = [".rept", ".irp", ".irpc"];
/** The directives that open a block, by the one that closes it. */
const OPENERS = { ".endm": [".macro"], ".endr": REPEATS, ".popsection": [".pushsection"] };

const COMPARISONS: ReadonlyMap<string, (value: number) => boolean> = new Map([
  [".if", (value: number) => value !== 0],
  [".elseif", (value) => value !== 0],
  [".ifne", (value) => value !== 0],
  [".ifeq", (value) => value === 0],
  [".ifgt", (value) => value > 0],
  [".ifge", (value) => value >= 0],
  [".iflt", (value) => value < 0],
  [".ifle", (value) => value <= 0],
]);
const CONDITION = /^\.if(|eq|ne|[gl][te]|n?def|notdef|n?[bc]|(eq|ne)s)$/;

/** `\name` is an argument, `\@` counts the calls so far, and `\()` only ends a name. */
const REFERENCE = /\\(\(\)|@|[\p{L}\w.$]+)/gu;

function partsOf(line: Line): Parts {
  let start = 0;
  while (line[start + 1]?.text === ":") start += 2;
  const [head, operands] = [line[start], line.slice(start + 1, -1)];
  const word = operands[0]?.text === "=" ? "" : head.text.toLowerCase();
  return { labels: line.slice(0, start), head, word, operands, end: line[line.length - 1] };
}

/** Takes the lines up to the one that closes `directive`. */
function takeBlock(directive: Token, closer: keyof typeof OPENERS, lines: Iterator<Line>): Line[] {
  const body: Line[] = [];
  for (let nesting = 0; ; ) {
    const line: Line = lines.next().value ?? fail(directive, `this ${directive.text} is never closed with ${closer}`);
    const words = line.map(({ text }) => text.toLowerCase());
    if (OPENERS[closer].some((opener) => words.includes(opener))) nesting++;
    if (words.includes(closer) && nesting-- === 0) return [...body, line.toSpliced(words.indexOf(closer), 1)];
    body.push(line);
  }
}

/** Hands the assembler each statement that counts. */
export class Expander {
  readonly warnings = new Set<string>();
  private readonly macros = new Map<string, Macro>();
  private readonly numberedLabels = new NumberedLabels();
  private callCount = 0;

  constructor(
    private readonly source: Preprocessor,
    private readonly notation: Notation,
    private readonly assembler: Assembler,
  ) {}

  expand(): void {
    this.run(this.source.lines, 0);
    this.numberedLabels.checkAllFound();
  }

  /** Gives false if `.exitm` has cut the lines short. */
  private run(lines: readonly Line[], depth: number): boolean {
    const conditions = new Conditions(".");
    const remaining = lines.values();
    for (const line of remaining) {
      const parts = partsOf(line);
      const { labels, head, word, end } = parts;
      if (conditions.hold && labels.length > 0) this.assemble([...labels, end]);
      if (CONDITION.test(word)) conditions.begin(head, () => this.test(parts));
      else if (word === ".elseif") conditions.branch(head, () => this.test(parts));
      else if (word === ".else") conditions.branch(head);
      else if (word === ".endif") conditions.end(head);
      else if (conditions.hold && word === ".exitm" && depth > 0) return false;
      else if (conditions.hold) this.obey(parts, remaining, depth);
    }
    conditions.checkClosed();
    return true;
  }

  private obey(parts: Parts, remaining: Iterator<Line>, depth: number): void {
    const { head, word, operands, end } = parts;
    const runWithin = (lines: readonly Line[]): boolean => {
      if (depth === MAX_DEPTH) fail(head, `macros, repeats and .include nest more than ${MAX_DEPTH} deep here`);
      return this.run(lines, depth + 1);
    };
    const macro = this.macros.get(word);
    if (macro) {
      this.source.spend(macro.parameters.length, head);
      const values = bindArguments(head, macro.parameters, operands).set("@", `${this.callCount++}`);
      runWithin(this.substitute(macro.body, values, head));
    } else if (REPEATS.includes(word)) {
      const body = takeBlock(head, ".endr", remaining);
      for (const values of this.passesOf(parts)) if (!runWithin(this.substitute(body, values))) break;
    } else if (word === ".include") {
      const name = new Cursor([...operands, end]).expect("string", "the name of a file in quotes");
      runWithin(this.source.readIncluded(head, argumentText([name])));
    } else if (word === ".macro") {
      this.define(parts, takeBlock(head, ".endm", remaining));
    } else if (word === ".purgem") {
      this.macros.delete(textOf(operands).toLowerCase());
    } else if (word === ".pushsection") {
      // A font's header leaves a note for the build in a section of its own, which is no part of the sequence.
      takeBlock(head, ".popsection", remaining);
    } else if (word === ".error" || word === ".warning") {
      const message = `${word} ${quote(argumentText(operands))}`;
      if (word === ".error") fail(head, message);
      if (this.warnings.size < MAX_WARNINGS) this.warnings.add(located(head, message));
    } else if (word === ".endm" || word === ".endr" || word === ".exitm") {
      fail(head, `${word} has no ${word === ".endr" ? ".rept or .irp" : ".macro"} before it`);
    } else {
      this.assemble(head === end ? [end] : [head, ...operands, end]);
    }
  }

  private assemble(line: Line): void {
    for (const statement of parseLine(this.numberedLabels.rename(line), this.notation)) this.assembler.add(statement);
  }

  private define({ head, operands, end }: Parts, body: Line[]): void {
    const name = new Cursor([...operands, end]).expect("name", "the name of a macro");
    const key = name.text.toLowerCase();
    if (this.macros.has(key)) fail(name, `the macro ${quote(name.text)} is already defined`);
    const parameters = splitArguments(afterName(operands)).map((tokens) => parseParameter(tokens, head));
    this.macros.set(key, { parameters, body });
  }

  /** The arguments of each pass of a repeat. */
  private *passesOf(parts: Parts): Generator<Map<string, string>> {
    const { word, operands, end } = parts;
    if (word === ".rept") {
      const count = this.valueOf(parts);
      if (count < 0) fail(operands[0], `the count of .rept must be 0 or more, not ${count}`);
      for (let pass = 0; pass < count; pass++) yield new Map();
      return;
    }
    const name = new Cursor([...operands, end]).expect("name", "the name of a parameter");
    const list = splitArguments(afterName(operands)).map(argumentText);
    const values = word === ".irpc" ? [...list.join("")] : list;
    for (const value of values.length > 0 ? values : [""]) yield new Map([[name.text, value]]);
  }

  /** A copy of the body with its arguments in place. What comes out of a macro has the position of its call. */
  private substitute(body: readonly Line[], values: ReadonlyMap<string, string>, call?: Position): Line[] {
    const { source } = this;
    return body.flatMap((line) => {
      const place = call ?? line[0];
      source.spend(wordsIn(line), place);
      if (values.size === 0 || !line.some(({ text }) => text.includes("\\"))) {
        return [line.map((token) => movedTo(call ?? token, token))];
      }
      const text = textOf(line).replace(REFERENCE, (reference, name) => {
        const value = name === "()" ? "" : (values.get(name) ?? reference);
        source.spend(value.length, place);
        return value;
      });
      return source.split(text).map((made) => made.map((token) => movedTo(place, token)));
    });
  }

  private test(parts: Parts): boolean {
    const { word, operands, end } = parts;
    this.source.requireEveryHeader();
    const comparison = COMPARISONS.get(word);
    if (comparison) return comparison(this.valueOf(parts));
    const isNegated = word.startsWith(".ifn");
    if (word.endsWith("b")) return (operands.length === 0) !== isNegated;
    if (word.endsWith("def")) {
      return this.assembler.isDefined(new Cursor([...operands, end]).expect("name", "a name")) !== isNegated;
    }
    const comma = operands.findIndex(({ text }) => text === ",");
    if (comma < 0) fail(end, `${word} takes two texts with a comma between them`);
    return (textOf(operands.slice(0, comma)) === textOf(operands.slice(comma + 1))) !== isNegated;
  }

  private valueOf({ operands, end }: Parts): number {
    const tokens = new Cursor(this.numberedLabels.rename([...operands, end]));
    const expression = parseExpression(tokens, this.notation.arithmetic);
    tokens.expect("end", "the end of the line");
    return this.assembler.valueHere(expression);
  }
}

/** A very long word counts as several, since each copy of it has to be read again. */
function wordsIn(line: Line): number {
  return line.reduce((count, { text }) => count + Math.ceil(text.length / LONG_WORD), 0);
}

const afterName = (operands: readonly Token[]): Token[] => operands.slice(operands[1]?.text === "," ? 2 : 1);

/** Always a new token, because a name that is `.set` again means something else at each use. */
const movedTo = ({ line, column, file }: Position, token: Token): Token => ({ ...token, line, column, file });
