import { InputError } from "../../common/errors.js";
import { describeRom } from "../formats/rom/describe.js";
import { readRom } from "../formats/rom/rom.js";
import { soundtrack } from "../staging/stage-rom.js";
import { overruledChoices } from "./overruled.js";
import type { InputFile, OpenedInput, Piece, ReadOptions } from "./source.js";

export function openRom({ bytes }: InputFile, options: ReadOptions): OpenedInput {
  const { sequence, all, romOverrides } = options;
  const rom = readRom(bytes, romOverrides);
  rom.warnings.push(...overruledChoices(rom, options));
  const notes = describeRom(rom);
  const piece = (id: number, part?: string): Piece => ({
    part,
    read: async () => ({ kind: "rom", rom, sequence: id }),
  });
  if (sequence !== undefined) return { notes, pieces: [piece(sequence)] };
  if (!all)
    throw new InputError(`it is a ROM (${notes[0]}): choose what to play with --sequence, or render it with --all`);
  const pieces = soundtrack(rom).map(({ id, name }) => piece(id, name));
  if (pieces.length === 0) throw new InputError("the ROM has no sequence that plays by itself");
  return { notes, pieces };
}
