import { viewOf } from "../../common/bytes.js";

const BYTE_ORDER_MARKS = [
  { mark: [0xef, 0xbb, 0xbf], encoding: "utf-8" },
  { mark: [0xff, 0xfe, 0, 0], encoding: "utf-32le" },
  { mark: [0, 0, 0xfe, 0xff], encoding: "utf-32be" },
  { mark: [0xff, 0xfe], encoding: "utf-16le" },
  { mark: [0xfe, 0xff], encoding: "utf-16be" },
];

const REPLACEMENT_CHARACTER = 0xfffd;

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  const points = Array.from({ length: bytes.length >> 2 }, (_, i) => view.getUint32(4 * i, littleEndian));
  return points.map((point) => String.fromCodePoint(point <= 0x10ffff ? point : REPLACEMENT_CHARACTER)).join("");
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (encoding.startsWith("utf-32")) return decodeUtf32(bytes, encoding.endsWith("le"));
  // Streamed, because some Node releases otherwise read windows-1252 as Latin-1.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** The text, or undefined where the bytes are not valid in that encoding. */
export function decodeStrictly(encoding: "utf-8" | "shift_jis", bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 shows as ASCII characters paired with zeros, all on one side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  let [big, little] = [0, 0];
  for (let i = 0; i + 1 < bytes.length; i += 2) {
    if (bytes[i] === 0 && bytes[i + 1] !== 0) big++;
    if (bytes[i] !== 0 && bytes[i + 1] === 0) little++;
  }
  if (Math.abs(big - little) <= Math.max(1, bytes.length / 8)) return undefined;
  return big > little ? "utf-16be" : "utf-16le";
}

/** Western text can be valid Shift JIS by accident, but then it has no kana and no run of kanji. */
export function decodeJapanese(bytes: Uint8Array): string | undefined {
  const text = decodeStrictly("shift_jis", bytes);
  return text && /[\u3041-\u30ff]{2}|[\u3041-\u30ff\u4e00-\u9fff]{3}/.test(text) ? text : undefined;
}

/** UTF-8 with a stray byte still has more whole characters beyond ASCII than broken ones. A code page seldom has any. */
function decodeLegacy(bytes: Uint8Array): string {
  const lenient = decodeAs("utf-8", bytes);
  const count = (pattern: RegExp): number => lenient.length - lenient.replace(pattern, "").length;
  const isUtf8 = count(/[\u0080-\ufffc]/g) >= count(/\ufffd/g);
  return decodeJapanese(bytes) ?? (isUtf8 ? lenient : decodeAs("windows-1252", bytes));
}

function decodeCharacters(bytes: Uint8Array): string {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.every((byte, i) => bytes[i] === byte));
  const body = bytes.subarray(marked?.mark.length);
  const encoding = marked?.encoding ?? unmarkedUtf16(body);
  return encoding ? decodeAs(encoding, body) : (decodeStrictly("utf-8", body) ?? decodeLegacy(body));
}

/** Decodes a text file as any editor may have saved it. Lines end in "\n". */
export function decodeText(bytes: Uint8Array): string {
  return (
    decodeCharacters(bytes)
      .replace(/\r{0,2}\n|\r/g, "\n")
      // Joined files have marks in the middle, and DOS tools leave padding or an end-of-file byte.
      // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what is being removed
      .replace(/[\ufeff\0\x1a]/g, "")
  );
}

/** No binary file keeps up the look of text for so long. */
const SNIFFED_BYTES = 4096;

/** Whether a file reads as source text: it opens in ASCII, has a word, and has no control codes but white space. */
export function isText(bytes: Uint8Array): boolean {
  const text = decodeText(bytes.subarray(0, SNIFFED_BYTES));
  return /^\s*[!-~]/.test(text) && /[a-z]{3}/i.test(text) && !/[^\s -~\u0080-\uffff]/.test(text);
}
