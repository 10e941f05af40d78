import type { MicrocodeName } from "../../rsp/microcodes/index.js";
import type { Region, Scenario } from "../scenario.js";

export const CAPTURE_FORMAT = 1;

export const CAPTURE_FILES = {
  inputs: "capture.json",
  frames: "frames.jsonl.gz",
  commands: "commands.bin.gz",
  samples: "output.wav",
  tasks: "tasks.jsonl.gz",
  results: "results.bin.gz",
} as const;

/** Gives a file of a capture by its path from the capture's folder, or undefined if there is none. */
export type ReadCaptureFile = (path: string) => Uint8Array | undefined;

export interface CaptureRegion extends Region {
  /** The file that the bytes came from. A capture that is written again keeps its name. */
  path?: string;
}

export interface DriverCapture {
  kind: "driver";
  about: string;
  frames: number;
  scenario: Scenario;
}

export interface Range {
  address: number;
  size: number;
}

export interface RspCapture {
  kind: "rsp";
  about: string;
  microcode: MicrocodeName;
  memory: CaptureRegion[];
  listAddress: number;
  result: Range;
  /** Big-endian command lists. */
  tasks: Uint8Array[];
}

/** Code for the RSP, and the DMEM that it starts with. Both are big-endian, and are padded with zeros. */
export interface Program {
  about: string;
  imem: Uint8Array;
  dmem: Uint8Array;
}

export interface ProgramCapture {
  kind: "rsp-program";
  about: string;
  memory: CaptureRegion[];
  result?: Range;
  tasks: Program[];
}

/** A capture of the RSP alone, whose tasks each start from fresh memory. */
export type TaskCapture = RspCapture | ProgramCapture;

/** The inputs of a capture, with the files that they name. */
export type Capture = DriverCapture | TaskCapture;

export type AiAccess = [direction: "r" | "w", register: string, value: number];
export type Transfer = [cartAddress: number, ramAddress: number, size: number];

export interface FrameTask {
  commands: number;
  commandsCrc: number;
  samples: number;
  samplesCrc: number;
  cycles?: number;
}

/** What happened in one frame of a driver capture. */
export interface FrameRecord {
  frame: number;
  ai: AiAccess[];
  dma: Transfer[];
  notes: number;
  players: number;
  task: FrameTask | null;
  /** The task's part of commands.bin, where the recording has that file. */
  commandBytes?: Uint8Array;
  /** The task's part of output.wav, where the recording has that file. */
  sampleBytes?: Uint8Array;
}

/** What one task of an RSP capture did. */
export interface TaskRecord {
  task: number;
  /** Only a program's. */
  dmemCrc?: number;
  resultCrc: number;
  cycles?: number;
  commandCycles?: number[];
  /** The task's part of results.bin, where the recording has that file: a list's result, or a program's DMEM. */
  resultBytes?: Uint8Array;
}
