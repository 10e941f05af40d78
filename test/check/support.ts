import { complete } from "../../common/steps.js";
import { check as checking } from "../../src/check/check.js";
import { customFontOf } from "../../src/formats/font/custom-font.js";
import { assemble } from "../../src/formats/mus/assemble/index.js";
import { smallFont } from "../support/archives.js";

/** A sine on instrument 0, another on its keys above 80, and drums 0 and 1. */
export const ownFont = () => customFontOf(smallFont());

/** Statements may be parted by "|". At tempo 120 a second is 96 ticks. */
export function songFrom(text, changes = {}) {
  const game = changes.game ?? "oot";
  const { bytes } = assemble(text.replaceAll("|", "\n"), game);
  return { title: "Song", game, kind: "bgm", sequence: bytes, font: ownFont(), groups: [], warnings: [], ...changes };
}

/** A song that is fine as it stands: after half a second of rest, a loop of one second. Each part can be replaced. */
export function song({
  start = "",
  channels = 1,
  layers = 1,
  channel = "instr 0",
  layer = "notedvg C4, 48, 60, 0",
  ending = "jump again",
  data = "",
  ...changes
} = {}) {
  const each = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("|");
  return songFrom(
    `mutebhv 0x20 | initchan 0xffff | tempo 120 | ${start} | delay 48
    again: ${each(channels, (index) => `ldchan ${index}, part`)} | delay 96 | ${ending}
    .channel part | noshort | ${channel} | ${each(layers, (index) => `ldlayer ${index}, notes`)} | delay 96 | end
    .layer notes | ${layer} | end
    ${data}`,
    changes,
  );
}

export const padded = (bytes, size) => Uint8Array.from({ length: size }, (_, index) => bytes[index] ?? 0);

export const fontOfSize = (size, font = ownFont()) => ({ ...font, bytes: padded(font.bytes, size) });

/** `ownFont`, with these of its three samples taken from the game at `address` instead. */
export function borrowing(indices, address = 0x1000) {
  const font = ownFont();
  for (const index of indices) new DataView(font.bytes.buffer).setUint32(font.samples[index].headers[0] + 4, address);
  return { ...font, samples: font.samples.filter((_, index) => !indices.includes(index)) };
}

export const check = (song, options = {}) => complete(checking(song, options)).findings;

export const withCode = (findings, code) => findings.find((found) => found.code === code);

/** The codes of the errors and warnings. */
export const complaints = (findings) => findings.filter(({ severity }) => severity !== "info").map(({ code }) => code);
