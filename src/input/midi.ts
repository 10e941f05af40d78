import { isEau } from "../formats/eau/read.js";
import { readMidi } from "../formats/midi/read.js";
import { openEau } from "./eau.js";
import { openOriginal } from "./original.js";
import { scoreSong } from "./score.js";
import type { InputFile, OpenedInput, ReadOptions } from "./source.js";

/** A MIDI file that carries EAU headers is an EAU song, unless other instruments are asked for. */
export function openMidi(file: InputFile, options: ReadOptions): Promise<OpenedInput> {
  const { name, bytes } = file;
  if (options.font === undefined && !options.soundFont && isEau(bytes)) return openEau(file, options);
  return openOriginal(
    () => ({ format: "midi", score: readMidi(bytes, options), bytes }),
    ({ score }) => scoreSong(name, score, options),
    options,
  );
}
