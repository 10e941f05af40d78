import { InputError, LIMITS } from "../../../common/errors.js";
import { type GameId, MuteBehavior } from "../../../driver/index.js";
import { loopOf, playedOnce, type Score } from "../../data/score.js";
import { SCRIPT_ADDRESS_SPACE, type Song, type SongKind } from "../../data/song.js";
import { TempoMap } from "../../data/tempo-map.js";
import { carriedInstruments, type Instruments } from "../instruments.js";
import type { Voicing } from "../voicing.js";
import { arrange, type Channel, loopOnGrid } from "./arrange.js";
import { channelScript, reportControls, spaceOut } from "./channel-script.js";
import { Grid } from "./grid.js";
import { layerScript } from "./layer-script.js";
import { type Entry, type Listing, link, listScripts, sizeOf } from "./link.js";
import { Report } from "./report.js";
import { headroomVolume, reportCrowding, sequenceRoom } from "./room.js";
import { type Encoder, encoders, type Label, type Script, step } from "./script.js";
import { type Lane, timeline } from "./timeline.js";

export interface CompileOptions {
  game: GameId;
  voicing: Voicing;
  /** A fanfare plays once, and has less room. */
  kind?: SongKind;
  /** Of the whole sequence, up to 127. By default as high as the loudest passage leaves room for. */
  volume?: number;
  /** Off, there are no calls or loops, and the script reads straight through. */
  compress?: boolean;
}

export interface SongOptions extends Omit<CompileOptions, "voicing"> {
  /** By default the song brings those sounds of the built-in font that it plays. */
  instruments?: Instruments;
  /** For a score that has none. */
  title?: string;
}

/** Ticks between two changes of a control. The wider ones are tried only to make a sequence fit. */
const SPACINGS = [1, 2, 4, 8];
/** While the game is paused, as its own songs have it. */
const MUTED_VOLUME = 50;

/** A channel with the scripts of its layers. */
interface LayeredChannel {
  channel: Channel;
  label: Label;
  instrument: number;
  shortNotes: boolean;
  layers: Entry[];
}

/** Compiles a score into a song to play or pack. The warnings, the score's own first, are also in the song. */
export function compileSong(written: Score, options: SongOptions): { song: Song; warnings: string[] } {
  const { game, kind = "bgm" } = options;
  const score = kind === "fanfare" ? playedOnce(written) : written;
  const { font, voicing } = options.instruments ?? carriedInstruments(score);
  const compiled = compileSequence(score, { ...options, voicing });
  const warnings = [...score.warnings, ...compiled.warnings];
  const title = score.title ?? options.title ?? "Untitled";
  return { song: { title, game, kind, sequence: compiled.bytes, font, groups: [], warnings }, warnings };
}

/** Compiles a score into an Audioseq sequence. The warnings say what could not be carried over, with time and place. */
export function compileSequence(score: Score, options: CompileOptions): { bytes: Uint8Array; warnings: string[] } {
  const { game, voicing, kind = "bgm", compress = true } = options;
  checkEventCount(score);
  const time = new TempoMap(score);
  const lastTick = checkedEnd(score, time);
  const report = new Report(time);
  const grid = new Grid(score, time, report);
  const channels = arrange(score, voicing, grid, report);
  for (const part of score.parts) reportControls(part, report);
  reportCrowding(channels, game, report);

  const encode = encoders();
  const layered = channels.map((channel) => withLayerScripts(channel, encode.layer));
  const loop = loopOnGrid(loopOf(score), grid);
  const end = loop?.end ?? Math.max(1, grid.at(lastTick), ...channels.map(lastRelease));
  const tempos = grid.tempos(end).map(({ tick, value }) => ({ tick, step: step("tempo", value) }));
  const { volume, lane } = volumeLane(score, options.volume, grid);
  const body = timeline([{ settings: tempos, initial: step("tempo", 0) }, lane], loop, end, (ticks) =>
    step("delay", ticks),
  );
  const sequence = listScripts(encode.sequence, [sequenceEntry(layered, body, volume)], compress);
  const layers = listScripts(
    encode.layer,
    layered.flatMap(({ layers }) => layers),
    compress,
  );
  const listChannels = (spacing: number): Listing =>
    listScripts(
      encode.channel,
      layered.map((each) => channelEntry(each, grid, spacing)),
      compress,
    );

  const controls = fitControls(listChannels, sizeOf(sequence) + sizeOf(layers), sequenceRoom(game, kind), report);
  return { bytes: link([sequence, controls, layers]), warnings: report.warnings() };
}

