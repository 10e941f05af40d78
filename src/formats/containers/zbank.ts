import { viewOf } from "../../../common/bytes.js";
import { InputError } from "../../../common/errors.js";
import { hex, quote } from "../../../common/text.js";
import { FONT_STRUCT_SIZE } from "../../data/font.js";
import type { CustomFont, SongSample } from "../../data/song.js";
import { baseName, stemOf } from "../extensions.js";
import { countsOf, SAMPLE_ADDRESS_OFFSET } from "../font/custom-font.js";
import { readFont } from "../font/read.js";
import type { ZipMember } from "../zip.js";
import type { SampleLink, SampleSlot } from "./description.js";
import { nameKey, readMember, withExtension } from "./members.js";

const BANKMETA_BYTES = 8;
const BANKMETA_BYTES_WITHOUT_EFFECTS = 6;
/** The offset and size that come before those 8 bytes in the game's font table. */
export const TABLE_ENTRY_PREFIX = 8;

/** A sample file and the place in a font that it is for. */
export interface LinkedSample {
  link: SampleLink;
  bytes: Uint8Array;
}

function readBankmeta(member: ZipMember, warnings: string[]): Uint8Array {
  const bytes = readMember(member, "font");
  const problem = `Its .bankmeta has ${bytes.length} bytes, not ${BANKMETA_BYTES}`;
  if (bytes.length < BANKMETA_BYTES_WITHOUT_EFFECTS) throw new InputError(`${problem}, so its font cannot be read`);
  if (bytes.length < BANKMETA_BYTES) {
    warnings.push(`${problem}, so its font is taken to have no sound effects`);
    return Uint8Array.of(...bytes.subarray(0, BANKMETA_BYTES_WITHOUT_EFFECTS), 0, 0);
  }
  if (bytes.length === TABLE_ENTRY_PREFIX + BANKMETA_BYTES) {
    warnings.push(`${problem}, so it is read as a whole entry of the font table`);
    return bytes.subarray(TABLE_ENTRY_PREFIX);
  }
  if (bytes.length > BANKMETA_BYTES) warnings.push(`${problem}. The rest is ignored`);
  return bytes;
}

/** A `.meta` and a zip's directory may be in different code pages, so that only the ASCII of a name agrees. */
function onlyLookalike(members: ZipMember[], name: string): ZipMember | undefined {
  const outline = (path: string): string => nameKey(baseName(path)).replace(/[^ -~]+/g, "?");
  const wanted = outline(name);
  const alike = wanted.includes("?") ? members.filter((member) => outline(member.name) === wanted) : [];
  return alike.length === 1 ? alike[0] : undefined;
}

/** Finds and unpacks the files that the links name, each once. */
export function readLinkedSamples(members: ZipMember[], links: SampleLink[], warnings: string[]): LinkedSample[] {
  const sounds = withExtension(members, "zsound");
  const byName = new Map<string, ZipMember>();
  // From the loosest match to the exact one, so that a closer match wins.
  for (const member of sounds) byName.set(nameKey(stemOf(member.name)), member);
  for (const member of members) byName.set(nameKey(baseName(member.name)), member);
  for (const member of members) byName.set(member.name, member);

  const unpacked = new Map<ZipMember, Uint8Array>();
  const samples = links.flatMap((link) => {
    const member =
      byName.get(link.file) ?? byName.get(nameKey(baseName(link.file))) ?? onlyLookalike(sounds, link.file);
    if (!member) {
      warnings.push(`It names the sample ${quote(link.file)}, which is not in the archive`);
      return [];
    }
    const bytes = unpacked.get(member) ?? readMember(member, "sample");
    unpacked.set(member, bytes);
    return [{ link, bytes }];
  });
  for (const { name } of sounds.filter((member) => !unpacked.has(member))) {
    warnings.push(`Nothing says where ${quote(name)} goes in the font, so it is not used`);
  }
  return samples;
}

