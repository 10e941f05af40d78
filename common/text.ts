// Pieces of messages and listings.

/** An address, offset or opcode, such as 0x1F. */
export function hex(value: number, digits = 1): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}`;
}

const QUOTED_LENGTH = 80;

/** A piece of a user's file for a message: in quotes, on one line and not too long. */
export function quote(text: string): string {
  const shown = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  return `"${oneLine(shown)}"`;
}

/** Text with no line breaks and nothing that a terminal would obey. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, " ").trim();
}

/** A count with its noun, such as "1 frame" or "3 frames". */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Things by their numbers, such as "drum 12" or "channels 0-3, 7". */
export function numbered(noun: string, numbers: readonly number[]): string {
  const all = new Set(numbers);
  const runs = [...all]
    .filter((number) => !all.has(number - 1))
    .sort((a, b) => a - b)
    .map((first) => {
      let last = first;
      while (all.has(last + 1)) last++;
      return last > first ? `${first}-${last}` : `${first}`;
    });
  return `${noun}${all.size > 1 ? "s" : ""} ${runs.join(", ")}`;
}

/** A 32-bit float as the shortest decimal that stands for it, so that 0.1 does not show as 0.10000000149. */
export function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return short + 0;
  }
  return Number(value.toPrecision(9));
}

/** Such as "1:05.25". */
export function clockTime(seconds: number): string {
  const hundredths = Math.round(100 * seconds);
  return `${Math.floor(hundredths / 6000)}:${((hundredths % 6000) / 100).toFixed(2).padStart(5, "0")}`;
}

/** Never -0, which JSON cannot hold. */
export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** A name in camel case with its words apart: "fontTable" as "font table" or "font-table". */
export function separateWords(name: string, separator: " " | "-"): string {
  return name.replace(/[A-Z]/g, (letter) => separator + letter.toLowerCase());
}
