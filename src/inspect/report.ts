import { hex } from "../../common/text.js";
import { ENVELOPE_COMMAND, type EnvelopePoint, type KeyRegion } from "../data/font.js";
import { RETAIL } from "../data/games.js";
import { NO_SAMPLE_BANK } from "../formats/font/custom-font.js";
import type { FontListing, Listing } from "../staging/catalogue.js";
import type { FontContents, FontNames } from "../staging/font-listing.js";
import type { Facts } from "./facts.js";
import type { Holding } from "./holdings.js";
import { type Row, table, words } from "./table.js";

const ENVELOPE_WORDS = new Map<number, string>(
  Object.entries(ENVELOPE_COMMAND).map(([name, delay]) => [delay, words(name).toLowerCase()]),
);
const LISTED_USES = 4;

/** What `inspect --json` prints. */
export function holdingData({ format, source, catalogue, warnings }: Holding): object {
  return { format, source, ...catalogue?.listing, warnings };
}

/** The same for people to read, without the warnings. Text from the file is left as it is. */
export function holdingLines({ format, source = {}, found = [], catalogue }: Holding): string[] {
  const game = catalogue && found.length === 0 ? RETAIL[catalogue.listing.game].name : undefined;
  return [...factLines({ format, game, ...source }), ...found, ...(catalogue ? listingLines(catalogue.listing) : [])];
}

function factLines(facts: Facts): string[] {
  return Object.entries(facts).flatMap(([key, value]) => {
    if (Array.isArray(value)) return section(words(key), value);
    return value === undefined ? [] : [`${words(key)}: ${value}`];
  });
}

function section(heading: string, rows: Row[]): string[] {
  return rows.length === 0 ? [] : ["", heading, ...table(rows)];
}

function listingLines({ sequences, fonts, sampleBanks }: Listing): string[] {
  const sequenceRows = sequences.map(({ id, size, cachePolicy, aliasOf, fonts, kind, title, groups, formMask }) => ({
    ...{ id, size, cachePolicy, aliasOf, fonts: fonts.join(", "), kind, title },
    ...{ groups: groups?.join(", ") || undefined, formMask: formMask && "yes" },
  }));
  return [
    ...section("Sequences", sequenceRows),
    ...section("Fonts", fonts.map(fontRow)),
    ...section("Sample banks", sampleBanks),
    ...fonts.filter(({ aliasOf }) => aliasOf === undefined).flatMap(fontLines),
  ];
}

function fontRow(font: FontListing): Row {
  const { id, size, cachePolicy, aliasOf, source, gameFont, instruments, drums, effects, samples } = font;
  const named = {
    id,
    size: size || undefined,
    cachePolicy,
    aliasOf,
    source,
    gameFont: gameFont === undefined ? undefined : hex(gameFont, 2),
  };
  if (size === 0) return named;
  return {
    ...named,
    ...{ instruments: instruments.length, drums: drums.length, effects: effects.length, samples: samples.length },
    sampleBanks: font.sampleBanks?.filter((bank) => bank !== NO_SAMPLE_BANK).join(", "),
  };
}

function fontLines(font: FontListing): string[] {
  const { id, names, instruments, drums, effects, envelopes, samples, problems } = font;
  const withTuning = (sound: Row & { tuning: number }): Row => ({ ...sound, tuning: sound.tuning.toFixed(5) });
  const envelopeRows = envelopes.map((each) => ({ id: each.id, points: each.points.map(describePoint).join(", ") }));
  return [
    ...section(`Font ${id}: instruments`, names?.instruments ?? instruments.map(instrumentRow)),
    ...section(`Font ${id}: drums`, names ? drumRuns(names.drums) : drums.map(withTuning)),
    ...section(`Font ${id}: effects`, effects.map(withTuning)),
    ...section(`Font ${id}: envelopes`, envelopeRows),
    ...section(`Font ${id}: samples`, samples.map(sampleRow)),
    ...(problems.length > 0 ? ["", ...problems.map((problem) => `Font ${id}: ${problem}`)] : []),
  ];
}

/** A row for each run of drums of one name. */
function drumRuns(drums: FontNames["drums"]): Row[] {
  const firsts = drums.filter(({ name }, index) => name !== drums[index - 1]?.name);
  return firsts.map(({ id, name }, index) => ({ ids: `${id}-${(firsts[index + 1]?.id ?? drums.length) - 1}`, name }));
}

function instrumentRow(instrument: FontContents["instruments"][number]): Row {
  const { id, name, envelope, decayIndex, lowestNormalNote, highestNormalNote, regions } = instrument;
  const sound = (wanted: KeyRegion): string | undefined => {
    const found = regions.find(({ region }) => region === wanted);
    return found && `${found.sample} at ${found.tuning.toFixed(5)}`;
  };
  return {
    ...{ id, name, envelope, decayIndex, normalNotes: `${lowestNormalNote}-${highestNormalNote}` },
    ...{ lowSample: sound("low"), normalSample: sound("normal"), highSample: sound("high") },
  };
}

function sampleRow(sample: FontContents["samples"][number]): Row {
  const { id, size, length, codec, loop, source, available, address, name, usedBy } = sample;
  const more = usedBy.length > LISTED_USES ? ` and ${usedBy.length - LISTED_USES} more` : "";
  return {
    ...{ id, size, length, codec, loop: loop && `${loop.start}-${loop.end}` },
    from: source === "song" ? name : `${hex(address, 6)}${available ? "" : " (not at hand)"}`,
    usedBy: usedBy.slice(0, LISTED_USES).join(", ") + more,
  };
}

function describePoint({ delay, value }: EnvelopePoint): string {
  if (delay > 0) return `${value} in ${delay}`;
  return `${ENVELOPE_WORDS.get(delay) ?? delay}${delay === ENVELOPE_COMMAND.goTo ? ` ${value}` : ""}`;
}
