// Levels, RSP load and length, and the findings that follow when they are out of the ordinary.

import { frameSeconds } from "../../ai/timing.js";
import { clockTime, percent, plural, rounded } from "../../common/text.js";
import type { SongKind } from "../data/song.js";
import { machineWarnings } from "../render/warnings.js";
import { type Finding, finding } from "./finding.js";
import type { Trial } from "./trial.js";

/** A flat top of this many samples, a third of a millisecond, is heard. A shorter one hides in the attack of its note. */
const AUDIBLE_CLIP = 10;
/** In LUFS. See docs/check.md for how community songs lie. */
const TOO_LOUD = -10;

export function levelFindings(trial: Trial): Finding[] {
  if (!trial.meter) return [];
  const { loudness, peakDb, clippedSamples, longestClip, firstClipSeconds } = trial.meter.levels();
  const findings: Finding[] = [];
  if (firstClipSeconds !== undefined) {
    const message = `the mix is at full scale for ${plural(clippedSamples, "sample")}, up to ${longestClip} in a row`;
    findings.push(
      finding("clipping", message, {
        ...trial.at(Math.floor(firstClipSeconds / frameSeconds(trial.playable.scenario.tv))),
        ...(longestClip < AUDIBLE_CLIP && { severity: "info" }),
        details: { clippedSamples, longestRun: longestClip },
      }),
    );
  }
  if (!Number.isFinite(loudness)) return findings;
  const details = { lufs: rounded(loudness, 1), peakDb: rounded(peakDb, 1) };
  findings.push(
    finding("loudness", `${loudness.toFixed(1)} LUFS, with a peak of ${details.peakDb.toFixed(1)} dBFS`, { details }),
  );
  if (loudness > TOO_LOUD) {
    const message = `it is ${(loudness - TOO_LOUD).toFixed(1)} dB above ${TOO_LOUD} LUFS, and leaves no room for sound effects`;
    findings.push(finding("too-loud", message, { details }));
  }
  return findings;
}

export function loadFindings(trial: Trial): Finding[] {
  const { peakLoad, lateTasks } = trial.machine.schedule.state;
  const rest = { ...trial.at(trial.peakLoadFrame), details: { peakLoad: rounded(peakLoad, 4) } };
  const load = finding("rsp-load", `the busiest frame takes ${percent(peakLoad)} of the RSP's time`, rest);
  if (lateTasks === 0 && peakLoad <= 1) return [load];
  const message = lateTasks > 0 ? machineWarnings(trial.machine).join("; ") : "a task takes longer than a frame";
  return [load, finding("rsp-overload", message, { ...rest, count: Math.max(1, lateTasks) })];
}

/** `kind` is absent where the input does not say what it is for. */
export function lengthFindings(trial: Trial, kind: SongKind | undefined): Finding[] {
  const { passes, notes, incidents } = trial.watcher;
  if (trial.fault) return [];
  const findings = [length(trial)];
  const { seconds, frame } = findings[0];
  // Notes that the font lacks have a finding of their own.
  if (notes === 0 && incidents.list().every(({ code }) => !code.startsWith("missing-"))) {
    findings.push(finding("silent", "no note is played"));
  } else if (kind === "bgm" && trial.stopFrame !== undefined) {
    findings.push(finding("no-loop", "the music ends, and the game does not start it again", { seconds, frame }));
  } else if (kind === "fanfare" && trial.stopFrame === undefined && (passes.loop || trial.runner.ending)) {
    findings.push(
      finding("endless-fanfare", "the fanfare never ends, so the music under it stays muted", { seconds, frame }),
    );
  }
  return findings;
}

function length(trial: Trial): Finding {
  const { stopFrame } = trial;
  const loop = stopFrame === undefined ? trial.watcher.passes.loop : undefined;
  const moment = trial.at(stopFrame ?? loop?.end ?? trial.machine.state.frame);
  const seconds = moment.seconds ?? 0;
  const loopStart = loop ? trial.seconds(loop.start) : null;
  const ending = stopFrame !== undefined ? "ends" : loop ? "loops" : "unknown";
  const message = {
    ends: `it ends after ${clockTime(seconds)}`,
    loops: `it loops from ${clockTime(seconds)} back to ${clockTime(loopStart ?? 0)}`,
    unknown: `it neither ended nor looped in the ${clockTime(seconds)} that were played`,
  }[ending];
  return finding("length", message, { ...moment, details: { ending, seconds, loopStart } });
}
