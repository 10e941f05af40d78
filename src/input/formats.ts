import { InputError } from "../../harness/errors.js";
import { extensionOf, SEQUENCE_EXTENSIONS } from "../formats/containers/members.js";
import type { InputFile, InputFormat, OpenedInput, ReadOptions } from "./source.js";

const SIGNATURE_BYTES = 16;

/** Every kind of file that can be played. A row that reads songs hands them to `openSongs`. */
const FORMATS: readonly InputFormat[] = [
  {
    extensions: ["ootrs", "mmrs", "zip"],
    signature: /^PK/,
    open: async (file, options) => (await import("./containers.js")).openContainer(file, options),
  },
  {
    extensions: [...SEQUENCE_EXTENSIONS, "com"],
    open: async (file, options) => (await import("./containers.js")).openContainer(file, options),
  },
  {
    extensions: ["z64", "n64", "v64"],
    signature: /^(\x80\x37..|\x37\x80..|..\x37\x80)/s,
    open: async (file, options) => (await import("./rom.js")).openRom(file, options),
  },
];

/** Whether a file that was found in a folder is worth opening. */
export function hasPlayableName(name: string): boolean {
  return formatByName(name) !== undefined;
}

/** Recognises a file by its content, or else by its name, and lists what there is to play in it. */
export async function openInput(file: InputFile, options: ReadOptions = {}): Promise<OpenedInput> {
  if (file.bytes.length === 0) throw new InputError("the file is empty");
  const start = String.fromCharCode(...file.bytes.subarray(0, SIGNATURE_BYTES));
  const format = FORMATS.find(({ signature }) => signature?.test(start)) ?? formatByName(file.name);
  if (format) return format.open(file, options);
  const known = FORMATS.flatMap(({ extensions }) => extensions.map((extension) => `.${extension}`));
  throw new InputError(`not a kind of file that can be played: expected a capture or ${known.join(", ")}`);
}

function formatByName(name: string): InputFormat | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extensionOf(name)));
}
