import { DEFAULT_GAME, gameOfSequenceExtension, isGameId } from "../data/games.js";
import type { Song } from "../data/song.js";
import { readBareSequence } from "../formats/containers/bare.js";
import { extensionOf } from "../formats/containers/members.js";
import { detectDialect } from "../formats/m64/detect.js";
import { sm64Song } from "../formats/m64/song.js";
import { assembleFile } from "../formats/mus/assemble/index.js";
import { signsOfDamage } from "../formats/mus/damage.js";
import type { DialectId } from "../formats/mus/dialects.js";
import { type InputFile, type OpenedInput, openParsed, type Script } from "./entry.js";
import { loopWarnings, type ReadOptions, soundFontWarnings } from "./options.js";

/** The dialect that a file's extension suggests. */
function dialectNamed(name: string): DialectId | undefined {
  const extension = extensionOf(name);
  return extension === "m64" ? "sm64" : gameOfSequenceExtension(extension);
}

export function openMus({ name, bytes }: InputFile, options: ReadOptions): OpenedInput {
  const assemble = (): Script => {
    const script = assembleFile(bytes, options.game ?? dialectNamed(name) ?? options.destination?.game);
    if (script.dialect !== (options.game ?? script.dialect)) {
      script.warnings.push("it names its own game, so the choice of game is ignored");
    }
    return { format: "mus", ...script, warnings: [...script.warnings, ...loopWarnings(options)] };
  };
  return openParsed(assemble, (script) => scriptSong(name, script, options), options);
}

export function openSequence(file: InputFile, options: ReadOptions): OpenedInput {
  const read = (): Script => {
    const dialect = dialectOf(file, options);
    const warnings = [...signsOfDamage(file.bytes, dialect), ...loopWarnings(options)];
    return { format: "sequence", bytes: file.bytes, dialect, warnings };
  };
  return openParsed(read, (script) => scriptSong(file.name, script, options), options);
}

/** Most sequences read the same in both Zelda games, and then the name or the destination decides. */
function dialectOf({ name, bytes }: InputFile, { game, destination }: ReadOptions): DialectId {
  if (game) return game;
  const likely = gameOfSequenceExtension(extensionOf(name)) ?? destination?.game ?? DEFAULT_GAME;
  const found = detectDialect(bytes, likely);
  // A damaged Zelda sequence can read better as one of Super Mario 64, and its faults should not be hidden.
  return isGameId(found) || found === dialectNamed(name) ? found : likely;
}

function scriptSong(name: string, { bytes, dialect, warnings }: Script, options: ReadOptions): Song {
  const { font } = options;
  const song = isGameId(dialect)
    ? readBareSequence(name, bytes, { font, game: dialect })
    : sm64Song(name, bytes, { font });
  return { ...song, warnings: [...new Set([...warnings, ...song.warnings, ...soundFontWarnings(options)])] };
}
