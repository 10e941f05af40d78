import type { GameId, Place } from "../../driver/index.js";
import type { Profile } from "../data/profiles.js";
import { adviceFor } from "./advice.js";
import { CODES, type FindingCode, SEVERITIES, type Severity } from "./codes.js";

/** One thing that `check` has to say. Plain data that JSON can hold. */
export interface Finding {
  code: FindingCode;
  severity: Severity;
  /** When it first happened, or null for what has no time. */
  seconds: number | null;
  frame: number | null;
  /** Where it first happened, or null if no script is to blame. */
  place: Place | null;
  count: number;
  /** May hold text from the user's file. */
  message: string;
  advice: string;
  /** The message's facts for programs. docs/check.md lists them by code. */
  details: Record<string, unknown>;
}

export interface CheckReport {
  title: string;
  game: GameId;
  /** Null for a capture, which brings its own setup. */
  profile: Profile | null;
  spec: number | null;
  /** The most severe first. Errors and warnings are in order of time. */
  findings: Finding[];
}

export type Moment = Pick<Finding, "seconds" | "frame">;

/** Takes the code's usual severity, and the advice for its cause, unless `rest` has others. */
export function finding(code: FindingCode, message: string, rest: Partial<Finding> = {}): Finding {
  const [severity, advice] = [CODES[code][0], adviceFor(code, message)];
  return { code, severity, seconds: null, frame: null, place: null, count: 1, message, advice, details: {}, ...rest };
}

/** For what was seen with synthetic sounds in place of the game's, and so is no proof against the song. */
export function unconfirmed(found: Finding, severity: Severity = "info"): Finding {
  return {
    ...found,
    severity,
    message: `with the stand-in font, ${found.message}`,
    advice: `Check with --rom or --audiobin, since the game's font may differ. If it stays: ${found.advice}`,
    details: { ...found.details, standIn: true },
  };
}

/** The infos keep their order, so that the measurements always stand in the same place. */
export function sortFindings(findings: readonly Finding[]): Finding[] {
  const rank = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  const time = ({ severity, frame }: Finding): number => (severity === "info" ? 0 : (frame ?? -1));
  return findings.toSorted((a, b) => rank(a) - rank(b) || time(a) - time(b));
}

export function atLeast(findings: readonly Finding[], lowest: Severity): Finding[] {
  return findings.filter(({ severity }) => SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(lowest));
}
