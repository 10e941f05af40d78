import { InputError } from "../../common/errors.js";
import { numbered } from "../../common/text.js";
import { PROGRAMS } from "../data/programs.js";
import { describeRom, type Rom, readRom } from "../formats/rom/rom.js";
import type { Playable, PlayOptions } from "../staging/playable.js";
import { AMBIENCES, moodWrites, SOUND_EFFECTS } from "../staging/stage-program.js";
import { soundtrack, stageRomSequence } from "../staging/stage-rom.js";
import type { Entry, InputFile, OpenedInput } from "./entry.js";
import { overruledChoices, type ReadOptions, refuseSongOptions } from "./options.js";
import { silentAlone } from "./soundtrack.js";

export function openRom({ bytes }: InputFile, options: ReadOptions): OpenedInput {
  const { sequence, all, sfx, ambience, mood, romOverrides } = options;
  const rom = readRom(bytes, romOverrides);
  rom.warnings.push(...overruledChoices(rom, options));
  const notes = describeRom(rom);
  if (sfx !== undefined || ambience !== undefined) return { notes, entries: programEntries(rom, options) };
  if (sequence !== undefined) return { notes, entries: [romEntry(rom, sequence, mood)] };
  if (!all)
    throw new InputError(
      `it is a ROM (${notes[0]}): choose what to play with --sequence, or render it with --all. --sfx and --ambience play its other sounds`,
    );
  const music = soundtrack(rom);
  const ids = music.map(({ id }) => id);
  const silent = silentAlone(rom, ids, { ports: options.ports });
  if (silent.length > 0) notes.push(`Left out for making no sound when played alone: ${numbered("sequence", silent)}`);
  const entries = music
    .filter(({ id }) => !silent.includes(id))
    .map(({ id, name }) => ({ ...romEntry(rom, id, PROGRAMS[rom.game].moods[id] && mood), part: name }));
  if (entries.length === 0) throw new InputError("the ROM has no sequence that plays by itself");
  return { notes, entries };
}

function programEntries(rom: Rom, options: ReadOptions): Entry[] {
  const { sfx, ambience, sequence, mood } = options;
  if ([sfx, ambience, sequence].filter((choice) => choice !== undefined).length > 1) {
    throw new InputError("--sfx, --ambience and --sequence each choose what to play, so give only one");
  }
  const { ids, name, stage, sequenceId } = sfx === undefined ? AMBIENCES : SOUND_EFFECTS;
  const choice = sfx ?? ambience ?? "all";
  const isAll = options.all || choice === "all";
  return (isAll ? ids(rom.game) : [choice]).map((id) => ({
    ...romEntry(rom, sequenceId, mood, (setup) => stage(rom, id, setup)),
    part: isAll ? name(id) : undefined,
  }));
}

function romEntry(
  rom: Rom,
  id: number,
  mood?: string,
  stage = (setup: PlayOptions): Playable => stageRomSequence(rom, id, setup),
): Entry {
  return {
    rom,
    ownCartridge: true,
    read: async () => (await import("../staging/from-cartridge.js")).romSong(rom, id),
    async stage(options = {}) {
      refuseSongOptions("a ROM's sequence", options);
      if (mood === undefined) return stage(options);
      return stage({ ...options, ports: [...moodWrites(rom, id, mood, options), ...(options.ports ?? [])] });
    },
  };
}
