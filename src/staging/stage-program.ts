/** Starts and steers a ROM's programmed sequences as the game's own code would. */

import { InputError, LIMITS } from "../../common/errors.js";
import { hex, quote } from "../../common/text.js";
import { CHANNELS, commands, type GameCommand, type GameId, SfxState } from "../../driver/index.js";
import type { TimedCommand } from "../../harness/scenario.js";
import { RETAIL } from "../data/games.js";
import { AMBIENCE_SEQUENCE, PROGRAMS, SFX_PLAYER, SFX_SEQUENCE, type SfxBank } from "../data/programs.js";
import type { Rom } from "../formats/rom/rom.js";
import { checkWhole } from "./commands.js";
import { frameAt, LENGTHS } from "./lengths.js";
import type { Playable, PlayOptions, PortWrite } from "./playable.js";
import { stageRomSequence } from "./stage-rom.js";

/** Set in the id of an effect that plays to its end. Without it, the game has to ask again in every frame. */
const SFX_FLAG = 0x800;
/** Sequence 0 has set its channels up by then. */
const SFX_FRAME = 1;
const SfxPort = { Start: 0, Filter: 3, IndexLow: 4, IndexHigh: 5 } as const;
const MUFFLED = 0x40;

/** The ambience's channel 13 listens for the sound setting. */
const MODE_PORT = { channel: 13, port: 7 };

const sfxName = (id: number): string => `sfx-${hex(id | SFX_FLAG, 4).slice(2)}`;
const ambienceName = (id: number): string => `ambience-${String(id).padStart(2, "0")}`;

function sfxIds(game: GameId): number[] {
  return PROGRAMS[game].sfxBanks.flatMap(({ count }, bank) =>
    Array.from({ length: count }, (_, index) => (bank << 12) | SFX_FLAG | index),
  );
}

/** A hack may have added effects, so only a known release is held to the retail counts. */
function findSfx(rom: Rom, id: number, warnings: string[]): { bank: SfxBank; index: number } {
  const { sfxBanks, mostSfxInBank } = PROGRAMS[rom.game];
  const [bank, index] = [sfxBanks[id >> 12], id & 0x3ff];
  if (bank && index < bank.count) return { bank, index };
  const meant = Number.parseInt(`${id}`, 16);
  const hint = sfxIds(rom.game).includes(meant) ? ` (${id} in decimal; did you mean ${hex(meant, 4)}?)` : "";
  const missing = `There is no sound effect ${hex(id, 4)}${hint}`;
  if (!bank) throw new InputError(`${missing}: an id's first digit is its bank, from 0 to ${sfxBanks.length - 1}`);
  const first = (id & 0xf000) | SFX_FLAG;
  const range = `the ${bank.name} bank has ${hex(first, 4)} to ${hex(first + bank.count - 1, 4)}`;
  const fitsPorts = index < (bank.count > 0xff ? mostSfxInBank : 0x100);
  if (rom.layout.version || !fitsPorts) throw new InputError(`${missing}: ${range}`);
  warnings.push(`In the retail game ${range}, so this one exists only if the ROM has added it`);
  return { bank, index };
}

/** The settings of an effect at the listener's position: full volume, in the centre, with no filter. */
function sfxSettings(game: GameId, id: number, { name, channel }: SfxBank): GameCommand[] {
  const { hasSfxState, muffledSfx } = PROGRAMS[game];
  if (!hasSfxState) {
    const comb = name === "ocarina" ? [] : commands.setChannelComb(SFX_PLAYER, channel, 0x10, 0xff);
    return [commands.setChannelPort(SFX_PLAYER, channel, SfxPort.Filter, 0), ...comb];
  }
  const filter = muffledSfx.includes(id | SFX_FLAG) ? MUFFLED : 0;
  return [
    commands.writeSfxState(SFX_PLAYER, channel, SfxState.Filter, filter),
    commands.writeSfxState(SFX_PLAYER, channel, SfxState.CombGain, 0),
  ];
}

/** What the game does once, after it has started sequence 0. */
function sfxSetUp(game: GameId): GameCommand[] {
  if (!PROGRAMS[game].hasSfxState) return [];
  const channels = Array.from({ length: CHANNELS }, (_, channel) => commands.shareSfxState(SFX_PLAYER, channel));
  return [...channels, commands.setCustomFunction(0)];
}

function withCommands(playable: Playable, title: string, added: TimedCommand[]): Playable {
  const { scenario, songs } = playable;
  const all = [...scenario.commands, ...added].sort((a, b) => a.frame - b.frame);
  return { ...playable, title, songs: [{ ...songs[0], title }], scenario: { ...scenario, commands: all } };
}

const at = (frame: number, list: GameCommand[]): TimedCommand[] => list.map((command) => ({ frame, ...command }));