function checkEventCount({ parts, tempos, masterVolume }: Score): void {
  const lists = parts.flatMap(({ notes, controls, messages = [] }) => [
    notes,
    ...Object.values(controls),
    messages.filter((each) => each.instruction),
  ]);
  const count = lists.reduce((sum, { length }) => sum + length, tempos.length + (masterVolume?.changes.length ?? 0));
  if (count <= LIMITS.compiledEvents) return;
  throw new InputError(`The song has ${count} notes and changes, past the limit of ${LIMITS.compiledEvents}`);
}

/** The score's last tick, or that of a note which rings on past it. */
function checkedEnd(score: Score, time: TempoMap): number {
  let end = score.length;
  for (const part of score.parts) {
    for (const { tick, length } of part.notes) end = Math.max(end, tick + length);
  }
  const hours = (seconds: number): number => Number((seconds / 3600).toFixed(1));
  const seconds = time.secondsAt(end);
  if (seconds <= LIMITS.renderSeconds) return end;
  throw new InputError(`The song lasts ${hours(seconds)} hours, and the limit is ${hours(LIMITS.renderSeconds)}`);
}

/** The volume at which the sequence starts, and the changes of the score's master volume after that. */
function volumeLane(score: Score, chosen: number | undefined, grid: Grid): { volume: number; lane: Lane } {
  const { changes = [], exact = false } = score.masterVolume ?? {};
  const usual = chosen ?? headroomVolume(score);
  const highest = changes.reduce((most, { value }) => Math.max(most, value), 1);
  const scale = exact ? 1 : Math.min(1, usual / highest);
  const levels = spaceOut(changes, grid, 1).map(({ tick, value }) => ({
    tick,
    value: Math.round(scale * value),
  }));
  const volume = levels[0]?.tick === 0 ? levels[0].value : usual;
  const settings = levels.map(({ tick, value }) => ({ tick, step: step("vol", value) }));
  return { volume, lane: { settings, initial: step("vol", volume) } };
}

function lastRelease({ layers }: Channel): number {
  return Math.max(...layers.map(({ strikes }) => strikes[strikes.length - 1].end));
}

/** Writes a channel's layers in whichever form of note is the smaller. */
function withLayerScripts(channel: Channel, encode: Encoder): LayeredChannel {
  const { instrument } = channel.layers[0].strikes[0];
  const [long, short] = [false, true].map((shortNotes) => {
    const layers = channel.layers.map((layer) => ({
      ...layerScript(layer, channel.loop, { instrument, shortNotes }),
      label: Symbol("layer"),
      head: [],
    }));
    return { shortNotes, layers, size: sizeOf(listScripts(encode, layers, false)) };
  });
  return { channel, label: Symbol("channel"), instrument, ...(short.size < long.size ? short : long) };
}

/** Channels are started once and repeat by themselves: starting one again would cut off its notes. */
function sequenceEntry(layered: LayeredChannel[], body: Script, volume: number): Entry {
  const mask = layered.reduce((bits, { channel }) => bits | (1 << channel.number), 0);
  const head = [
    // The randomizers overwrite byte 1 with this value, so the instruction has to come first.
    step("mutebhv", MuteBehavior.Soften),
    step("mutescale", MUTED_VOLUME),
    step("initchan", mask),
    step("vol", volume),
    ...layered.map(({ channel, label }) => step("ldchan", channel.number, label)),
  ];
  return { ...body, label: Symbol("sequence"), head };
}

function channelEntry(
  { channel, label, instrument, shortNotes, layers }: LayeredChannel,
  grid: Grid,
  spacing: number,
): Entry {
  const head = [
    step(shortNotes ? "short" : "noshort"),
    step("instr", instrument),
    ...layers.map((layer, index) => step("ldlayer", index, layer.label)),
  ];
  return { ...channelScript(channel, grid, lastRelease(channel), spacing), label, head };
}

/** Thins out changes of control if that makes the sequence fit the randomizer's cache, or else its own pointers. */
function fitControls(list: (spacing: number) => Listing, others: number, room: number, report: Report): Listing {
  const tried: { spacing: number; listing: Listing; size: number }[] = [];
  for (const spacing of SPACINGS) {
    const listing = list(spacing);
    tried.push({ spacing, listing, size: others + sizeOf(listing) });
    if (tried[tried.length - 1].size <= room) break;
  }
  const chosen = tried.find(({ size }) => size <= room) ?? tried.find(({ size }) => size <= SCRIPT_ADDRESS_SPACE);
  if (!chosen) {
    const { size } = tried[tried.length - 1];
    throw new InputError(
      `The song needs ${size} bytes, and a sequence holds at most ${SCRIPT_ADDRESS_SPACE}: shorten or split it`,
    );
  }
  if (chosen.spacing > 1) {
    report.addOverall(`To make the sequence fit, each control changes at most once in ${chosen.spacing} ticks`);
  }
  if (chosen.size > room) {
    report.addOverall(`The sequence has ${chosen.size} bytes, and the randomizer has room for ${room}`);
  }
  return chosen.listing;
}
