import { CACHE_POLICIES, type CachePolicy, type Profile } from "../data/profiles.js";
import type { Song } from "../data/song.js";
import { fontEntries, type GameAudio } from "../formats/rom/game-audio.js";
import type { SongPolicies } from "./playable.js";

/** A number that is absent, or is no policy, counts as the usual one. */
export function policyNamed(number: number | undefined): CachePolicy {
  return CACHE_POLICIES[number ?? -1] ?? "temporary";
}

/** What the font's own table entry asks for. */
function declaredFontPolicy({ font, game }: Song, gameAudio: GameAudio | undefined): CachePolicy {
  if (font.source === "custom") return policyNamed(font.cachePolicy);
  if (font.source === "builtin" || gameAudio?.game !== game) return "temporary";
  return policyNamed(fontEntries(gameAudio)[font.id]?.policy);
}

/** The cache policies that a song gets under a profile, in a slot of its own kind. */
export function profilePolicies(song: Song, profile: Profile, gameAudio?: GameAudio): SongPolicies {
  const sequence = song.kind === "fanfare" ? "persistent" : "temporary";
  const declared = declaredFontPolicy(song, gameAudio);
  const isGameFont = song.font.source === "game";
  const keepsDeclared = {
    vanilla: true,
    ootr: isGameFont && song.kind === "bgm",
    mmr: isGameFont && declared === "permanent",
  }[profile];
  return { sequence, font: keepsDeclared ? declared : sequence };
}

/** For a song that is only to be heard: the large caches of background music, whatever its kind and file say. */
export function listeningPolicies(song: Song, profile: Profile, gameAudio?: GameAudio): SongPolicies {
  if (song.font.source !== "game") return { sequence: "temporary", font: "temporary" };
  return profilePolicies({ ...song, kind: "bgm" }, profile, gameAudio);
}
