// What the games have room for, and how near a song comes to it.

import { lastIndexWhere } from "../../../common/search.js";
import { type AudioSpec, GAMES, type GameId } from "../../../driver/index.js";
import { profileSpec, randomizerFor, songSpecId } from "../../data/profiles.js";
import { byTick, type Change, CONTROL_DEFAULTS, type Part, type Score } from "../../data/score.js";
import type { SongKind } from "../../data/song.js";
import { sustainedNotes } from "../pedal.js";
import type { Channel } from "./arrange.js";
import type { Report } from "./report.js";

/** All players take their layers from one pool. */
const LAYERS_FOR_OTHERS = 16;

/** A bound on the root of the summed squares of the notes' amplitudes. The built-in font then peaks near half scale. */
const SAFE_LEVEL = 0.8;

/** The audio spec in which the game's randomizer plays songs. */
function songSpec(game: GameId): AudioSpec {
  const profile = randomizerFor(game);
  return profileSpec(game, profile, songSpecId(profile));
}

/** A fanfare's sequence goes into the persistent cache, and that of music into the temporary one. */
export function sequenceRoom(game: GameId, kind: SongKind): number {
  const { caches } = songSpec(game);
  return kind === "fanfare" ? caches.persistentSequences : caches.temporarySequences;
}

export function reportCrowding(channels: Channel[], game: GameId, report: Report): void {
  const layers = channels.flatMap((channel) => channel.layers);
  if (layers.length > GAMES[game].layers - LAYERS_FOR_OTHERS) {
    const share = `${layers.length} of the game's ${GAMES[game].layers} layers`;
    report.addOverall(`The song holds ${share}, so it and the sound effects may keep each other from starting`);
  }
  const edges = layers.flatMap(({ strikes }) =>
    strikes.flatMap(({ start, end, origin }) => [
      { tick: start, change: 1, origin },
      { tick: end, change: -1, origin },
    ]),
  );
  const voices = songSpec(game).notes;
  let sounding = 0;
  for (const { change, origin } of edges.sort((a, b) => byTick(a, b) || a.change - b.change)) {
    sounding += change;
    if (change > 0 && sounding > voices) {
      report.add(origin, undefined, `more notes sound at once than the game's ${voices} voices, so one is lost`);
    }
  }
}

/** The highest sequence volume at which the loudest passage should stay short of clipping. */
export function headroomVolume(score: Score): number {
  const edges = score.parts.flatMap((part) =>
    sustainedNotes(part, score.length).flatMap(({ tick, length, velocity }) => {
      const power = ((velocity / 127) * highestLevel(part, tick, tick + length)) ** 4;
      // A short note, such as a drum's, rings on.
      const end = tick + Math.max(length, score.ticksPerBeat / 4);
      return [
        { tick, change: power },
        { tick: end, change: -power },
      ];
    }),
  );
  let [power, peak] = [0, 0];
  for (const { change } of edges.sort((a, b) => byTick(a, b) || a.change - b.change)) {
    power += change;
    peak = Math.max(peak, power);
  }
  // Amplitude follows the square of the volume.
  return Math.max(1, Math.round(127 * Math.min(1, Math.sqrt(SAFE_LEVEL / Math.sqrt(peak)))));
}

/** Volume times expression, from 0 to 1, at the start, middle or end of a note: enough to catch a swell. */
function highestLevel({ controls }: Part, start: number, end: number): number {
  const at = (changes: Change[], tick: number, initial: number): number =>
    (changes[lastIndexWhere(changes, (change) => change.tick <= tick)]?.value ?? initial) / 127;
  const levels = [start, (start + end) / 2, Math.max(start, end - 1)].map(
    (tick) =>
      at(controls.volume, tick, CONTROL_DEFAULTS.volume) * at(controls.expression, tick, CONTROL_DEFAULTS.expression),
  );
  return Math.max(...levels);
}
