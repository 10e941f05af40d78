// Music, and a second song over it: a fanfare, or the music of a nearby room.

import { frameSeconds } from "../../harness/timing.js";
import { profilePolicies } from "./policies.js";
import { randomizerFor } from "./profiles.js";
import type { Song } from "./song.js";
import { stageSong } from "./stage-song.js";
import type { Profile, SongPolicies, Staged, StageOptions } from "./staged.js";

const SECOND_SONG_SECONDS = 1;

/** It starts `seconds` after the other song, unless that is a fanfare and this is not. */
export interface Companion {
  song: Song;
  policies?: Partial<SongPolicies>;
  seconds?: number;
}

export interface CachedSong {
  song: Song;
  policies: SongPolicies;
}

export interface Pair<Options extends StageOptions = StageOptions> {
  songs: [first: CachedSong, second: CachedSong];
  profile: Profile;
  /** When the second starts. */
  seconds: number;
  options: Options;
}

/** Each song has the policies that the profile gives its kind, where none are chosen. */
export function pairOf<Options extends StageOptions>(
  song: Song,
  companion: Companion,
  options: Options,
): Pair<Options> {
  const profile = options.profile ?? randomizerFor(song.game);
  const [own, other] = [{ song, policies: options.policies }, companion].map(({ song, policies }) => ({
    song,
    policies: { ...profilePolicies(song, profile, options.gameAudio), ...policies },
  }));
  const songs: Pair["songs"] = song.kind === "fanfare" && other.song.kind === "bgm" ? [other, own] : [own, other];
  return { songs, profile, seconds: companion.seconds ?? SECOND_SONG_SECONDS, options };
}

export function stagePair({ songs: [first, second], profile, seconds, options }: Pair): Staged {
  const frame = Math.round(seconds / frameSeconds(options.tv ?? "ntsc"));
  return stageSong(first.song, { ...options, profile, policies: first.policies, second: { ...second, frame } });
}
