import { InputError } from "../../../common/errors.js";
import { oneLine } from "../../../common/text.js";

/** Parses YAML, and so JSON with trailing commas too. Mappings become `Map`s. `what` names the file in messages. */
export async function parseYaml(source: string, what: string): Promise<unknown> {
  const { parse } = await import("yaml");
  try {
    // YAML takes neither tabs for indents, nor the no-break spaces that come with text copied from a web page.
    const indented = source.replaceAll("\u00a0", " ").replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length));
    return parse(indented, { mapAsMap: true, logLevel: "error", uniqueKeys: false });
  } catch (error) {
    // Besides its own errors, the library throws plain ones for runaway aliases and nesting.
    const reason = error instanceof Error ? error.message.split("\n")[0].replace(/:$/, "") : String(error);
    const plain = reason.replace(/Maximum call stack size exceeded|too much recursion/, "it is nested too deeply");
    throw new InputError(`Its ${what} cannot be read: ${oneLine(plain)}`);
  }
}

/** The value under a key, in any case and with spaces, dashes or underscores between its words. */
export function field(mapping: unknown, key: string): unknown {
  if (!(mapping instanceof Map)) return undefined;
  const words = (name: unknown): string => scalarText(name).toLowerCase().replace(/[_-]/g, " ");
  return [...mapping].findLast(([name]) => words(name) === key)?.[1] ?? undefined;
}

/** Empty for anything but a string, number or boolean. */
export function scalarText(value: unknown): string {
  return value === undefined || typeof value === "object" ? "" : oneLine(String(value));
}
