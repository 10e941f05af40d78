import { mkdirSync, readdirSync, rmdirSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import type { ByteSink } from "../../common/sink.js";
import { onInterrupt } from "../pool/job.js";
import { withFile } from "./errors.js";
import type { InputFiles } from "./input-files.js";
import { isStream, OutputClosed, OutputFile } from "./output-file.js";

export interface Outputs {
  /** Pass the path through `InputFiles.checkOutput` first. */
  file(path: string): ByteSink & Pick<OutputFile, "flush">;
  /** For a set of files too many to hold open. */
  whole(path: string, bytes: Uint8Array): void;
  /** Makes a folder that no other job writes to. If the work fails, a new one is removed again. */
  folder(path: string): void;
}

/**
 * Writes a set of files whole or not at all: they take their names only once `write` has succeeded.
 * Long work inside it has to let the event loop turn, as `JobContext.follow` does, for Ctrl-C to be seen.
 * Gives undefined if the reader of a pipe left early.
 */
export async function writeOutputs<Result>(
  write: (outputs: Outputs) => Result | Promise<Result>,
): Promise<Result | undefined> {
  const files: OutputFile[] = [];
  const newFolders: string[] = [];
  const cleanUp = (): void => {
    for (const file of files) file.discard();
    for (const folder of newFolders.splice(0).reverse()) if (readdirSync(folder).length === 0) rmdirSync(folder);
  };
  let release: (() => void) | undefined;
  const open = (path: string): OutputFile => {
    // A pipe leaves nothing behind, and can block so that no handler would get to run.
    if (!isStream(path)) release ??= onInterrupt(cleanUp);
    const file = new OutputFile(path);
    files.push(file);
    return file;
  };
  const outputs: Outputs = {
    file: open,
    whole(path: string, bytes: Uint8Array): void {
      const file = open(path);
      file.append(bytes);
      file.close();
    },
    folder(path: string): void {
      if (makeFolder(path)) newFolders.push(path);
    },
  };
  try {
    const result = await write(outputs);
    for (const file of files) file.close();
    await setImmediate();
    for (const file of files) file.commit();
    return result;
  } catch (error) {
    if (error instanceof OutputClosed) return undefined;
    throw error;
  } finally {
    cleanUp();
    release?.();
  }
}

/** Writes one file whole or not at all, and never over an input. */
export async function writeOutput(path: string, bytes: Uint8Array, inputs: InputFiles): Promise<void> {
  await writeOutputs((outputs) => outputs.whole(inputs.checkOutput(path), bytes));
}

/** True if it was not there before. */
export function makeFolder(path: string): boolean {
  return withFile("write", path, () => mkdirSync(path, { recursive: true })) !== undefined;
}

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
