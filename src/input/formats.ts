import { InputError } from "../../harness/errors.js";
import { extensionOf, SEQUENCE_EXTENSIONS } from "../formats/containers/members.js";
import { isSng } from "../formats/csng/file.js";
import type { InputFile, InputFormat, OpenedInput, ReadOptions } from "./source.js";

const SIGNATURE_BYTES = 16;

/** Every kind of file that can be played. A row that reads songs hands them to `openSongs`. */
const FORMATS: readonly InputFormat[] = [
  {
    name: "archive",
    extensions: ["ootrs", "mmrs", "zip"],
    signature: startsWith(/^PK/),
    open: async (file, options) => (await import("./containers.js")).openContainer(file, options),
  },
  {
    name: "sequence",
    extensions: [...SEQUENCE_EXTENSIONS, "com", "m64"],
    open: async (file, options) => (await import("./script.js")).openSequence(file, options),
  },
  {
    name: "mus",
    extensions: ["mus"],
    signature: startsWith(/^\.game\s/),
    open: async (file, options) => (await import("./script.js")).openMus(file, options),
  },
  {
    name: "midi",
    extensions: ["mid", "midi", "rmi", "kar"],
    signature: startsWith(/^(MThd|RIFF....RMID)/s),
    open: async (file, options) => (await import("./midi.js")).openMidi(file, options),
  },
  {
    name: "csng",
    extensions: ["csng", "sng"],
    signature: isSng,
    open: async (file, options) => (await import("./csng.js")).openCsng(file, options),
  },
  {
    name: "eau",
    extensions: ["eau"],
    signature: startsWith(/^\0EAU/),
    open: async (file, options) => (await import("./eau.js")).openEau(file, options),
  },
  {
    name: "rom",
    extensions: ["z64", "n64", "v64"],
    signature: startsWith(/^(\x80\x37..|\x37\x80..|..\x37\x80)/s),
    open: async (file, options) => (await import("./rom.js")).openRom(file, options),
  },
  {
    name: "sound",
    extensions: ["wav", "aiff", "aif", "aifc"],
    signature: startsWith(/^((RIFF|RF64)....WAVE|FORM....AIF[FC])/s),
    open: async (file, options) => (await import("./sound.js")).openSound(file, options),
  },
];

/** Whether a file that was found in a folder is worth opening. A sound there is more likely a render than an input. */
export function hasPlayableName(name: string): boolean {
  const format = formatByName(name);
  return format !== undefined && format.name !== "sound";
}

/** Lists what there is to play in a file. */
export async function openInput(file: InputFile, options: ReadOptions = {}): Promise<OpenedInput> {
  return formatOf(file).open(file, options);
}

/** Recognises a file by its content, or else by its name. */
export function formatOf(file: InputFile): InputFormat {
  if (file.bytes.length === 0) throw new InputError("the file is empty: expected data at offset 0x0");
  const format = FORMATS.find(({ signature }) => signature?.(file.bytes)) ?? formatByName(file.name);
  if (format) return format;
  const known = FORMATS.flatMap(({ extensions }) => extensions.map((extension) => `.${extension}`));
  throw new InputError(`not a kind of file that can be played: expected a capture or ${known.join(", ")}`);
}

function startsWith(pattern: RegExp): (bytes: Uint8Array) => boolean {
  return (bytes) => pattern.test(String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES)));
}

function formatByName(name: string): InputFormat | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extensionOf(name)));
}
