import { hex } from "../../common/text.js";
import { isGameId } from "../data/games.js";
import type { Song } from "../data/song.js";
import { gameNameOf } from "../formats/mus/dialects.js";
import { disassemble } from "../formats/mus/disassemble/index.js";
import type { Entry, Script } from "../input/entry.js";
import { type Converted, impossible } from "./targets.js";

type Bare = Omit<Script, "format">;

/** Writes a bare sequence or its text. Only one of Super Mario 64 that is given a Zelda name changes its bytes. */
export async function toScript(
  entry: Entry,
  own: Script | undefined,
  kind: "sequence" | "m64" | "mus",
): Promise<Converted> {
  if (kind === "m64") return toM64(own);
  const isKept = own && (kind === "mus" || isGameId(own.dialect));
  const { bytes, dialect, warnings } = isKept ? own : stripped(await entry.read());
  return { bytes: kind === "mus" ? new TextEncoder().encode(disassemble(bytes, dialect)) : bytes, warnings };
}

function toM64(script: Bare | undefined): Converted {
  if (!script) throw impossible("music cannot be compiled for Super Mario 64");
  const { bytes, dialect, warnings } = script;
  if (!isGameId(dialect)) return { bytes, warnings };
  return { bytes, warnings: [...warnings, `It stays a sequence of ${gameNameOf(dialect)}, whatever its name`] };
}

function stripped(song: Song): Bare {
  const formMask = song.formMask ? ["The form mask is left out, so every channel will play"] : [];
  const font = `A bare sequence cannot name or bring a font. ${fontNeeded(song)}`;
  return { bytes: song.sequence, dialect: song.game, warnings: [...song.warnings, font, ...formMask] };
}

function fontNeeded({ font, game }: Song): string {
  if (font.source === "game") return `This one is for font ${hex(font.id, 2)} of ${gameNameOf(game)}`;
  if (font.source === "custom") return "The song's own font and samples are left out";
  return "Its instruments are numbered as in the built-in font, not as in one of the game's";
}
