import { Gzip } from "fflate";
import type { ByteSink } from "../../common/sink.js";
import { hex } from "../../common/text.js";
import { CAPTURE_FILES, CAPTURE_FORMAT, type CaptureRegion, type TaskCapture, type TaskRecord } from "./capture.js";
import type { FileReference, ProgramInputs, RspInputs } from "./schema.js";

/** Starts a file of the capture. Names are plain, with no folder. */
export type CreateCaptureFile = (name: string) => ByteSink;

/** Writes a capture of command lists or programs as its tasks come. */
export class RspCaptureWriter {
  private readonly tasks: PackedFile;
  private readonly results: PackedFile;

  constructor(private readonly create: CreateCaptureFile) {
    this.tasks = new PackedFile(create(CAPTURE_FILES.tasks));
    this.results = new PackedFile(create(CAPTURE_FILES.results));
  }

  add({ resultBytes, ...line }: TaskRecord): void {
    this.tasks.appendLine(line);
    if (resultBytes) this.results.append(resultBytes);
  }

  finish(capture: TaskCapture): void {
    this.tasks.close();
    this.results.close();
    writeInputs(this.create, (files) => taskInputs(capture, files));
  }
}

export class PackedFile {
  private readonly gzip: Gzip;
  private readonly encoder = new TextEncoder();

  constructor(sink: ByteSink) {
    // With no time stamp, the same run gives the same bytes.
    this.gzip = new Gzip({ mtime: 0 }, (chunk) => sink.append(chunk));
  }

  append(bytes: Uint8Array): void {
    this.gzip.push(bytes);
  }

  appendLine(value: object): void {
    this.append(this.encoder.encode(`${JSON.stringify(value)}\n`));
  }

  close(): void {
    this.gzip.push(new Uint8Array(0), true);
  }
}

export type Files = Map<string, Uint8Array>;

/** capture.json and the files that it names, all in one folder so that the capture can be moved. */
export function writeInputs(create: CreateCaptureFile, inputsOf: (files: Files) => object): void {
  const files: Files = new Map();
  const json = JSON.stringify({ format: CAPTURE_FORMAT, ...inputsOf(files) }, null, 1);
  files.set(CAPTURE_FILES.inputs, new TextEncoder().encode(`${json}\n`));
  for (const [name, bytes] of files) create(name).append(bytes);
}

function taskInputs(capture: TaskCapture, files: Files): RspInputs | ProgramInputs {
  const memory = addRegions(capture.memory, files);
  if (capture.kind === "rsp") {
    return { ...capture, memory, tasks: capture.tasks.map((list) => toHex(list).replace(/.{16}(?!$)/g, "$& ")) };
  }
  const tasks = capture.tasks.map(({ about, imem, dmem }) => ({ about, imem: toHex(imem), dmem: toHex(dmem) }));
  return { ...capture, memory, tasks };
}

/** A file keeps its name if that is plain and free, whatever the letter case. */
export function addRegions(regions: CaptureRegion[], files: Files): FileReference[] {
  const taken = new Set<string>(Object.values(CAPTURE_FILES));
  return regions.map(({ address, bytes, path: origin }, index) => {
    const name = origin?.split(/[/\\]/).at(-1) ?? "";
    const keep = /^\w[\w.-]{0,99}$/.test(name) && !taken.has(name.toLowerCase());
    const path = keep ? name : `${index}@${hex(address)}.bin`;
    taken.add(path.toLowerCase());
    files.set(path, bytes);
    return { address, path };
  });
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
