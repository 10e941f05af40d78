// What went wrong while the notes played: the driver's problems, lost notes, dead channels and faults.

import { numbered } from "../../common/text.js";
import { DriverFault } from "../../driver/index.js";
import { type Incident, type IncidentCode, MISSING_SLOT } from "../../harness/diagnostics/incidents.js";
import { type SoundUse, withGameFont } from "../../harness/diagnostics/sounds.js";
import { RETAIL } from "../data/games.js";
import { listUses, type SampleUse } from "../data/sample-uses.js";
import type { StagedSong } from "../staging/playable.js";
import { type Finding, finding, unconfirmed } from "./finding.js";
import { lacksFont, type StandIns, type Trial } from "./trial.js";

/** These depend on how long the samples last and how fast they are read. */
const BY_SAMPLES: readonly IncidentCode[] = ["note-stolen", "note-dropped", "stream-starved", "command-overflow"];
/** The driver's ids mean nothing to the author of a song. */
const NAMES_FONT = /^font \d+/;

function dependsOnStandIns({ code, message, place }: Incident, standIns: StandIns): boolean {
  const { wholeFont, unknownSlots, channels } = standIns;
  if (code === "pitch-ceiling") return place !== null && ((channels >> place.channel) & 1) === 1;
  if (BY_SAMPLES.includes(code) || message.includes("sample transfers")) return channels !== 0;
  if (MISSING_SLOT.test(message)) return unknownSlots;
  return wholeFont && NAMES_FONT.test(message);
}

function channelNote(channels: number[]): string {
  return channels.length > 1 ? ` (${numbered("channel", channels)})` : "";
}

/** A song is alone on its cartridge, but in the game it can start any of the game's sequences. */
function otherSequence({ playable }: Trial, found: Finding): Finding {
  const id = Number(/\d+/.exec(found.message));
  const { name, sequenceCount } = RETAIL[playable.scenario.game];
  if (id >= sequenceCount) return { ...found, message: `it starts sequence ${id}, which ${name} does not have` };
  return { ...found, severity: "info", message: `it starts the game's sequence ${id}, which is not played here` };
}

/** One finding for the same trouble on however many channels. */
export function incidentFindings(trial: Trial): Finding[] {
  const standIns = trial.standIns;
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
    if (code === "missing-sequence" && trial.playable.songs.length > 0) return otherSequence(trial, found);
    return dependsOnStandIns(group[0], standIns) ? unconfirmed(found) : found;
  });
}

export function faultFindings(trial: Trial): Finding[] {
  if (!trial.fault) return [];
  const { cause, index } = trial.fault;
  const [reason, place, fault] =
    cause instanceof DriverFault ? [cause.reason, cause.place, cause.code] : [cause.message, null, "rsp"];
  const message = `${withGameFont(reason, trial.playable.labels)}; the game may crash or hang, and nothing later is checked`;
  return [finding("script-fault", message, { ...trial.at(index), place, details: { fault } })];
}

/** Known only once the song has looped twice. */
export function deadChannelFindings(trial: Trial): Finding[] {
  const { passes, tookChance } = trial.watcher;
  if (passes.turns.length < 2) return [];
  return passes.absentChannels().map(({ place }) => {
    const message = `channel ${place.channel} has notes the first time through the loop, and none the second`;
    const rest = { ...trial.at(passes.turns[0]), place };
    if (!tookChance) return finding("channel-died", message, rest);
    return finding("channel-died", `${message}, perhaps by the song's random choice`, { ...rest, severity: "info" });
  });
}

// Which of the sounds that a song played were not its own.

function firstOf(trial: Trial, uses: SoundUse[]): Partial<Finding> {
  return { ...trial.at(uses[0].frame), place: uses[0].place, count: uses.reduce((sum, { count }) => sum + count, 0) };
}

export function standInFindings(trial: Trial, song: StagedSong): Finding[] {
  if (lacksFont(song)) {
    const message = "a built-in font stands in for the game's, so levels and the font's size are not checked";
    return [finding("stand-in", message)];
  }
  const uses = song.standIn ? trial.watcher.sounds.played(song.player, song.borrowed) : [];
  if (uses.length === 0) return [];
  const message = `synthetic sounds stand in for the game's samples of ${listUses(uses)}, so levels are not checked`;
  return [finding("stand-in", message, firstOf(trial, uses))];
}

export function missingSampleFindings(trial: Trial, song: StagedSong): Finding[] {
  if (song.missing.length === 0) return [];
  const uses = trial.watcher.sounds.played(song.player, song.missing);
  const lacks = (slots: SampleUse[]): string => `neither the song nor the game has the sample of ${listUses(slots)}`;
  if (uses.length === 0) {
    return [finding("missing-sample", `${lacks(song.missing)}, but no note needed it`, { severity: "info" })];
  }
  return [finding("missing-sample", `${lacks(uses)}, so the game plays silence or noise`, firstOf(trial, uses))];
}