// Original: Audio_PlayActiveSfx, Audio_SetSfxProperties (MM: AudioSfx_PlayActiveSfx, AudioSfx_SetProperties)
function stageSfx(rom: Rom, id: number, options: PlayOptions = {}): Playable {
  const { game } = rom;
  const { sfxHighBit, hasSfxState } = PROGRAMS[game];
  const warnings: string[] = [];
  const { bank, index } = findSfx(rom, id, warnings);
  const { channel, name, count } = bank;
  const write = (port: number, value: number): PortWrite => ({ channel, port, value, frame: SFX_FRAME });
  const start = [write(SfxPort.Start, 1), write(SfxPort.IndexLow, index & 0xff)];
  if (count > 0xff) start.push(write(SfxPort.IndexHigh, index >> sfxHighBit));
  else if (hasSfxState && name !== "ocarina") start.push(write(SfxPort.IndexHigh, 0));

  const ports = [...start, ...(options.ports ?? [])];
  const staged = stageRomSequence(rom, SFX_SEQUENCE, { ...options, ports }, SFX_PLAYER);
  const playable = withCommands(staged, sfxName(id), at(0, [...sfxSetUp(game), ...sfxSettings(game, id, bank)]));
  const reverb = hasSfxState
    ? commands.writeSfxState(SFX_PLAYER, channel, SfxState.Reverb, 0)
    : commands.setChannelReverbSend(SFX_PLAYER, channel, 0);
  playable.scenario.sfx = { player: SFX_PLAYER, channel, frame: SFX_FRAME, ...(name !== "system" && { reverb }) };
  playable.scenario.fadeAfter = LENGTHS.longestSfx;
  playable.warnings.push(...warnings);
  return playable;
}

// Original: Audio_PlayNatureAmbienceSequence (MM: Audio_PlayAmbience)
function stageAmbience(rom: Rom, id: number, options: PlayOptions = {}): Playable {
  const { game } = rom;
  const { ambiences, ambiencePlayer, hasSfxState } = PROGRAMS[game];
  checkWhole("An ambience", id, 0, ambiences.length - 1);
  const [started, sounding, settings] = ambiences[id];
  const channels = Array.from({ length: CHANNELS }, (_, channel) => channel);
  const ports: PortWrite[] = [
    { port: 0, value: 1 },
    { port: 4, value: started >> 8 },
    { port: 5, value: started & 0xff },
    ...channels.filter((channel) => (sounding >> channel) & 1).map((channel) => ({ channel, port: 1, value: 1 })),
    ...channels.flatMap((channel) => settings[channel]?.map((value, i) => ({ channel, port: 2 + i, value })) ?? []),
    { ...MODE_PORT, value: commands.setOutputMode(game, options.mode ?? "stereo").data },
    ...(options.ports ?? []),
  ];
  const staged = stageRomSequence(rom, AMBIENCE_SEQUENCE, { ...options, ports }, ambiencePlayer);
  const playable = withCommands(staged, ambienceName(id), at(0, hasSfxState ? [commands.setCustomFunction(1)] : []));
  const lastFrame = playable.scenario.commands.at(-1)?.frame ?? 0;
  playable.scenario.fadeAfter = LENGTHS.ambience + lastFrame / frameAt(1, playable.scenario.tv);
  return playable;
}

/** One of the two programmed sequences that hold many things to play, each with an id. */
interface Program {
  sequenceId: number;
  ids(game: GameId): number[];
  name(id: number): string;
  stage(rom: Rom, id: number, options?: PlayOptions): Playable;
}

export const SOUND_EFFECTS: Program = { sequenceId: SFX_SEQUENCE, ids: sfxIds, name: sfxName, stage: stageSfx };

export const AMBIENCES: Program = {
  sequenceId: AMBIENCE_SEQUENCE,
  ids: (game) => [...PROGRAMS[game].ambiences.keys()],
  name: ambienceName,
  stage: stageAmbience,
};

/** The port writes for a list of moods such as "still,enemy@600,default@30s", where a time is in frames or seconds. */
export function moodWrites(rom: Rom, sequence: number, text: string, { tv = rom.layout.tv }: PlayOptions): PortWrite[] {
  const moods = PROGRAMS[rom.game].moods[sequence];
  if (!moods) throw new InputError(`Sequence ${sequence} of ${RETAIL[rom.game].name} has no moods`);
  return text.split(",").flatMap((item) => {
    const [, name = "", frames, seconds] = /^([a-z]+)(?:@(?:(\d+)|(\d+(?:\.\d+)?)s))?$/.exec(item.trim()) ?? [];
    if (!Object.hasOwn(moods, name)) {
      const expected = `MOOD, MOOD@FRAME or MOOD@SECONDSs, where MOOD is one of ${Object.keys(moods).join(", ")}`;
      throw new InputError(`The mood ${quote(item)} is not ${expected}`);
    }
    const frame = seconds ? frameAt(Number(seconds), tv) : Number(frames ?? 0);
    checkWhole("The frame of a mood", frame, 0, frameAt(LIMITS.renderSeconds, tv));
    return moods[name].map((write) => ({ ...write, frame }));
  });
}
