import { hex } from "../../common/text.js";
import { driverOf } from "../../driver/index.js";
import {
  CAPTURE_FILES,
  CAPTURE_FORMAT,
  type Capture,
  type CaptureRegion,
  type DriverCapture,
  type TaskCapture,
} from "./capture.js";
import type { DriverInputs, FileReference, ProgramInputs, RspInputs } from "./schema.js";

type Files = Map<string, Uint8Array>;

/** capture.json and the files that it names, all in one folder so that the capture can be moved. */
export function inputFiles(capture: Capture): Files {
  const files: Files = new Map();
  const inputs = capture.kind === "driver" ? driverInputs(capture, files) : taskInputs(capture, files);
  const json = JSON.stringify({ format: CAPTURE_FORMAT, ...inputs }, null, 1);
  return files.set(CAPTURE_FILES.inputs, new TextEncoder().encode(`${json}\n`));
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

function taskInputs(capture: TaskCapture, files: Files): RspInputs | ProgramInputs {
  const memory = addRegions(capture.memory, files);
  if (capture.kind === "rsp") {
    return { ...capture, memory, tasks: capture.tasks.map((list) => toHex(list).replace(/.{16}(?!$)/g, "$& ")) };
  }
  const tasks = capture.tasks.map(({ about, imem, dmem }) => ({ about, imem: toHex(imem), dmem: toHex(dmem) }));
  return { ...capture, memory, tasks };
}

/** A file keeps its name if that is plain and free, whatever the letter case. */
function addRegions(regions: CaptureRegion[], files: Files): FileReference[] {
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

function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
