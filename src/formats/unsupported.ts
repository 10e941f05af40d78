// Formats that people bring and that are not read here, so that the error can name them and say what to do.

import { textAt } from "../../common/bytes.js";
import { InputError } from "../../common/errors.js";
import { extensionOf, formatOfName } from "./extensions.js";

const TO_WAV = "convert it to WAV first, such as with `ffmpeg -i IN OUT.wav`";
const FROM_SOURCE =
  "use the .ootrs, or the .seq and .meta, that it was packed from. For streamed music, convert the original to WAV";
const REPACK = "unpack it into a folder, or repack it as a zip";

interface Unsupported {
  name: string;
  remedy: string;
  extensions: string[];
  signature?: RegExp;
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are bytes
const UNSUPPORTED: readonly Unsupported[] = [
  { name: "a FLAC file", remedy: TO_WAV, extensions: ["flac"], signature: /^fLaC[\0\x80]/ },
  {
    name: "an MP3 file",
    remedy: TO_WAV,
    extensions: ["mp3"],
    signature: /^(ID3[\x02-\x04]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/,
  },
  { name: "an Ogg file", remedy: TO_WAV, extensions: ["ogg", "oga", "opus"], signature: /^OggS\0/ },
  { name: "an MP4 or AAC file", remedy: TO_WAV, extensions: ["m4a", "mp4", "aac"], signature: /^\0\0..ftyp/s },
  { name: "a Windows Media file", remedy: TO_WAV, extensions: ["wma"], signature: /^0&\xb2u/ },
  { name: "an .otr archive of Ship of Harkinian", remedy: FROM_SOURCE, extensions: ["otr"], signature: /^MPQ\x1a/ },
  { name: "an .o2r archive of Ship of Harkinian", remedy: FROM_SOURCE, extensions: ["o2r"] },
  { name: "a 7z archive", remedy: REPACK, extensions: ["7z"], signature: /^7z\xbc\xaf/ },
  { name: "a RAR archive", remedy: REPACK, extensions: ["rar"], signature: /^Rar!\x1a/ },
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: these are bytes

/** Throws for a file of such a format. Its content counts first, and a tag that any format may carry counts last. */
export function refuseUnsupported(fileName: string, bytes: Uint8Array): void {
  // A bare sequence can begin with any bytes.
  if (formatOfName(fileName) === "sequence") return;
  const start = textAt(bytes, 0, 8);
  const named = UNSUPPORTED.find(({ extensions }) => extensions.includes(extensionOf(fileName)));
  const signed = UNSUPPORTED.find(({ signature }) => signature?.test(start));
  const format = start.startsWith("ID3") && signed ? (named ?? signed) : (signed ?? named);
  if (format) throw new InputError(`it is ${format.name}, which cannot be read: ${format.remedy}`);
}
