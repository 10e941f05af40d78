// Names a font's instruments and drums by the samples that they play.

import type { GameId } from "../../driver/index.js";
import type { FontLabel } from "../../harness/diagnostics/sounds.js";
import { builtinName } from "../builtin/font/index.js";
import { recognise, sampleAt, samplesLike } from "../builtin/stand-ins/index.js";
import { gameSample } from "../builtin/stand-ins/samples.js";
import { KEY_REGIONS, type TunedSample } from "../data/font.js";
import type { CustomFont } from "../data/song.js";
import { isUnnamed, ownSamples, readCustomFont } from "../formats/font/custom-font.js";
import { type ReadFont, readFont, type SampleRecord } from "../formats/font/read.js";
import { dataEntry } from "../formats/rom/audio-table.js";
import { fontEntries, type GameAudio } from "../formats/rom/game-audio.js";

function labelOf({ font, samples }: ReadFont, nameOf: (record: SampleRecord) => string | undefined): FontLabel {
  const names = new Map(samples.map((record) => [record.sample, nameOf(record)]));
  const joined = (regions: (TunedSample | undefined)[]): string | undefined =>
    [...new Set(regions.flatMap((region) => (region && names.get(region.sample)) ?? []))].join(" / ") || undefined;
  return {
    instruments: font.instruments.map(
      (instrument) => instrument && (builtinName(instrument) ?? joined(KEY_REGIONS.map((key) => instrument[key]))),
    ),
    drums: font.drums.map((drum) => drum && (builtinName(drum) ?? joined([drum]))),
  };
}

/** A sample of the song's own goes by the name of its file. */
export function labelSongFont(game: GameId, font: CustomFont): FontLabel {
  const own = ownSamples(font);
  return labelOf(readCustomFont(font), (record) => {
    const file = own.get(record.offset);
    if (file) return isUnnamed(file) ? undefined : file.name;
    const id = recognise(game, font.sampleBanks, record);
    return id && gameSample(id).name;
  });
}

/** A hack may have put anything at an address, so there a sample is named only if its length and loop agree. */
export function labelGameFont(audio: GameAudio, gameFont: number): FontLabel {
  const entry = dataEntry(fontEntries(audio), gameFont);
  if (!entry) return { gameFont, instruments: [], drums: [] };
  const bytes = audio.audiobank.subarray(entry.offset, entry.offset + entry.size);
  const label = labelOf(readFont(bytes, { ...entry.counts, effects: 0 }), ({ bank, address, sample }) => {
    const alike = samplesLike(sample);
    const id = alike.find((each) => each === sampleAt(audio.game, entry.sampleBanks[bank], address)) ?? alike.at(0);
    return id && gameSample(id).name;
  });
  return { gameFont, ...label };
}
