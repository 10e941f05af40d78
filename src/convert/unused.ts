/** Says which of the user's choices a conversion had no use for. Those that an input overrules, its reader reports. */

import { separateWords } from "../../common/text.js";
import { isGameId, RETAIL } from "../data/games.js";
import { isEau } from "../formats/eau/read.js";
import { hasNotes, type ParsedFile } from "../input/entry.js";
import type { Target } from "./targets.js";

const FOR_PLAYING = [
  "sfx",
  "ambience",
  "mood",
  "form",
  "port",
  "send",
  "profile",
  "spec",
  "mode",
  "tv",
  "driver",
  "microcode",
  "heapAddress",
] as const;
const GAME_AUDIO = ["rom", "audiobin"] as const;

type Choice =
  (typeof FOR_PLAYING)[number] | (typeof GAME_AUDIO)[number] | "sequence" | "game" | "font" | "loop" | "title";

/** The flags, or the library's options, as they were given. */
export type Choices = Partial<Record<Choice | "demo", unknown>>;

interface Conversion {
  parsed: ParsedFile | undefined;
  target: Target;
  askedForGameAudio: boolean;
}

type Unused = [reason: string, choices: readonly Choice[]];

export function unusedChoices(choices: Choices, conversion: Conversion): string[] {
  return unusedBy(conversion, choices).flatMap(([reason, names]) =>
    names
      .filter((name) => choices[name] !== undefined && choices[name] !== false)
      .map((name) => `${reason}, so --${separateWords(name, "-")} is ignored`),
  );
}

function unusedBy({ parsed, target, askedForGameAudio }: Conversion, { game, demo }: Choices): Unused[] {
  if (parsed?.format === "sound") {
    return [["it is a sound", ["sequence", "game", "font", "loop", ...GAME_AUDIO, ...FOR_PLAYING]]];
  }
  if (target.kind === "midi" && !hasNotes(parsed)) return [];
  const unused: Unused[] = [["nothing is played", FOR_PLAYING]];
  if (!askedForGameAudio) unused.push(["none of the game's fonts or samples is needed", GAME_AUDIO]);
  if (target.kind === "archive") {
    if (RETAIL[target.game].archive === "mmrs")
      unused.push(["an .mmrs takes its title from its file's name", ["title"]]);
    const isCompiled = demo || hasNotes(parsed);
    if (isCompiled && game !== target.game) unused.push(["the output's extension names the game", ["game"]]);
  } else if (hasNotes(parsed)) {
    // A font decides how a MIDI file with EAU headers is read.
    const font = parsed.format === "midi" && isEau(parsed.bytes) ? [] : (["font"] as const);
    if (target.kind === "midi") unused.push(["its notes are written as they are", ["sequence", "game", ...font]]);
  } else if (parsed && (target.kind !== "sequence" || isGameId(parsed.dialect))) {
    unused.push(["its script is written as it is", ["sequence", "font"]]);
  }
  return unused;
}
