import { loopedScore } from "../data/score.js";
import { readCsng } from "../formats/csng/read.js";
import { openOriginal } from "./original.js";
import { scoreSong } from "./score.js";
import type { InputFile, OpenedInput, ReadOptions } from "./source.js";

export function openCsng({ name, bytes }: InputFile, options: ReadOptions): Promise<OpenedInput> {
  return openOriginal(
    () => ({ format: "csng", score: options.loop ? loopedScore(readCsng(bytes)) : readCsng(bytes), bytes }),
    ({ score }) => scoreSong(name, score, options),
    options,
  );
}
