import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { complete } from "../../../common/steps.js";
import { compareCaptures, describeComparison, verifyCapture } from "../../../harness/capture/compare.js";
import { DriverCaptureWriter } from "../../../harness/capture/driver-writer.js";
import { FrameRecorder } from "../../../harness/capture/frame-recorder.js";
import { Machine } from "../../../harness/machine.js";
import {
  edited,
  editJson,
  editLines,
  editPacked,
  fixtureCapture,
  fixtureFiles,
  memoryFiles,
} from "../../support/captures.js";
import { recorded, rspFiles } from "./rsp-capture.js";

const original = fixtureFiles("oot/one-note");
const WITHOUT_OPTIONAL = { "output.wav": () => undefined, "commands.bin.gz": () => undefined };

const verify = (edits, files = original) => complete(verifyCapture(edited(files, edits)));
const report = (edits, files) => describeComparison(verify(edits, files)).join("\n");
const inFrames = (change) => ({ "frames.jsonl.gz": editLines(change) });
const inFrame = (frame, values) => inFrames((lines) => Object.assign(lines[frame], values));
const inTask = (frame, change) => inFrames((lines) => Object.assign(lines[frame].task, change(lines[frame].task)));

describe("the first difference of a driver capture", () => {
  it("is a register access", () => {
    expect(report(inFrames((lines) => lines[2].ai[0].splice(2, 1, 208)))).toBe(
      "frame 2, AI access 0\n  expected  read LEN = 208 (0xD0)\n  actual    read LEN = 204 (0xCC)",
    );
  });

  it("is a transfer", () => {
    expect(report(inFrame(3, { dma: [] }))).toBe(
      "frame 3, cartridge transfer 0\n  expected  no more\n  actual    768 bytes from cartridge 0x100440 to RDRAM 0x1B0DE0",
    );
  });

  it("is a command, disassembled", () => {
    const text = report({ "commands.bin.gz": editPacked((bytes) => bytes.writeUInt16BE(0x1234, 8 * (62 + 3) + 2)) });
    expect(text).toMatch(/^frame 1, command 3\n {2}expected {2}0C341234 0C800940 {2}MIXER .*\n {2}actual {4}0C347FFF/);
  });

  it("is a sample", () => {
    const change = (bytes) => bytes.fill(1, 44 + 4 * (560 + 7) + 2, 44 + 4 * (560 + 8));
    expect(report({ "output.wav": change })).toMatch(
      /^frame 1, sample 7, right\n {2}expected {2}257\n {2}actual {4}-?\d+$/,
    );
  });

  it.each([
    ["voices enabled", inFrame(4, { notes: 9 })],
    ["players enabled", inFrame(4, { players: 5 })],
    ["task", inFrame(4, { task: null })],
    ["commands in the list", inTask(4, () => ({ commands: 3 }))],
    ["samples in the buffer", inTask(4, () => ({ samples: 16 }))],
    ["CRC of the command list", inTask(4, () => ({ commandsCrc: 1 }))],
    ["CRC of the samples", inTask(4, () => ({ samplesCrc: 1 }))],
  ])("is the %s, with or without the optional files", (subject, edits) => {
    expect(verify({ ...edits, ...WITHOUT_OPTIONAL }).difference).toMatchObject({ where: "frame 4", subject });
    expect(verify(edits).difference.where).toBe("frame 4");
  });
});

