import { InputError, LIMITS } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import { DRIVERS } from "../../driver/index.js";
import { RDRAM_BYTES } from "../rdram.js";
import {
  CAPTURE_FILES,
  CAPTURE_FORMAT,
  type Capture,
  type CaptureRegion,
  type DriverCapture,
  type ReadCaptureFile,
} from "./capture.js";
import { parseJson, validate } from "./json.js";
import { type DriverInputs, type FileReference, formatSchema, inputsSchema, type RspInputs } from "./schema.js";

const WHERE = CAPTURE_FILES.inputs;
const MAX_JSON_BYTES = 64 * 1024 * 1024;

/** Windows PowerShell saves text as UTF-16 with a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** Reads capture.json and the files that it names. The recording is not needed. */
export function readCapture(read: ReadCaptureFile): Capture {
  const bytes = read(WHERE);
  if (!bytes) throw new InputError(`not a capture: there is no ${WHERE}`);
  if (bytes.length > MAX_JSON_BYTES) throw new InputError(`${WHERE} is over the limit of ${MAX_JSON_BYTES >> 20} MiB`);
  const json = parseJson(new TextDecoder(encodingOf(bytes)).decode(bytes), WHERE);
  const { format } = validate(formatSchema, json, WHERE);
  if (format > CAPTURE_FORMAT) {
    throw new InputError(`${WHERE} has format ${format}, but this version reads only format ${CAPTURE_FORMAT}`);
  }
  const inputs = validate(inputsSchema, json, WHERE);
  if (inputs.kind === "driver") return driverCapture(inputs, read);
  const memory = readRegions(inputs.memory, read);
  for (const region of memory) requireInRdram(`the file ${region.path}`, region.address, region.bytes.length);
  if (inputs.result) requireInRdram("the result", inputs.result.address, inputs.result.size);
  if (inputs.kind === "rsp") return { ...inputs, memory, tasks: readLists(inputs) };
  const tasks = inputs.tasks.map(({ about, imem, dmem }) => ({ about, imem: fromHex(imem), dmem: fromHex(dmem) }));
  return { ...inputs, memory, tasks };
}

function driverCapture(inputs: DriverInputs, read: ReadCaptureFile): DriverCapture {
  const { kind, about, frames, cart, tables, commands, ...settings } = inputs;
  requireInRdram("the heap", settings.heap.address, settings.heap.size);
  const scenario: DriverCapture["scenario"] = {
    ...settings,
    game: DRIVERS[settings.driver].id,
    // A capture records what the original did, even with a script that has gone astray.
    followStrayScripts: true,
    cart: readRegions(cart, read),
    tables: {
      sequences: fromHex(tables.sequences),
      fonts: fromHex(tables.fonts),
      sampleBanks: fromHex(tables.sampleBanks),
      sequenceFonts: fromHex(tables.sequenceFonts),
    },
    commands: commands.toSorted((a, b) => a.frame - b.frame),
  };
  return { kind, about, frames, scenario };
}

function readLists({ tasks, listAddress }: RspInputs): Uint8Array[] {
  const lists = tasks.map((text) => fromHex(text.replace(/\s+/g, "")));
  for (const [index, list] of lists.entries()) requireInRdram(`task ${index}`, listAddress, list.length);
  return lists;
}

function readRegions(references: FileReference[], read: ReadCaptureFile): CaptureRegion[] {
  let total = 0;
  return references.map(({ address, path }) => {
    const bytes = read(path);
    if (!bytes) throw new InputError(`${WHERE} names the file ${path}, which is missing`);
    total += bytes.length;
    if (total > LIMITS.unpackedBytes) {
      throw new InputError(`the files that ${WHERE} names are over the limit of ${LIMITS.unpackedBytes >> 20} MiB`);
    }
    return { address, bytes, path };
  });
}

function requireInRdram(what: string, address: number, size: number): void {
  if (address + size <= RDRAM_BYTES) return;
  throw new InputError(`${WHERE}: ${what} ends at ${hex(address + size)}, past the 8 MiB of RDRAM`);
}

function fromHex(text: string): Uint8Array {
  return new Uint8Array(text.length / 2).map((_, i) => Number.parseInt(text.slice(2 * i, 2 * i + 2), 16));
}
