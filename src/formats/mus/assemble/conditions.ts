import { fail, type Token } from "./tokens.js";

interface Condition {
  readonly directive: Token;
  /** Whether the lines that follow count. */
  holds: boolean;
  /** Whether no later branch can hold. */
  settled: boolean;
  inElse: boolean;
}

/** The conditions that are open in one file or macro. A test is run only if its branch could be taken. */
export class Conditions {
  private readonly open: Condition[] = [];

  /** The prefix is that of the directives, for messages. */
  constructor(private readonly prefix: "#" | ".") {}

  get hold(): boolean {
    return this.open.at(-1)?.holds ?? true;
  }

  begin(directive: Token, test: () => boolean): void {
    const holds = this.hold && test();
    this.open.push({ directive, holds, settled: holds || !this.hold, inElse: false });
  }

  /** With no test, this is the `else`. */
  branch(directive: Token, test?: () => boolean): void {
    const condition = this.innermost(directive);
    if (condition.inElse) fail(directive, `${directive.text} comes after ${this.prefix}else`);
    condition.holds = !condition.settled && (test?.() ?? true);
    condition.settled ||= condition.holds;
    condition.inElse = !test;
  }

  end(directive: Token): void {
    this.innermost(directive);
    this.open.pop();
  }

  checkClosed(): void {
    if (this.open.length > 0) fail(this.open[0].directive, `this condition is never closed with ${this.prefix}endif`);
  }

  private innermost(directive: Token): Condition {
    return this.open.at(-1) ?? fail(directive, `${directive.text} has no ${this.prefix}if before it`);
  }
}