describe("cycle counts", () => {
  const ours = recorded(original);
  const scaled = (factor) => inTask(9, ({ cycles }) => ({ cycles: Math.round(cycles * factor) }));

  it("pass within 1% for a driver task, and the worst is printed", () => {
    expect(report(scaled(1.009), ours)).toMatch(/^75 frames identical, worst cycle error 0.89% \(frame 9/);
    expect(verify(scaled(1.012), ours).difference).toMatchObject({ where: "frame 9", subject: "cycles of the task" });
  });

  it("may be absent", () => {
    const edits = inFrames((lines) => lines.map(({ task }) => delete task.cycles));
    expect(report(edits)).toBe("75 frames identical, no cycle counts to compare");
  });

  it("pass within 10 cycles for a short command", () => {
    const plus = (extra) => ({
      "tasks.jsonl.gz": editLines(([, { commandCycles }]) => commandCycles.splice(0, 1, commandCycles[0] + extra)),
    });
    expect(verify(plus(10), recorded(rspFiles)).difference).toBeUndefined();
    expect(report(plus(11), recorded(rspFiles))).toMatch(/^task 1, cycles of command 0\n.*LOADBUFF/s);
  });
});

describe("the first difference of an RSP capture", () => {
  it("gives the bytes, their address and the command that wrote them", () => {
    const text = report({ "results.bin.gz": editPacked((bytes) => bytes.fill(0xee, 37, 38)) }, recorded(rspFiles));
    expect(text).toMatch(
      /^task 1, result from byte 4 \(RDRAM 0x002004\)\n {2}expected {2}15EE 1718.*written by command 1: .*SAVEBUFF/s,
    );
  });

  it("is the CRC when there are no results", () => {
    const edits = { "results.bin.gz": () => undefined, "tasks.jsonl.gz": editLines(([line]) => line.resultCrc++) };
    expect(report(edits, recorded(rspFiles))).toMatch(/^task 0, CRC of the result/);
  });
});

describe("a recording that is not whole", () => {
  it.each([
    ["frames.jsonl.gz", () => undefined, "frames.jsonl.gz is missing"],
    ["frames.jsonl.gz", () => new Uint8Array(0), "ends after 0 of the capture's 75 frames"],
    ["frames.jsonl.gz", () => gzipSync(""), "ends after 0 of the capture's 75 frames"],
    ["frames.jsonl.gz", editLines((lines) => lines.pop()), "ends after 74 of"],
    ["frames.jsonl.gz", editLines((lines) => lines.push(lines[0])), "goes on after the capture's 75 frames"],
    ["frames.jsonl.gz", editLines((lines) => lines.splice(3, 1)), "line 4: frame is 4, expected 3"],
    ["frames.jsonl.gz", (bytes) => bytes.subarray(0, 900), "is damaged"],
    ["frames.jsonl.gz", () => gzipSync(Buffer.alloc(40 << 20, " ")), "has a line over the limit"],
    ["commands.bin.gz", () => gzipSync(""), "commands.bin.gz ends too soon, within frame 0"],
    ["output.wav", (bytes) => bytes.subarray(0, 5000), /WAV|output.wav/],
  ])("does not pass: %s, case %#", (name, change, message) => {
    expect(() => verify({ [name]: change })).toThrow(message);
  });
});

describe("replaying the AI's reads", () => {
  it("follows a recording whose AI gave other lengths", () => {
    const capture = fixtureCapture("oot/one-note");
    const files = memoryFiles();
    const recorder = new FrameRecorder();
    const answerAiRead = (register) => (register === "LEN" ? 2000 : undefined);
    const machine = new Machine(capture.scenario, { observers: [recorder], answerAiRead });
    const writer = new DriverCaptureWriter(files.create);
    for (let frame = 0; frame < capture.frames; frame++) writer.add(recorder.recordFrame(machine));
    writer.finish(capture, 32006);

    expect(complete(verifyCapture(files.read)).difference.where).toBe("frame 0");
    expect(complete(verifyCapture(files.read, { replayAi: true }))).toMatchObject({
      agreed: 75,
      difference: undefined,
    });
  });
});

describe("comparing two recordings", () => {
  const compare = (a, b) => complete(compareCaptures(a, b));

  it("names the first difference", () => {
    expect(compare(original, edited(original, inFrame(6, { notes: 2 }))).difference).toEqual({
      where: "frame 6",
      subject: "voices enabled",
      expected: "1",
      actual: "2",
    });
  });

  it("finds that one is longer, whichever it is", () => {
    const short = recorded(
      edited(original, { "capture.json": editJson((json) => Object.assign(json, { frames: 9 })) }),
    );
    expect(compare(original, short).difference).toMatchObject({ where: "frame 9", expected: "75", actual: "9" });
    expect(compare(short, original).difference).toMatchObject({ where: "frame 9", expected: "9", actual: "75" });
  });

  it("refuses captures of different kinds", () => {
    expect(() => compare(original, rspFiles)).toThrow("kind driver cannot be compared with one of kind rsp");
  });
});
