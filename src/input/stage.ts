import type { GameId } from "../../driver/config.js";
import type { DriverCapture } from "../../harness/capture/capture.js";
import type { Playable } from "../render/playable.js";
import type { GameAudio } from "../song/game-audio.js";
import { stageSong } from "../song/stage-song.js";
import type { Staged, StageOptions } from "../song/staged.js";
import type { Source } from "./source.js";

/** A capture fixes these itself. */
const NOT_FOR_CAPTURES = ["profile", "spec", "mode", "ports", "form"] as const;

export interface SourceOptions extends Omit<StageOptions, "gameAudio"> {
  /** The game's own fonts and samples, if the user has them. Asked only for a song that can use them. */
  findGameAudio?(game: GameId): Promise<GameAudio | undefined>;
}

/** Sets a source up on a cartridge and a heap, ready to play. */
export async function stageSource(source: Source, options: SourceOptions = {}): Promise<Playable> {
  if (source.kind === "capture") return stageCapture(source.name, source.capture, options);
  if (source.kind === "rom") {
    const { stageRomSequence } = await import("../song/stage-rom.js");
    return playable(stageRomSequence(source.rom, source.sequence, options));
  }
  const { song } = source;
  const gameAudio = song.font.source === "builtin" ? undefined : await options.findGameAudio?.(song.game);
  return playable(stageSong(song, { ...options, gameAudio }));
}

function playable({ scenario, songs, warnings }: Staged): Playable {
  return { title: songs[0].title, scenario, songs, warnings };
}

export function stageCapture(title: string, { scenario, frames }: DriverCapture, options: SourceOptions): Playable {
  const { tv = scenario.tv, microcode = scenario.microcode, heapAddress = scenario.heap.address } = options;
  const ignored = NOT_FOR_CAPTURES.filter((key) => options[key] !== undefined);
  return {
    title,
    scenario: { ...scenario, tv, microcode, heap: { ...scenario.heap, address: heapAddress } },
    songs: [],
    frames,
    warnings: ignored.map((key) => `a capture brings its own setup, so the choice of ${key} is ignored`),
  };
}
