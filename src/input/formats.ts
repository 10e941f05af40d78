import { textAt } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { DEFAULT_GAME, isGameId } from "../data/games.js";
import { SCRIPT_ADDRESS_SPACE } from "../data/song.js";
import { isSng } from "../formats/csng/file.js";
import { EXTENSIONS, extensionOf, type FormatName, formatOfName, hasSaveStateName } from "../formats/extensions.js";
import { isText } from "../formats/text.js";
import { refuseUnsupported } from "../formats/unsupported.js";
import type { InputFile, InputFormat, OpenedInput } from "./entry.js";
import { type ReadOptions, refuseRomOptions } from "./options.js";

const SIGNATURE_BYTES = 16;

/** Every kind of file that can be played. */
const FORMATS: readonly InputFormat[] = [
  {
    name: "archive",
    signature: startsWith(/^PK/),
    open: async (file, options) => (await import("./containers.js")).openContainer(file, options, formatOf),
  },
  {
    name: "sequence",
    open: async (file, options) =>
      (await import("./containers.js")).openPair(file, options) ??
      (await import("./script.js")).openSequence(file, options),
  },
  {
    name: "mus",
    signature: startsWith(/^\.game\s/),
    open: async (file, options) => (await import("./script.js")).openMus(file, options),
  },
  {
    name: "midi",
    signature: startsWith(/^(MThd|RIFF....RMID)/s),
    open: async (file, options) => (await import("./compiled.js")).openMidi(file, options),
  },
  {
    name: "csng",
    signature: isSng,
    open: async (file, options) => (await import("./compiled.js")).openCsng(file, options),
  },
  {
    name: "eau",
    signature: startsWith(/^\0EAU/),
    open: async (file, options) => (await import("./compiled.js")).openEau(file, options),
  },
  {
    name: "rom",
    signature: startsWith(/^(\x80\x37..|\x37\x80..|..\x37\x80)/s),
    open: async (file, options) => (await import("./rom.js")).openRom(file, options),
  },
  {
    name: "sound",
    signature: startsWith(/^((RIFF|RF64)....WAVE|FORM....AIF[FC])/s),
    open: async (file, options) => (await import("./compiled.js")).openSound(file, options),
  },
];

/** Lists what there is to play in a file. */
export async function openInput(file: InputFile, options: ReadOptions = {}): Promise<OpenedInput> {
  const format = formatOf(file, (await isUnnamedSequence(file, options)) ? "sequence" : formatOfName(file.name));
  // A zip may hold a ROM.
  if (format.name !== "rom" && format.name !== "archive") refuseRomOptions(options);
  return format.open(file, options);
}

/** A bare sequence has no signature. Under a name such as `.bin` it is known by `--game`, or as Super Mario 64's. */
async function isUnnamedSequence({ name, bytes }: InputFile, { game }: ReadOptions): Promise<boolean> {
  if (formatOfName(name) || bytes.length > SCRIPT_ADDRESS_SPACE || formatSigned(bytes)) return false;
  if (game) return true;
  return !isGameId((await import("../formats/m64/detect.js")).detectDialect(bytes, DEFAULT_GAME, "clean"));
}

/** Recognises a file by its content, or else as the format that it is `named` for. */
export function formatOf(file: InputFile, named: FormatName | undefined = formatOfName(file.name)): InputFormat {
  if (file.bytes.length === 0) throw new InputError("the file is empty: expected data at offset 0x0");
  if (hasSaveStateName(file.name)) {
    throw new InputError("it is a save state, which has nothing to play: give it to inspect, trace or record");
  }
  const signed = formatSigned(file.bytes);
  // An .o2r is a zip, so only its name tells it from a pack.
  if (!signed || extensionOf(file.name) === "o2r") refuseUnsupported(file.name, file.bytes);
  const format = signed ?? formatNamed(named, file.bytes);
  if (format) return format;
  if (extensionOf(file.name) === "meta") {
    throw new InputError("a .meta only describes a song: open the .seq of the same name, with this file beside it");
  }
  const known = Object.values(EXTENSIONS)
    .flat()
    .map((extension) => `.${extension}`);
  throw new InputError(
    `not a kind of file that can be played: expected a capture or ${known.join(", ")}. For a bare sequence, give --game`,
  );
}

function startsWith(pattern: RegExp): (bytes: Uint8Array) => boolean {
  return (bytes) => pattern.test(textAt(bytes, 0, SIGNATURE_BYTES));
}

function formatSigned(bytes: Uint8Array): InputFormat | undefined {
  return FORMATS.find(({ signature }) => signature?.(bytes));
}

function formatNamed(named: FormatName | undefined, bytes: Uint8Array): InputFormat | undefined {
  // The decompilations name their assembly text as others name bytecode.
  const wanted = named === "sequence" && isText(bytes) ? "mus" : named;
  return FORMATS.find((format) => format.name === wanted);
}
