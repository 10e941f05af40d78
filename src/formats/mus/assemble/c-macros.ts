import { plural, quote } from "../../../../common/text.js";
import { fail, opensAfter, type Token } from "./tokens.js";

interface Macro {
  /** Absent if it is used without brackets. A last one of `...` takes all further arguments. */
  readonly parameters?: readonly string[];
  readonly body: readonly Token[];
}

/** A token, and the macros that it came out of. It cannot call those again. */
interface Expanded extends Token {
  readonly from?: readonly string[];
}

const MAX_DEPTH = 200;
const MAX_PASTED_LENGTH = 1000;
const REST = "...";

/** The macros of the C preprocessor, with `##` but without `#`, since a script has no use for strings. */
export class Macros {
  private readonly macros = new Map<string, Macro>();

  /** `spend` is told of the tokens that are made, and fails when there are too many. */
  constructor(private readonly spend: (count: number, at: Token) => void) {}

  has(name: string): boolean {
    return this.macros.has(name);
  }

  /** `rest` is what follows the name in `#define`. */
  define(name: Token, rest: readonly Token[]): void {
    if (!opensAfter(name, rest[0])) {
      this.macros.set(name.text, { body: rest });
      return;
    }
    const close = rest.findIndex(({ text }) => text === ")");
    if (close < 0) fail(rest[0], `the parameters of ${quote(name.text)} are never closed with ")"`);
    const parameters = rest.slice(1, close).flatMap(({ text }) => (text === "," ? [] : [text]));
    this.macros.set(name.text, { parameters, body: rest.slice(close + 1) });
  }

  undefine(name: string): void {
    this.macros.delete(name);
  }

  /** What comes out of a macro has the position of its call. */
  expand(tokens: readonly Expanded[], depth = 0): Expanded[] {
    const pending = tokens.toReversed();
    const result: Expanded[] = [];
    for (let token = pending.pop(); token; token = pending.pop()) {
      const macro = this.macros.get(token.text);
      if (!macro || token.from?.includes(token.text) || (macro.parameters && pending.at(-1)?.text !== "(")) {
        result.push(token);
        continue;
      }
      if (depth + (token.from?.length ?? 0) > MAX_DEPTH) fail(token, `macros nest more than ${MAX_DEPTH} deep here`);
      const given = macro.parameters ? takeArguments(token, macro.parameters, pending) : undefined;
      for (const made of this.substitute(token, macro, given, depth).reverse()) pending.push(made);
    }
    return result;
  }

  private substitute(call: Expanded, { body }: Macro, given: Arguments | undefined, depth: number): Expanded[] {
    const { line, column, file } = call;
    const from = [...(call.from ?? []), call.text];
    const result: Expanded[] = [];
    this.spend(body.length + from.length, call);
    body.forEach(({ kind, text, ...written }, index) => {
      const { afterSpace } = index === 0 ? call : written;
      if (text === "##") return;
      const [joinsLeft, joinsRight] = [body[index - 1]?.text === "##", body[index + 1]?.text === "##"];
      const argument = given?.get(text);
      this.spend(argument?.length ?? 0, call);
      const tokens = argument && (joinsLeft || joinsRight ? argument : this.expand(argument, depth + 1));
      // Each use is a token of its own, because a name that is `.set` again means something else at each.
      (tokens ?? [{ kind, text, afterSpace, line, column, file, from }]).forEach((token, at) => {
        const left = joinsLeft && at === 0 ? result.pop() : undefined;
        result.push(left ? pasted(left, token) : { ...token, afterSpace: at === 0 ? afterSpace : token.afterSpace });
      });
    });
    return result;
  }
}

type Arguments = ReadonlyMap<string, readonly Expanded[]>;

function pasted(left: Expanded, right: Token): Expanded {
  const text = left.text + right.text;
  if (text.length > MAX_PASTED_LENGTH) fail(left, `## makes a name of more than ${MAX_PASTED_LENGTH} characters`);
  return { ...left, text };
}

/** Takes a call's brackets and all between them off the top of `pending`. */
function takeArguments(call: Token, parameters: readonly string[], pending: Expanded[]): Arguments {
  const given: Expanded[][] = [[]];
  pending.pop();
  for (let nesting = 0; ; ) {
    const token = pending.pop() ?? fail(call, `the arguments of ${quote(call.text)} are not closed on this line`);
    if (token.text === "(") nesting++;
    if (token.text === ")" && nesting-- === 0) break;
    if (token.text === "," && nesting === 0 && parameters[given.length - 1] !== REST) given.push([]);
    else given[given.length - 1].push(token);
  }
  if (parameters[given.length] === REST) given.push([]);
  if (parameters.length === 0 && given[0].length === 0) given.shift();
  if (given.length !== parameters.length) {
    fail(call, `${quote(call.text)} takes ${plural(parameters.length, "argument")}, not ${given.length}`);
  }
  return new Map(parameters.map((name, index) => [name === REST ? "__VA_ARGS__" : name, given[index]]));
}
