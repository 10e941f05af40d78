// Reports as text, and the totals of many.

import { clockTime, plural } from "../../common/text.js";
import { describePlace } from "../../driver/index.js";
import { CODES, type FindingCode, SEVERITIES, type Severity } from "./codes.js";
import { atLeast, type CheckReport, type Finding } from "./finding.js";

/** A measurement needs no action, so the table leaves its advice out. */
const MEASUREMENTS: readonly FindingCode[] = ["loudness", "rsp-load", "length"];
const CODE_WIDTH = Math.max(...Object.keys(CODES).map((code) => code.length));

function findingLines({ severity, code, seconds, place, count, message, advice }: Finding): string[] {
  const time = seconds === null ? "" : clockTime(seconds);
  const head = `  ${severity.padEnd(7)}  ${code.padEnd(CODE_WIDTH)}  ${time.padStart(8)}  `;
  const where = [...(place ? [`at ${describePlace(place)}`] : []), ...(count > 1 ? [`${count} times in all`] : [])];
  const notes = [where.join("; "), MEASUREMENTS.includes(code) ? "" : advice].filter((line) => line !== "");
  return [head + message, ...notes.map((line) => " ".repeat(head.length) + line)];
}

/** A heading, and then the findings of severity `lowest` and above. */
export function reportLines(label: string, { profile, spec, findings }: CheckReport, lowest: Severity): string[] {
  const counts = (["error", "warning"] as const).flatMap((wanted) => {
    const count = findings.filter(({ severity }) => severity === wanted).length;
    return count > 0 ? [plural(count, wanted)] : [];
  });
  const setup = profile === null ? "" : ` (${profile}, spec ${spec})`;
  return [`${label}${setup}: ${counts.join(", ") || "ok"}`, ...atLeast(findings, lowest).flatMap(findingLines)];
}

/** Counts songs, not findings. */
export class Totals {
  checked = 0;
  unreadable = 0;
  withErrors = 0;
  /** Of those without an error. */
  withWarnings = 0;
  readonly codes: Record<Severity, Partial<Record<FindingCode, number>>> = { error: {}, warning: {}, info: {} };

  add({ findings }: CheckReport): void {
    this.checked++;
    if (atLeast(findings, "error").length > 0) this.withErrors++;
    else if (atLeast(findings, "warning").length > 0) this.withWarnings++;
    for (const severity of SEVERITIES) {
      const counts = this.codes[severity];
      const codes = new Set(findings.flatMap((found) => (found.severity === severity ? [found.code] : [])));
      for (const code of codes) counts[code] = (counts[code] ?? 0) + 1;
    }
  }

  lines(): string[] {
    const rows = (["error", "warning"] as const).flatMap((severity) =>
      Object.entries(this.codes[severity])
        .sort(([, a], [, b]) => b - a)
        .map(([code, songs]) => `  ${severity.padEnd(7)}  ${code.padEnd(CODE_WIDTH)}  ${plural(songs, "song")}`),
    );
    const unreadable = this.unreadable > 0 ? `; ${this.unreadable} more could not be read` : "";
    const found = `${this.withErrors} with errors, ${this.withWarnings} with only warnings`;
    return [`${plural(this.checked, "song")} checked: ${found}${unreadable}`, ...rows];
  }
}
