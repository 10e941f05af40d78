import { InputError } from "../../../common/errors.js";
import { oneLine, quote } from "../../../common/text.js";
import type { SongKind } from "../../data/song.js";
import { baseName, extensionOf } from "../extensions.js";
import { type Description, parseKind, parseSlot, type SampleLink, splitGroups } from "./description.js";
import { parseHex } from "./members.js";

interface Line {
  number: number;
  text: string;
}

const ZSOUND_LINE = /^ZSOUND\s*:/i;

function parseFont(text: string | undefined): Description["font"] {
  // Word processors turn the hyphen into a dash.
  return text === undefined ? undefined : /^[-–—]$/.test(text) ? "custom" : parseHex(text);
}

function parseLink({ number, text }: Line): SampleLink {
  const fields = text.split(":").map((field) => field.trim());
  const slot = fields.length >= 5 ? parseSlot(fields[1], fields[2], fields[3]) : undefined;
  if (slot) return { file: fields[4], slot };
  const placeholder = fields.length === 3 || fields.length === 4 ? parseHex(fields[2]) : undefined;
  if (placeholder !== undefined) return { file: fields[1], placeholder };
  throw new InputError(
    `Line ${number} of its .meta is ${quote(text)}. ` +
      "Expected ZSOUND:file:address or ZSOUND:INST|DRUM|SFX:index:LOW|NORM|HIGH:file",
  );
}

function readKind(line: Line | undefined, warnings: string[]): SongKind {
  const kind = line ? parseKind(line.text) : "bgm";
  if (line && !kind) {
    warnings.push(`Its type is ${quote(line.text)}, not bgm or fanfare, so the randomizer would skip it`);
  }
  return kind ?? "bgm";
}

/** Puts the lines in their places: name, font, type, groups. One that is plainly absent leaves a gap. */
function arrange(lines: Line[], warnings: string[]): (Line | undefined)[] {
  const isFont = (line: Line | undefined): boolean => parseFont(line?.text) !== undefined;
  const isKind = (line: Line | undefined): boolean => parseKind(line?.text ?? "") !== undefined;
  const isUnnamed = lines[0]?.number > 1 && isFont(lines[0]) && !isFont(lines[1]);
  const [name, second, third, ...rest] = isUnnamed ? [undefined, ...lines] : lines;

  if (second && third && isKind(second) && isFont(third)) {
    warnings.push(
      `Lines ${second.number} and ${third.number} of its .meta are swapped: the randomizer wants the font, then the type`,
    );
    return [name, third, second, ...rest];
  }
  if (isKind(second)) return [name, undefined, second, third];
  if ([second, third].some((line, i) => line && line.number !== i + 2)) {
    warnings.push("Its .meta has blank lines among the first three, so the randomizer would misread it");
  }
  return [name, second, third, ...rest];
}

/** The names of the sample files that a `.meta` mentions. */
export function soundsNamed(source: string): string[] {
  const fields = source.split("\n").flatMap((line) => (ZSOUND_LINE.test(line.trim()) ? line.split(":") : []));
  return fields.map((field) => baseName(field.trim())).filter((name) => extensionOf(name) === "zsound");
}

/** Reads the line-by-line `.meta` of the Ocarina of Time Randomizer. */
export function parseMeta(source: string, warnings: string[]): Description {
  const lines = source
    .split("\n")
    .map((text, index) => ({ number: index + 1, text: oneLine(text) }))
    .filter(({ text }) => text !== "");
  if (lines.length === 0) throw new InputError("Its .meta is empty, so its font and type are unknown");
  const isLink = ({ text }: Line): boolean => ZSOUND_LINE.test(text);
  const [name, fontLine, kindLine, groups] = arrange(
    lines.filter((line) => !isLink(line)),
    warnings,
  );
  const font = parseFont(fontLine?.text);
  if (fontLine && font === undefined) {
    throw new InputError(
      `Line ${fontLine.number} of its .meta is ${quote(fontLine.text)}. Expected a font number in hex, or - for its own`,
    );
  }
  if (name?.text === "None") warnings.push('It is named "None", which the randomizer refuses');
  return {
    title: name?.text,
    font,
    kind: readKind(kindLine, warnings),
    groups: splitGroups(groups?.text ?? ""),
    links: lines.filter(isLink).map(parseLink),
  };
}
