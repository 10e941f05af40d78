import { quote } from "../../../../common/text.js";
import { fail, type Line, type Token } from "./tokens.js";

/** The labels that a macro can define many times: `1b` is the nearest `1:` above, and `1f` the nearest below. */
export class NumberedLabels {
  private readonly counts = new Map<string, number>();
  /** By number, the first use that still waits for its label. */
  private readonly awaited = new Map<string, Token>();

  /** Gives each label, and each use of it, a name of its own. */
  rename(line: Line): Line {
    return line.map((token, index) => {
      const match = token.kind === "number" ? /^(\d+)([bf]?)$/.exec(token.text) : null;
      if (!match || (!match[2] && line[index + 1].text !== ":")) return token;
      const [, number, direction] = match;
      const above = this.counts.get(number) ?? 0;
      if (direction === "b" && above === 0) failUnfound(token, "above");
      if (direction === "f" && !this.awaited.has(number)) this.awaited.set(number, token);
      if (direction === "") {
        this.counts.set(number, above + 1);
        this.awaited.delete(number);
      }
      return { ...token, kind: "name", text: `${number}.${direction === "b" ? above : above + 1}` };
    });
  }

  checkAllFound(): void {
    for (const token of this.awaited.values()) failUnfound(token, "below");
  }
}

function failUnfound(token: Token, where: string): never {
  const label = quote(`${token.text.slice(0, -1)}:`);
  return fail(token, `${quote(token.text)} is not a whole number, and there is no label ${label} ${where} it`);
}
