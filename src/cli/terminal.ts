import { plainReason } from "./errors.js";

export const EXIT = { success: 0, finding: 1, badInput: 2 } as const;

/** Control characters, line separators, and bidirectional controls. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Text from a file or a file's name, made unable to move the cursor or fake a line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** One line of results, on standard output. */
export function say(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

/** What `say` escapes is escaped as JSON would have it, so the text stays valid. */
export function sayJson(data: object): void {
  for (const line of JSON.stringify(data, undefined, 2).split("\n")) say(line);
}

/** One line that is not a result, on standard error. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function warn(message: string): void {
  note(`warning: ${message}`);
}

/** Reports bad input. The command goes on, and ends with status 2. */
export function fail(message: string): void {
  note(`error: ${message}`);
  raiseExitStatus(EXIT.badInput);
}

/** The worst status of a run is the one that counts. */
export function raiseExitStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? EXIT.success), status);
}

/** A reader that leaves early, as `head` does, is no failure: the files that were asked for are still finished. */
export function tolerateClosedPipes(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") fail(`cannot write to standard output: ${plainReason(error)}`);
  });
}
