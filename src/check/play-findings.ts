// What went wrong while the notes played: the driver's problems, lost notes, dead channels and faults.

import { DriverFault } from "../../driver/fault.js";
import { type Incident, type IncidentCode, MISSING_SLOT } from "../../harness/diagnostics/incidents.js";
import { numbered } from "../../harness/words.js";
import { type Finding, finding, unconfirmed } from "./finding.js";
import { type StandIns, standInsOf } from "./font-findings.js";
import type { Trial } from "./trial.js";

/** These depend on how long the samples last and how fast they are read. */
const BY_SAMPLES: readonly IncidentCode[] = ["note-stolen", "note-dropped", "stream-starved", "command-overflow"];
/** The driver's ids mean nothing to the author of a song. */
const NAMES_FONT = /^font \d+/;

function dependsOnStandIns({ code, message, place }: Incident, { wholeFont, channels }: StandIns): boolean {
  if (code === "pitch-ceiling") return place !== null && ((channels >> place.channel) & 1) === 1;
  if (BY_SAMPLES.includes(code) || message.includes("sample transfers")) return channels !== 0;
  return wholeFont && NAMES_FONT.test(message);
}

function channelNote(channels: number[]): string {
  return channels.length > 1 ? ` (${numbered("channel", channels)})` : "";
}

/** One finding for the same trouble on however many channels. */
export function incidentFindings(trial: Trial): Finding[] {
  const standIns = standInsOf(trial);
  const groups = new Map<string, Incident[]>();
  for (const incident of trial.watcher.incidents.list()) {
    const key = `${incident.place?.player} ${dependsOnStandIns(incident, standIns)} ${incident.pattern}`;
    groups.set(key, [...(groups.get(key) ?? []), incident]);
  }
  return Array.from(groups.values(), (group) => {
    const [{ code, message, frame, place }] = group;
    const channels = group.flatMap(({ place }) => (place && place.channel >= 0 ? [place.channel] : []));
    channels.sort((a, b) => a - b);
    const slots = group.flatMap(({ slots }) => [...slots]);
    const text = message.replace(NAMES_FONT, "the font").replace(MISSING_SLOT, (_, kind) => numbered(kind, slots));
    const found = finding(code, text + channelNote(channels), {
      ...trial.at(frame),
      place,
      count: group.reduce((total, { count }) => total + count, 0),
      details: { channels },
    });
    return dependsOnStandIns(group[0], standIns) ? unconfirmed(found) : found;
  });
}

export function faultFindings(trial: Trial): Finding[] {
  if (!trial.fault) return [];
  const { cause, index } = trial.fault;
  const [reason, place, fault] =
    cause instanceof DriverFault ? [cause.reason, cause.place, cause.code] : [cause.message, null, "rsp"];
  const message = `${reason}; the game would crash or hang, and nothing later is checked`;
  return [finding("script-fault", message, { ...trial.at(index), place, details: { fault } })];
}

/** Known only once the song has gone round twice. */
export function deadChannelFindings(trial: Trial): Finding[] {
  const { passes } = trial.watcher;
  if (passes.turns.length < 2) return [];
  return passes.absentChannels().map(({ place }) =>
    finding("channel-died", `channel ${place.channel} has notes the first time through the loop, and none the second`, {
      ...trial.at(passes.turns[0]),
      place,
    }),
  );
}
