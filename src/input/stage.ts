import { InputError } from "../../common/errors.js";
import type { GameId } from "../../driver/index.js";
import type { DriverCapture } from "../../harness/capture/capture.js";
import type { Song } from "../data/song.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import type { Playable } from "../render/playable.js";
import { type Companion, pairOf, stagePair } from "../staging/stage-pair.js";
import { stageSong } from "../staging/stage-song.js";
import type { Staged, StageOptions } from "../staging/staged.js";
import type { Source } from "./source.js";

/** A capture fixes these itself. */
const NOT_FOR_CAPTURES = ["profile", "spec", "mode", "ports", "form"] as const;

export interface SourceOptions extends Omit<StageOptions, "gameAudio"> {
  /** The game's own fonts and samples, if the user has them. Asked only for a song that can use them. */
  findGameAudio?(game: GameId): Promise<GameAudio | undefined>;
  with?: Companion;
}

/** Sets a source up on a cartridge and a heap, ready to play. */
export async function stageSource(source: Source, options: SourceOptions = {}): Promise<Playable> {
  if (source.kind === "song") {
    const staging = { ...options, gameAudio: await gameAudioFor(source.song, options) };
    return playable(
      options.with ? stagePair(pairOf(source.song, options.with, staging)) : stageSong(source.song, staging),
    );
  }
  refuseSongOptions(source, options);
  if (source.kind === "capture") return stageCapture(source.name, source.capture, options);
  const { stageRomSequence } = await import("../staging/stage-rom.js");
  return playable(stageRomSequence(source.rom, source.sequence, options));
}

export async function gameAudioFor(song: Song, options: SourceOptions): Promise<GameAudio | undefined> {
  const borrower = [song, options.with?.song].find((played) => played && played.font.source !== "builtin");
  return borrower && options.findGameAudio?.(borrower.game);
}

export function refuseSongOptions({ kind }: Source, options: Pick<SourceOptions, "with" | "policies">): void {
  if (!options.with && !options.policies) return;
  const what = kind === "rom" ? "a ROM's sequence" : "a capture";
  throw new InputError(`${what} brings its own tables, so it cannot be given a second song or a cache policy`);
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