const slotKey = ({ kind, index, region }: SampleSlot): string =>
  kind === "instrument" ? `instrument ${index} (${region} notes)` : `${kind} ${index}`;

const placeholderKey = (address: number): string => `the placeholder address ${hex(address, 8)}`;

const targetOf = (link: SampleLink): string => ("slot" in link ? slotKey(link.slot) : placeholderKey(link.placeholder));

/** The offsets of a font's sample headers, under each name by which a link can ask for them. */
function headersByTarget(font: CustomFont): Map<string, number[]> {
  const headers = new Map<string, number[]>();
  const add = (target: string, offset: number): void => {
    if (!headers.get(target)?.push(offset)) headers.set(target, [offset]);
  };
  for (const { offset, address, uses } of readFont(font.bytes, countsOf(font)).samples) {
    add(placeholderKey(address), offset);
    for (const use of uses) add(slotKey({ region: "normal", ...use }), offset);
  }
  return headers;
}

/** Headers that no readable instrument leads to. The randomizer patches them all the same, and the driver may play them. */
function strayHeaders(font: Uint8Array, linked: LinkedSample[]): Map<string, number[]> {
  // A small placeholder cannot be told from an offset.
  const placeholders = linked.flatMap(({ link }) =>
    "slot" in link || link.placeholder < font.length ? [] : link.placeholder,
  );
  const headers = new Map(placeholders.map((placeholder): [number, number[]] => [placeholder, []]));
  const view = viewOf(font);
  for (let offset = 0; offset + FONT_STRUCT_SIZE.sample <= font.length; offset += 4) {
    headers.get(view.getUint32(offset + SAMPLE_ADDRESS_OFFSET))?.push(offset);
  }
  return new Map([...headers].map(([placeholder, offsets]) => [placeholderKey(placeholder), offsets]));
}

function placeSamples(font: CustomFont, linked: LinkedSample[], warnings: string[]): SongSample[] {
  const targets = new Map([...strayHeaders(font.bytes, linked), ...headersByTarget(font)]);
  const claimed = new Set<number>();
  const samples = new Map<Uint8Array, SongSample>();
  for (const { link, bytes } of linked) {
    const headers = targets.get(targetOf(link)) ?? [];
    if (headers.length === 0)
      warnings.push(`${quote(link.file)} is for ${targetOf(link)}, which its font does not have`);
    const sample = samples.get(bytes) ?? { name: stemOf(link.file), bytes, headers: [] };
    samples.set(bytes, sample);
    const free = headers.filter((header) => !claimed.has(header));
    if (free.length === 0 && headers.length > 0 && sample.headers.length === 0) {
      warnings.push(`${quote(link.file)} is for ${targetOf(link)}, which an earlier sample has already taken`);
    }
    for (const header of free) claimed.add(header);
    sample.headers = sample.headers.concat(free);
  }
  return [...samples.values()];
}

/** Reads a `.zbank` with its `.bankmeta`, and ties the samples to its headers. */
export function readZbank(
  zbank: ZipMember,
  bankmeta: ZipMember | undefined,
  samples: LinkedSample[],
  warnings: string[],
): CustomFont {
  if (!bankmeta) throw new InputError(`It holds the font ${quote(zbank.name)} but no .bankmeta to go with it`);
  const meta = readBankmeta(bankmeta, warnings);
  const font: CustomFont = {
    source: "custom",
    bytes: readMember(zbank, "font"),
    cachePolicy: meta[1],
    sampleBanks: [meta[2], meta[3]],
    instrumentCount: meta[4],
    drumCount: meta[5],
    effectCount: viewOf(meta).getUint16(6),
    samples: [],
  };
  const needed = 8 + 4 * font.instrumentCount;
  if (font.bytes.length < needed) {
    throw new InputError(
      `${quote(zbank.name)} ends at offset ${hex(font.bytes.length)}, ` +
        `but its list of ${font.instrumentCount} instruments runs to ${hex(needed)}`,
    );
  }
  return { ...font, samples: placeSamples(font, samples, warnings) };
}
