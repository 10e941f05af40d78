import { DEFAULT_GAME, gameOfSequenceExtension, isGameId } from "../data/games.js";
import type { Song } from "../data/song.js";
import { readBareSequence } from "../formats/containers/bare.js";
import { baseName, extensionOf } from "../formats/extensions.js";
import { detectDialect } from "../formats/m64/detect.js";
import { sm64Song } from "../formats/m64/translate.js";
import { assembleFile } from "../formats/mus/assemble/index.js";
import { signsOfDamage } from "../formats/mus/damage.js";
import type { DialectId } from "../formats/mus/dialects.js";
import { decodeText } from "../formats/text.js";
import { type InputFile, type OpenedInput, openParsed, type Script } from "./entry.js";
import { loopWarnings, type ReadOptions, soundFontWarnings } from "./options.js";

/** The dialect that a file's extension suggests. */
function dialectNamed(name: string): DialectId | undefined {
  const extension = extensionOf(name);
  return extension === "m64" ? "sm64" : gameOfSequenceExtension(extension);
}

export function openMus({ name, bytes, beside, ...file }: InputFile, options: ReadOptions): OpenedInput {
  const assemble = (): Script => {
    const dialect = options.game ?? dialectNamed(name) ?? options.destination?.game;
    const readHeader = file.readHeader ?? ((path: string) => beside?.(baseName(path))?.read());
    const script = assembleFile(bytes, dialect, { ...options, readHeader });
    if (script.dialect !== (options.game ?? script.dialect)) {
      script.warnings.push("it names its own game, so the choice of game is ignored");
    }
    const source = { ...script.sourceMap, text: decodeText(bytes) };
    return { format: "mus", ...script, source, warnings: [...script.warnings, ...loopWarnings(options)] };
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
function dialectOf({ name, bytes }: InputFile, { game, destination, firstRelease }: ReadOptions): DialectId {
  if (game) return game;
  const likely = gameOfSequenceExtension(extensionOf(name)) ?? destination?.game ?? DEFAULT_GAME;
  const isNamedSm64 = !isGameId(dialectNamed(name) ?? likely);
  return detectDialect(bytes, likely, isNamedSm64 ? "best" : firstRelease ? "never" : "clean");
}

function scriptSong(name: string, script: Script, options: ReadOptions): Song {
  const { bytes, dialect, warnings } = script;
  const { font = script.font, firstRelease } = options;
  const song = isGameId(dialect)
    ? { ...readBareSequence(name, bytes, { font, game: dialect }), source: script.source }
    : sm64Song(name, bytes, { font, firstRelease, source: script.source });
  return { ...song, warnings: [...new Set([...warnings, ...song.warnings, ...soundFontWarnings(options)])] };
}
