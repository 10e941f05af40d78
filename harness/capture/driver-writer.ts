// Apart from writer.ts, so that a host which records only RSP tasks does not load the driver.

import { FRAME_BYTES } from "../../ai/registers.js";
import type { ByteSink } from "../../common/sink.js";
import { WAV_HEADER_BYTES, wavHeader } from "../../common/wav/write.js";
import { driverOf } from "../../driver/index.js";
import { CAPTURE_FILES, type DriverCapture, type FrameRecord } from "./capture.js";
import type { DriverInputs } from "./schema.js";
import { addRegions, type CreateCaptureFile, type Files, PackedFile, toHex, writeInputs } from "./writer.js";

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
    writeInputs(this.create, (files) => driverInputs(capture, files));
  }
}

function driverInputs({ kind, about, frames, scenario }: DriverCapture, files: Files): DriverInputs {
  const { microcode, tv, heap, segments, tables, specs, fontSlots } = scenario;
  return {
    kind,
    about,
    driver: driverOf(scenario).version,
    microcode,
    tv,
    frames,
    heap,
    segments,
    cart: addRegions(scenario.cart, files),
    tables: {
      sequences: toHex(tables.sequences),
      fonts: toHex(tables.fonts),
      sampleBanks: toHex(tables.sampleBanks),
      sequenceFonts: toHex(tables.sequenceFonts),
    },
    specs,
    fontSlots,
    commands: scenario.commands.map(({ frame, op, args, data }) => ({ frame, op, args: [...args], data: data >>> 0 })),
  };
}
