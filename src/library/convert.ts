import { convert, destinationOf } from "../convert/convert.js";
import { targetOf } from "../convert/targets.js";
import { stageSource } from "../input/stage.js";
import type { Playable } from "../render/playable.js";
import { onlyPiece, openPieces, sourceOptions } from "./files.js";
import { renderWav, type WrittenFile } from "./render.js";
import type { SongOptions } from "./song-options.js";

/** As the `convert` command: the extension of `outputName` chooses what is written. */
export async function convertFile(
  name: string,
  bytes: Uint8Array,
  outputName: string,
  options: SongOptions & { fanfare?: boolean } = {},
): Promise<WrittenFile> {
  const target = targetOf(outputName);
  const piece = onlyPiece(await openPieces(name, bytes, options, { destination: destinationOf(target) }));
  const staging = await sourceOptions(options);
  const stage = async (): Promise<Playable> => stageSource(await piece.read(), staging);
  if (target.kind === "sound" && target.file === "wav" && piece.original?.().format !== "sound") {
    const { scenario, warnings } = await stage();
    const wav = renderWav(scenario);
    return { bytes: wav.bytes, warnings: [...warnings, ...wav.warnings] };
  }
  const font = typeof options.font === "number" ? options.font : undefined;
  return convert({ ...piece, stage }, target, {
    font,
    fanfare: options.fanfare,
    choices: options,
    findGameAudio: staging.findGameAudio,
  });
}
