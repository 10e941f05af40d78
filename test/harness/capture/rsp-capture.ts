import { complete } from "../../../common/steps.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { recordCapture } from "../../../harness/capture/record.js";
import { memoryFiles } from "../../support/captures.js";

const inputs = {
  format: 1,
  kind: "rsp",
  microcode: "oot",
  memory: [{ address: 0x1000, path: "../memory.bin" }],
  listAddress: 0x3000,
  result: { address: 0x2000, size: 32 },
  // The first copies 32 bytes to the result. The second copies 16, so the rest shows whether memory was fresh.
  tasks: ["1402040000001000 1502040000002000", "1401040000001010 1501040000002000"],
};

/** An RSP capture with no recording. */
export const rspFiles = (name) =>
  ({
    "capture.json": Buffer.from(JSON.stringify(inputs)),
    "../memory.bin": Uint8Array.from({ length: 32 }, (_, index) => index + 1),
  })[name];

export function recorded(files) {
  const output = memoryFiles();
  complete(recordCapture(readCapture(files), output.create));
  return output.read;
}
