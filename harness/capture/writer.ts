import { Gzip } from "fflate";
import { FRAME_BYTES } from "../../ai/registers.js";
import type { ByteSink } from "../../common/sink.js";
import { WAV_HEADER_BYTES, wavHeader } from "../../common/wav/write.js";
import {
  CAPTURE_FILES,
  type Capture,
  type DriverCapture,
  type FrameRecord,
  type TaskCapture,
  type TaskRecord,
} from "./capture.js";
import { inputFiles } from "./write-inputs.js";

/** Starts a file of the capture. Names are plain, with no folder. */
export type CreateCaptureFile = (name: string) => ByteSink;

/** Writes a driver capture as its frames come. The inputs go last, so a live host can add to them until then. */
export class DriverCaptureWriter {
  private readonly frames: PackedFile;
  private readonly commands: PackedFile;
  private readonly wav: ByteSink;
  private samples = 0;

  constructor(private readonly create: CreateCaptureFile) {
    this.frames = new PackedFile(create(CAPTURE_FILES.frames));
    this.commands = new PackedFile(create(CAPTURE_FILES.commands));
    this.wav = create(CAPTURE_FILES.samples);
    this.wav.append(new Uint8Array(WAV_HEADER_BYTES));
  }

  add({ commandBytes, sampleBytes, ...line }: FrameRecord): void {
    this.frames.appendLine(line);
    if (commandBytes) this.commands.append(commandBytes);
    if (sampleBytes) this.wav.append(sampleBytes);
    this.samples += (sampleBytes?.length ?? 0) / FRAME_BYTES;
  }

  /** `sampleRate` labels output.wav: the DAC's rate at the end, as in the reference captures. */
  finish(capture: DriverCapture, sampleRate: number): void {
    this.frames.close();
    this.commands.close();
    this.wav.rewriteStart(wavHeader({ sampleRate, channels: 2 }, this.samples));
    writeInputs(capture, this.create);
  }
}

/** As `DriverCaptureWriter`, for an RSP capture. */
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
    writeInputs(capture, this.create);
  }
}

function writeInputs(capture: Capture, create: CreateCaptureFile): void {
  for (const [name, bytes] of inputFiles(capture)) create(name).append(bytes);
}

class PackedFile {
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
