import { quote } from "../../../../common/text.js";
import { builtinValue, keyOfName } from "../names.js";
import { type Expression, evaluate, HERE } from "./expression.js";
import { fail, type Include, PREPROCESS, type Token } from "./tokens.js";

interface Definition {
  readonly token: Token;
  /** Absent for a label. */
  readonly expression?: Expression;
  /** Where it stands in the sequence, once the assembler has come that far. */
  offset?: number;
  value?: number;
}

const MAX_CHAIN = 200;

/** The labels and constants of a text, in any letter case. Each can be used before its definition. */
export class Symbols {
  private readonly definitions = new Map<string, Definition>();
  private readonly beingEvaluated = new Set<Definition>();

  /** `unread` is a header that may have defined more. */
  constructor(private readonly unread?: Include) {}

  define(token: Token, expression?: Expression): void {
    if (token.text === HERE) fail(token, `"${HERE}" is the current offset, and cannot be defined`);
    const earlier = this.find(token);
    if (earlier) fail(token, `${quote(token.text)} is already defined on line ${earlier.token.line}`);
    this.definitions.set(token.text.toLowerCase(), { token, expression });
  }

  place(token: Token, offset: number): void {
    const definition = this.find(token);
    if (definition) definition.offset = offset;
  }

  /** In the place of a key, a note's name means the note even if a label is called the same. */
  valueOf(expression: Expression, here: number | undefined, isKey = false): number {
    return evaluate(expression, (name) => {
      if (name.text === HERE) return here ?? failUnplaced(name);
      const definition = this.find(name);
      if (!definition) return builtinValue(name.text) ?? this.failUndefined(name);
      if (definition.expression) return this.constantValue(name, definition, definition.expression);
      return (isKey ? keyOfName(name.text) : undefined) ?? definition.offset ?? failUnplaced(name);
    });
  }

  private failUndefined(name: Token): never {
    const advice = this.unread ? `, and the #include on line ${this.unread.line} is not read: ${PREPROCESS}` : "";
    return fail(name, `${quote(name.text)} is not defined${advice}`);
  }

  private find({ text }: Token): Definition | undefined {
    return this.definitions.get(text.toLowerCase());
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
