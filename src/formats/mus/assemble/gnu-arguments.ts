// The parameters and arguments of `.macro` and `.irp`. Unlike the C preprocessor's, they are plain text.

import { plural, quote } from "../../../../common/text.js";
import { fail, type Token, textOf } from "./tokens.js";

export interface Parameter {
  readonly name: string;
  readonly defaultValue: string;
  /** `req` must be given, and `vararg` takes the rest of the line. */
  readonly qualifier?: string;
}

const isWord = ({ kind }: Token): boolean => kind === "name" || kind === "number" || kind === "string";

/** Commas separate arguments, and so does a space between two words that are in no brackets. */
export function splitArguments(tokens: readonly Token[]): Token[][] {
  const list: Token[][] = tokens.length > 0 ? [[]] : [];
  let nesting = 0;
  for (const token of tokens) {
    const argument = list[list.length - 1];
    const last = argument.at(-1);
    if (token.text === ",") list.push([]);
    else if (nesting === 0 && token.afterSpace && last && isWord(last) && isWord(token)) list.push([token]);
    else argument.push(token);
    nesting += Number(token.text === "(") - Number(token.text === ")");
  }
  return list;
}

/** Quotes only hold an argument together. */
export function argumentText(argument: readonly Token[]): string {
  return argument.length === 1 && argument[0].kind === "string" ? argument[0].text.slice(1, -1) : textOf(argument);
}

/** Reads `name`, `name=default`, `name:req` or `name:vararg`. */
export function parseParameter(tokens: readonly Token[], directive: Token): Parameter {
  const [name = directive] = tokens;
  const qualifier = tokens[1]?.text === ":" ? tokens[2]?.text : undefined;
  const [equals, ...value] = tokens.slice(qualifier ? 3 : 1);
  const isValid =
    tokens[0]?.kind === "name" && /^(req|vararg)?$/.test(qualifier ?? "") && (equals?.text ?? "=") === "=";
  if (!isValid) fail(name, "expected a parameter, such as key, key=39, key:req or keys:vararg");
  return { name: name.text, defaultValue: argumentText(value), qualifier };
}

/** The text of each parameter in a call. Arguments are given in order, or as `name=value`. */
export function bindArguments(
  call: Token,
  parameters: readonly Parameter[],
  tokens: readonly Token[],
): Map<string, string> {
  const given = new Map(parameters.map(({ name }) => [name, ""]));
  const list = splitArguments(tokens);
  for (const [index, argument] of list.entries()) {
    const [first, equals, ...value] = argument;
    const parameter = parameters[index];
    if (equals?.text === "=") {
      if (!given.has(first.text)) fail(first, `${quote(call.text)} has no parameter ${quote(first.text)}`);
      given.set(first.text, argumentText(value));
    } else if (parameter?.qualifier === "vararg") {
      given.set(parameter.name, list.slice(index).map(textOf).join(","));
      break;
    } else if (parameter) {
      given.set(parameter.name, argumentText(argument));
    } else if (first) {
      fail(first, `${quote(call.text)} takes ${plural(parameters.length, "argument")}, not ${list.length}`);
    }
  }
  for (const { name, defaultValue, qualifier } of parameters) {
    if (given.get(name)) continue;
    if (qualifier === "req") fail(call, `${quote(call.text)} needs a value for ${quote(name)}`);
    given.set(name, defaultValue);
  }
  return given;
}
