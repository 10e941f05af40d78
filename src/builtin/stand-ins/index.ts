// What plays in place of the games' samples and fonts when no ROM is at hand.

import type { GameId } from "../../../driver/index.js";
import type { FontLabel } from "../../../harness/diagnostics/sounds.js";
import { envelopeFromStages } from "../../data/envelope.js";
import {
  DRUM_SLOTS,
  type Drum,
  type Envelope,
  type Font,
  HIGHEST_NOTE,
  type Instrument,
  type Sample,
  type TunedSample,
} from "../../data/font.js";
import type { SampleRecord } from "../../formats/font/read.js";
import { type UnpackedFont, unpackFont } from "../font/index.js";
import { GAME_FONTS } from "./fonts.js";
import { type Articulation, GAME_INSTRUMENTS, GAME_KITS, type GameInstrument, type GameKit } from "./instruments.js";
import { RECORDING_OF, RECORDINGS } from "./recordings.generated.js";
import { GAME_SAMPLES, gameSample, type SampleId } from "./samples.js";

/** A sample in a font, and the tuning to play it at. */
export interface StandIn {
  font: Uint8Array;
  record: SampleRecord;
  tuning: number;
}

/** In decoded samples: about a second, at the rates of the games' sound effects. */
const LONG_EFFECT = 16000;

const ratioOf = (semitones: number): number => 2 ** (semitones / 12);

/** The samples of the games' music that have this loop or, with no loop, this length. */
export function samplesLike({ loop, length }: Sample): SampleId[] {
  const extent = String(loop ? [loop.start, loop.end] : [length]);
  return GAME_SAMPLES.filter((sample) => String(sample.extent) === extent).map(({ id }) => id);
}

/** The sample of the game's music at an address in one of its sample banks. */
export function sampleAt(game: GameId, sampleBank: number, address: number): SampleId | undefined {
  const { sampleBanks, copies } = GAME_FONTS[game];
  const place = ((sampleBanks[sampleBank] ?? 0) + address) >>> 0;
  return copies.get(place) ?? GAME_SAMPLES.find((sample) => sample.address[game] === place)?.id;
}

/** Which sample of the game's music a font borrows: the one at its address, or else one of its length and loop. */
export function recognise(game: GameId, sampleBanks: readonly number[], header: SampleRecord): SampleId | undefined {
  return sampleAt(game, sampleBanks[header.bank], header.address) ?? samplesLike(header.sample).at(0);
}

/** Any other sample of the games is a sound effect. */
export function effectLike({ loop, length }: Sample): SampleId {
  return loop ? "loopedEffect" : length > LONG_EFFECT ? "longEffect" : "shortEffect";
}

const unpacked = new Map<string, UnpackedFont>();

/** What sounds at the pitch that one of the game's samples has at `tuning`. */
export function standInFor(id: SampleId, tuning: number): StandIn {
  const name = RECORDING_OF[id];
  const recording = unpacked.get(name) ?? unpackFont(RECORDINGS[name]);
  unpacked.set(name, recording);
  const [record] = recording.samples;
  const speed = tuning / ratioOf(gameSample(id).naturalTuning);
  return { font: recording.font, record, tuning: speed * record.uses[0].tuning };
}

function tunedStandIn(id: SampleId, semitones: number): TunedSample {
  const { record, tuning } = standInFor(id, ratioOf(semitones));
  return { sample: record.sample, tuning };
}

function articulated({ release, attack = 0, fade }: Articulation): { envelope: Envelope; decayIndex: number } {
  const stages = [{ seconds: attack, level: 1 }, ...(fade ? [{ seconds: fade, level: 0 }] : [])];
  return { envelope: envelopeFromStages(stages), decayIndex: release };
}

function instrumentOf(instrument: GameInstrument): Instrument {
  const { low, normal, high, transpose = 0 } = instrument;
  const region = (id: SampleId): TunedSample => tunedStandIn(id, gameSample(id).tuning + transpose);
  return {
    ...articulated(instrument),
    lowestNormalNote: low?.[1] ?? 0,
    highestNormalNote: high?.[1] ?? HIGHEST_NOTE,
    low: low && region(low[0]),
    normal: region(normal),
    high: high && region(high[0]),
  };
}

function drumsOf(kit: GameKit): { drum: Drum; name: string }[] {
  return kit.runs.flatMap(([first, sample, tuning, pan], index) => {
    const end = kit.runs[index + 1]?.[0] ?? kit.drums ?? DRUM_SLOTS;
    return Array.from({ length: end - first }, (_, step) => ({
      drum: { ...tunedStandIn(sample, tuning + step), ...articulated(kit), pan },
      name: gameSample(sample).name,
    }));
  });
}

/** One of the game's fonts, slot for slot, on stand-ins. Undefined if the game has no such font. */
export function standInFont(game: GameId, id: number): { font: Font; label: FontLabel } | undefined {
  const row = GAME_FONTS[game].fonts[id];
  if (!row) return undefined;
  const [slots, kit, effects = 0] = row;
  const instruments: (GameInstrument | undefined)[] = slots.split(/\s+/).map((slot) => GAME_INSTRUMENTS[slot]);
  const drums = kit ? drumsOf(GAME_KITS[kit]) : [];
  return {
    font: {
      instruments: instruments.map((instrument) => instrument && instrumentOf(instrument)),
      drums: drums.map(({ drum }) => drum),
      effects: Array.from({ length: effects }, () => instrumentOf(GAME_INSTRUMENTS.effect).normal),
    },
    label: {
      instruments: instruments.map(
        (instrument) => instrument && (instrument.name ?? gameSample(instrument.normal).name),
      ),
      drums: drums.map(({ name }) => name),
    },
  };
}
