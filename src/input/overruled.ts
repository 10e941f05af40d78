import type { GameId } from "../../driver/index.js";
import type { ReadOptions } from "./source.js";

/** For an input that has no use for a SoundFont. */
export function soundFontWarnings({ soundFont }: ReadOptions): string[] {
  return soundFont ? ["it has no General MIDI programs, so the SoundFont is ignored"] : [];
}

/** For an input that is not compiled from notes. */
export function loopWarnings({ loop }: ReadOptions): string[] {
  return loop ? ["it is not MIDI, CSNG or EAU, so --loop is ignored"] : [];
}

/** Whether a warning is about a choice of the user's, and no fault of the file. */
export function isAboutChoice(warning: string): boolean {
  return /, so (the choice of \w+|the SoundFont|--loop) is ignored$/.test(warning);
}

/** The choices that an input overrules by naming its own game, and its own font or one of the game's. */
export function overruledChoices(own: { game: GameId; font?: number }, options: ReadOptions): string[] {
  const { game = own.game, font = own.font, destination } = options;
  // A song that is packed for the other game can be given one of that game's fonts.
  const changesGame = destination?.bare === false && destination.game !== own.game;
  return [
    ...(font === own.font || changesGame ? [] : ["it names its own font, so the choice of font is ignored"]),
    ...(game === own.game ? [] : ["it names its own game, so the choice of game is ignored"]),
    ...soundFontWarnings(options),
    ...loopWarnings(options),
  ];
}
