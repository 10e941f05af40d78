import { InputError } from "../../common/errors.js";
import { numbered } from "../../common/text.js";
import { describeRom } from "../formats/rom/describe.js";
import { type Rom, readRom } from "../formats/rom/rom.js";
import { soundtrack, stageRomSequence } from "../staging/stage-rom.js";
import type { Entry, InputFile, OpenedInput } from "./entry.js";
import { overruledChoices, type ReadOptions, refuseSongOptions } from "./options.js";
import { silentAlone } from "./soundtrack.js";

export function openRom({ bytes }: InputFile, options: ReadOptions): OpenedInput {
  const { sequence, all, romOverrides } = options;
  const rom = readRom(bytes, romOverrides);
  rom.warnings.push(...overruledChoices(rom, options));
  const notes = describeRom(rom);
  if (sequence !== undefined) return { notes, entries: [romEntry(rom, sequence)] };
  if (!all)
    throw new InputError(`it is a ROM (${notes[0]}): choose what to play with --sequence, or render it with --all`);
  const music = soundtrack(rom);
  const silent = silentAlone(
    rom,
    music.map(({ id }) => id),
    { ports: options.ports },
  );
  if (silent.length > 0) notes.push(`Left out for making no sound when played alone: ${numbered("sequence", silent)}`);
  const entries = music.filter(({ id }) => !silent.includes(id)).map(({ id, name }) => romEntry(rom, id, name));
  if (entries.length === 0) throw new InputError("the ROM has no sequence that plays by itself");
  return { notes, entries };
}

function romEntry(rom: Rom, id: number, part?: string): Entry {
  return {
    part,
    rom,
    ownCartridge: true,
    read: async () => (await import("../staging/from-cartridge.js")).romSong(rom, id),
    async stage(options = {}) {
      refuseSongOptions("a ROM's sequence", options);
      return stageRomSequence(rom, id, options);
    },
  };
}
