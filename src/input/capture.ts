import { InputError } from "../../common/errors.js";
import type { ReadCaptureFile } from "../../harness/capture/capture.js";
import { readCapture } from "../../harness/capture/read-inputs.js";
import type { Source } from "./source.js";

/** A capture is a folder of files, so it stands outside the table of formats. */
export function captureSource(name: string, read: ReadCaptureFile): Extract<Source, { kind: "capture" }> {
  const capture = readCapture(read);
  if (capture.kind === "driver") return { kind: "capture", name, capture };
  throw new InputError("it is a capture of single RSP tasks, which has nothing to play");
}
