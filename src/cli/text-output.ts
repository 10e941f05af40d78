import { setImmediate } from "node:timers/promises";
import type { InputFiles } from "./input-files.js";
import { writeOutputs } from "./output.js";

const BATCH_CHARACTERS = 32 * 1024;

/**
 * Writes text as `produce` makes it, in constant memory: a slow reader holds the work up, and one that leaves ends it,
 * which gives undefined. At each of its steps the text so far is passed on, and Ctrl-C is seen.
 */
export function streamText<Result>(
  path: string,
  inputs: InputFiles,
  produce: (write: (text: string) => void) => Generator<unknown, Result, void>,
): Promise<Result | undefined> {
  return writeOutputs(async (outputs) => {
    const file = outputs.file(inputs.checkOutput(path));
    let batch = "";
    const flush = (): void => {
      file.append(Buffer.from(batch));
      file.flush();
      batch = "";
    };
    const steps = produce((text) => {
      batch += text;
      if (batch.length >= BATCH_CHARACTERS) flush();
    });
    for (;;) {
      const step = steps.next();
      flush();
      if (step.done) return step.value;
      await setImmediate();
    }
  });
}
