import { quote } from "../../../../common/text.js";
import { keyOfName } from "../names.js";
import { type Expression, evaluate, HERE, namesIn } from "./expression.js";
import { fail, type Token } from "./tokens.js";

interface Definition {
  readonly token: Token;
  /** Absent for a label. */
  readonly expression?: Expression;
  /** Where it stands in the sequence, once the assembler has come that far. */
  offset?: number;
  value?: number;
}

const MAX_CHAIN = 200;

/**
 * The labels and constants of a text. Each can be used before its definition. A constant can be set again, and then a
 * use means the nearest definition above it, or else the first.
 */
export class Symbols {
  private readonly first = new Map<string, Definition>();
  private readonly latest = new Map<string, Definition>();
  /** By the token that makes the definition, and by each use that does not mean the first. */
  private readonly meant = new Map<Token, Definition>();
  private readonly beingEvaluated = new Set<Definition>();

  /** `builtin` gives the value of a name that the text does not define. */
  constructor(
    private readonly caseSensitive: boolean,
    private readonly builtin: (name: string) => number | undefined,
  ) {}

  /** Expressions and definitions must be given in the order of the text. */
  use(expression: Expression): void {
    if (this.latest.size === 0) return;
    for (const name of namesIn(expression)) {
      const definition = this.latest.get(this.keyOf(name));
      if (definition) this.meant.set(name, definition);
    }
  }

  define(token: Token, expression?: Expression): void {
    if (token.text === HERE) fail(token, `"${HERE}" is the current offset, and cannot be defined`);
    const earlier = this.first.get(this.keyOf(token));
    if (earlier && !(earlier.expression && expression)) {
      fail(token, `${quote(token.text)} is already defined on line ${earlier.token.line}`);
    }
    if (expression) this.use(expression);
    const definition = { token, expression };
    (earlier ? this.latest : this.first).set(this.keyOf(token), definition);
    this.meant.set(token, definition);
  }

  place(token: Token, offset: number): void {
    const definition = this.find(token) as Definition;
    definition.offset = offset;
    // A counter that is stepped a thousand times is worked out as it goes, or it would be one long chain.
    const { expression } = definition;
    if (expression && namesIn(expression).every((name) => this.find(name)?.value !== undefined)) {
      this.constantValue(token, definition, expression);
    }
  }

  isDefined(name: Token): boolean {
    return this.first.has(this.keyOf(name));
  }

  isKnown(name: Token): boolean {
    return name.text === HERE || this.isDefined(name) || this.builtin(name.text) !== undefined;
  }

  /** In the place of a key, a note's name means the note even if a label is called the same. */
  valueOf(expression: Expression, here: number | undefined, isKey = false): number {
    return evaluate(expression, (name) => {
      if (name.text === HERE) return here ?? failUnplaced(name);
      const definition = this.find(name);
      if (!definition) return this.builtin(name.text) ?? fail(name, `${quote(name.text)} is not defined`);
      if (definition.expression) return this.constantValue(name, definition, definition.expression);
      return (isKey ? keyOfName(name.text) : undefined) ?? definition.offset ?? failUnplaced(name);
    });
  }

  /** In the order of the text, which is also that of their offsets. */
  labels(): { name: string; offset: number }[] {
    const labels = [...this.first.values()].filter(({ expression }) => !expression);
    return labels.map(({ token, offset = 0 }) => ({ name: token.text, offset }));
  }

  private keyOf({ text }: Token): string {
    return this.caseSensitive ? text : text.toLowerCase();
  }

  private find(name: Token): Definition | undefined {
    return this.meant.get(name) ?? this.first.get(this.keyOf(name));
  }

  private constantValue(name: Token, definition: Definition, expression: Expression): number {
    const { beingEvaluated } = this;
    if (definition.value !== undefined) return definition.value;
    if (beingEvaluated.has(definition)) fail(name, `${quote(name.text)} is defined in terms of itself`);
    if (beingEvaluated.size === MAX_CHAIN) fail(name, `more than ${MAX_CHAIN} constants depend on one another here`);
    beingEvaluated.add(definition);
    definition.value = this.valueOf(expression, definition.offset);
    beingEvaluated.delete(definition);
    return definition.value;
  }
}

function failUnplaced(name: Token): never {
  return fail(name, `a size depends on ${quote(name.text)}, whose offset is only known further down`);
}
