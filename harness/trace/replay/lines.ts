import { InputError } from "../../../common/errors.js";

const LONGEST_LINE = 1 << 20;
/** Some Windows tools double the carriage return. */
const LINE_END = /\r{0,2}\n|\r/;

/**
 * The lines of a log that may be too large to hold. As with `split`, the last is empty if the log ends with a newline.
 * Only ASCII matters in a log, so UTF-16 and UTF-32 are read by dropping their zeros and their mark.
 */
export function* linesOf(chunks: Iterable<Uint8Array>): Generator<string, void> {
  const decoder = new TextDecoder();
  let rest = "";
  let unbrokenBytes = 0;
  for (const chunk of chunks) {
    const text = rest + decoder.decode(chunk, { stream: true }).replaceAll("\0", "");
    // A newline may yet follow these.
    const held = text.slice(-2).replace(/^.*[^\r]/s, "");
    const lines = text.slice(0, text.length - held.length).split(LINE_END);
    rest = lines.pop() + held;
    unbrokenBytes = lines.length > 0 ? 0 : unbrokenBytes + chunk.length;
    if (unbrokenBytes > LONGEST_LINE)
      throw new InputError(`not a trace: it has a line of over ${LONGEST_LINE >> 20} MiB`);
    yield* lines.map(trimmed);
  }
  yield* rest.split(LINE_END).map(trimmed);
}

function trimmed(line: string): string {
  return line.replace(/^[\s\ufffd]+/, "").trimEnd();
}
