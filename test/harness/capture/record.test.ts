import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { MemoryFiles } from "../../../common/sink.js";
import { complete } from "../../../common/steps.js";
import { compareCaptures, verifyCapture } from "../../../harness/capture/compare.js";
import { DriverCaptureWriter } from "../../../harness/capture/driver-writer.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { edited, editJson, fixtureCapture, fixtureFiles, linesOf } from "../../support/captures.js";
import { recorded, rspFiles } from "./rsp-capture.js";

describe("recording", () => {
  it("writes the command lists and the WAV file that the original wrote", () => {
    const original = fixtureFiles("oot/one-note");
    const ours = recorded(original);
    expect(Buffer.compare(ours("output.wav"), original("output.wav"))).toBe(0);
    expect(gunzipSync(ours("commands.bin.gz")).equals(gunzipSync(original("commands.bin.gz")))).toBe(true);
    expect(Object.keys(linesOf(ours("frames.jsonl.gz"))[0].task)).toContain("cycles");
  });

  it.each(["oot/no-reverb", "mm/one-note"])("gives a capture of %s that stands alone and verifies", (name) => {
    const ours = recorded(fixtureFiles(name));
    const { frames } = fixtureCapture(name);
    expect(complete(verifyCapture(ours))).toMatchObject({ agreed: frames, difference: undefined });
    expect(complete(compareCaptures(fixtureFiles(name), ours))).toMatchObject({
      agreed: frames,
      difference: undefined,
    });
  });

  it("runs each RSP task from fresh memory, and counts the cycles of each command", () => {
    const ours = recorded(rspFiles);
    const counting = (from, length) => Array.from({ length }, (_, index) => from + index);
    expect([...gunzipSync(ours("results.bin.gz"))]).toEqual([
      ...counting(1, 32),
      ...counting(17, 16),
      ...Array(16).fill(0),
    ]);
    expect(linesOf(ours("tasks.jsonl.gz")).map((line) => line.commandCycles.length)).toEqual([2, 2]);
    expect(complete(verifyCapture(ours))).toMatchObject({ agreed: 2, difference: undefined });
  });

  it("names the task and the command of an unknown opcode", () => {
    const change = editJson((json) => json.tasks.push("0200040000000010 3f00000000000000"));
    expect(() => recorded(edited(rspFiles, { "capture.json": change }))).toThrow(/^task 2: .*command 1/i);
  });

  it("keeps files apart whose names collide, and keeps every name inside the folder", () => {
    const capture = fixtureCapture("oot/silence");
    const paths = ["a/x.bin", "b/X.bin", "../output.wav", "..", undefined];
    capture.scenario.cart = paths.map((path, address) => ({ address, path, bytes: Uint8Array.of(address) }));
    const written = new MemoryFiles();
    new DriverCaptureWriter(written.create).finish(capture, 32000);
    const files = written.contents();
    expect([...files.keys()].slice(3)).toEqual([
      "x.bin",
      "1@0x1.bin",
      "2@0x2.bin",
      "3@0x3.bin",
      "4@0x4.bin",
      "capture.json",
    ]);
    expect(readCapture((name) => files.get(name)).scenario.cart.map(({ bytes }) => bytes[0])).toEqual([0, 1, 2, 3, 4]);
  });
});
