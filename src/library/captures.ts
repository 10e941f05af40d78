import { complete } from "../../common/steps.js";
import { describeComparison } from "../../harness/capture/report.js";
import type { Setup } from "./setup.js";

/** Gives a capture's file by its path from the capture's folder, or undefined if there is none. */
export type CaptureFiles = (path: string) => Uint8Array | undefined;

/** The inputs of a driver capture, ready to play, with the number of frames that it records. */
export async function openCapture(read: CaptureFiles): Promise<Setup & { frames: number }> {
  const { capture } = (await import("../input/capture.js")).captureSource("", read);
  return { ...capture.scenario, frames: capture.frames };
}

/** As the `verify` command. Gives the first difference in words, or undefined if there is none. */
export async function verifyCapture(read: CaptureFiles): Promise<string | undefined> {
  const compare = await import("../../harness/capture/compare.js");
  const comparison = complete(compare.verifyCapture(read));
  return comparison.difference && describeComparison(comparison).join("\n");
}
