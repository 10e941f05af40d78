import type { Song } from "../data/song.js";
import { readBareSequence } from "../formats/containers/bare.js";
import { extensionOf } from "../formats/containers/members.js";
import { detectDialect } from "../formats/m64/detect.js";
import { sm64Song } from "../formats/m64/song.js";
import { signsOfDamage } from "../formats/mus/damage.js";
import type { DialectId } from "../formats/mus/dialects.js";
import { assembleFile } from "../formats/mus/file.js";
import { openOriginal, type Script } from "./original.js";
import { loopWarnings, soundFontWarnings } from "./overruled.js";
import type { InputFile, OpenedInput, ReadOptions } from "./source.js";

/** For text that goes by a bare sequence's name. */
const DIALECT_OF_EXTENSION = new Map<string, DialectId>([
  ["zseq", "mm"],
  ["m64", "sm64"],
]);

export function openMus({ name, bytes }: InputFile, options: ReadOptions): Promise<OpenedInput> {
  const assemble = (): Script => {
    const named = DIALECT_OF_EXTENSION.get(extensionOf(name));
    const script = assembleFile(bytes, options.game ?? named ?? options.destination?.game);
    if (script.dialect !== (options.game ?? script.dialect)) {
      script.warnings.push("it names its own game, so the choice of game is ignored");
    }
    return { format: "mus", ...script, warnings: [...script.warnings, ...loopWarnings(options)] };
  };
  return openOriginal(assemble, (script) => scriptSong(name, script, options), options);
}

export function openSequence(file: InputFile, options: ReadOptions): Promise<OpenedInput> {
  const read = (): Script => {
    const dialect = dialectOf(file, options);
    const warnings = [...signsOfDamage(file.bytes, dialect), ...loopWarnings(options)];
    return { format: "sequence", bytes: file.bytes, dialect, warnings };
  };
  return openOriginal(read, (script) => scriptSong(file.name, script, options), options);
}

/** Most sequences read the same in both Zelda games, and then the name or the destination decides. */
function dialectOf({ name, bytes }: InputFile, { game, destination }: ReadOptions): DialectId {
  if (game) return game;
  const extension = extensionOf(name);
  const likely = extension === "zseq" ? "mm" : (destination?.game ?? "oot");
  const found = detectDialect(bytes, likely);
  // A damaged Zelda sequence can read better as one of Super Mario 64, and its faults should not be hidden.
  return found === "sm64" && extension !== "m64" ? likely : found;
}

function scriptSong(name: string, { bytes, dialect, warnings }: Script, options: ReadOptions): Song {
  const { font } = options;
  const song =
    dialect === "sm64" ? sm64Song(name, bytes, { font }) : readBareSequence(name, bytes, { font, game: dialect });
  return { ...song, warnings: [...new Set([...warnings, ...song.warnings, ...soundFontWarnings(options)])] };
}
