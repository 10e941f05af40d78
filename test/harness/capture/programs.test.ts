import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { complete } from "../../../common/steps.js";
import { compareCaptures, describeComparison, verifyCapture } from "../../../harness/capture/compare.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { describeEvent } from "../../../harness/trace/describe.js";
import { traceRspCapture } from "../../../harness/trace/rsp-capture.js";
import { verifyCapture as verifyInLibrary } from "../../../src/index.js";
import { edited, editJson, editLines, editPacked, fixtureFiles, linesOf } from "../../support/captures.js";
import { programFiles, recorded, rspFiles } from "./rsp-capture.js";

const original = fixtureFiles("rsp-program/vector-moves");
const report = (edits) => describeComparison(complete(verifyCapture(edited(recorded(programFiles), edits)))).join("\n");
const inLine = (change) => ({ "tasks.jsonl.gz": editLines(([line]) => change(line)) });

describe("a capture of programs", () => {
  it("is recorded as the reference was", () => {
    const ours = recorded(original);
    expect(linesOf(ours("tasks.jsonl.gz"))).toEqual(linesOf(original("tasks.jsonl.gz")));
    expect(gunzipSync(ours("results.bin.gz")).equals(gunzipSync(original("results.bin.gz")))).toBe(true);
    expect(readCapture(ours)).toEqual(readCapture(original));
    expect(complete(compareCaptures(original, ours)).difference).toBeUndefined();
  });

  it("starts each task from fresh RDRAM, DMEM and registers", () => {
    const [first, second] = linesOf(recorded(programFiles)("tasks.jsonl.gz"));
    expect(second).toEqual({ ...first, task: 1 });
  });

  it("fails on one cycle", () => {
    expect(report(inLine((line) => line.cycles++))).toMatch(/^task 0, cycles of the program\n {2}expected {2}\d+\n/);
  });

  it("names the first wrong byte of DMEM, and the instruction that stored it", () => {
    expect(report({ "results.bin.gz": editPacked((bytes) => bytes.fill(0xee, 0x13, 0x14)) })).toMatch(
      /^task 0, DMEM from 0x012\n {2}expected {2}03EE.*\n {2}actual {4}0305.*\n.*\n +written by 0x028: sw +\S+, 0x10/,
    );
  });

  it("names a CRC where it has no bytes", () => {
    const noBytes = { "results.bin.gz": () => undefined };
    expect(report({ ...noBytes, ...inLine((line) => line.dmemCrc++) })).toMatch(/^task 0, CRC of DMEM/);
    expect(report(inLine((line) => line.resultCrc++))).toMatch(/^task 0, CRC of the result/);
  });

  it("is verified by the library", async () => {
    expect(await verifyInLibrary(original)).toBeUndefined();
    expect(
      await verifyInLibrary(
        edited(
          original,
          inLine((line) => line.cycles--),
        ),
      ),
    ).toMatch(/cycles of the program/);
  });

  it("cannot be compared with a capture of lists", () => {
    expect(() => complete(compareCaptures(original, rspFiles))).toThrow("kind rsp-program cannot be compared");
  });

  it.each([
    [{ imem: "00".repeat(0x1001) }, /tasks.0.imem is .* expected at most 4096 bytes/],
    [{ dmem: "xyz" }, /tasks.0.dmem is .* expected pairs of hex digits/],
    [{ imem: undefined }, /tasks.0.imem is missing/],
  ])("is refused with bad code or data, case %#", (change, message) => {
    const edit = editJson(({ tasks }) => Object.assign(tasks[0], change));
    expect(() => readCapture(edited(programFiles, { "capture.json": edit }))).toThrow(message);
  });

  it("is traced by instruction and transfer, at cycles that add up to the task's", () => {
    const events = [];
    complete(
      traceRspCapture(readCapture(programFiles), (event) => events.push(event), { frames: { first: 1, last: 1 } }),
    );
    const [task, ...rest] = events;
    expect(rest.at(0)).toMatchObject({ frame: 1, kind: "rsp.instruction", pc: 0, cycle: 0, start: task.start });
    expect(rest.findLast(({ text }) => text)).toMatchObject({ text: "break", cycle: task.cycles - 1 });
    expect(rest.filter(({ kind }) => kind === "rsp.dma").map(describeEvent)).toEqual([
      expect.stringMatching(/RDRAM 0x001000..0x001008 \(8 bytes\) to DMEM 0x000/),
      expect.stringMatching(/DMEM 0x010 to RDRAM 0x001000..0x001008/),
    ]);
  });
});
