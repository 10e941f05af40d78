import { InputError } from "../../../common/errors.js";
import { quote } from "../../../common/text.js";
import { extensionOf, stemOf } from "../extensions.js";
import { decodeText } from "../text.js";
import type { ZipMember } from "../zip.js";

const KIB = 1024;

/** Far above anything that the driver can load, so that only a file of some other kind is refused. */
const SIZE_LIMITS = { text: 256 * KIB, sequence: 1024 * KIB, font: 1024 * KIB, sample: 16 * 1024 * KIB };

type ContentKind = keyof typeof SIZE_LIMITS;

/** Equal for names that differ only as file systems let them. */
export function nameKey(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

export function withExtension(members: readonly ZipMember[], ...extensions: string[]): ZipMember[] {
  return members.filter(({ name }) => extensions.includes(extensionOf(name)));
}

/** The last of them, as the randomizer takes it. */
export function lastOf(members: readonly ZipMember[], warnings: string[]): ZipMember | undefined {
  const last = members.at(-1);
  if (last && members.length > 1) {
    warnings.push(
      `It holds ${members.length} .${extensionOf(last.name)} files. The last, ${quote(last.name)}, is used`,
    );
  }
  return last;
}

export function readMember(member: ZipMember, kind: ContentKind): Uint8Array {
  if (member.size > SIZE_LIMITS[kind]) {
    const limit = `the limit of ${SIZE_LIMITS[kind]} for a ${kind} file`;
    throw new InputError(`${quote(member.name)} has ${member.size} bytes, past ${limit}`);
  }
  if (member.size === 0 && (kind === "sequence" || kind === "font")) {
    throw new InputError(`The ${kind} ${quote(member.name)} is empty`);
  }
  return member.read();
}

export function readText(member: ZipMember): string {
  return decodeText(readMember(member, "text"));
}

/** A number in hex, with or without 0x. */
export function parseHex(text: string): number | undefined {
  const digits = /^(?:0x)?0*([0-9a-f]{1,8})$/i.exec(text.trim())?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

/** The hex number that ends a name such as `comment_1C.seq`, or is all of it. */
export function numberInName(path: string): number | undefined {
  const stem = stemOf(path);
  return parseHex(stem.slice(stem.lastIndexOf("_") + 1));
}
