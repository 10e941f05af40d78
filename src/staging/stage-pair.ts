// Music, and a second song over it: a fanfare, or the music of a nearby room.

import { type Profile, randomizerFor } from "../data/profiles.js";
import type { Song } from "../data/song.js";
import { frameAt } from "./lengths.js";
import type { Playable, SongPolicies, StageOptions } from "./playable.js";
import { profilePolicies } from "./policies.js";
import { stageSong } from "./stage-song.js";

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

/** With the policies that the profile gives a song of its kind, where none are chosen. */
export function cachedSong(song: Song, profile: Profile, { policies, gameAudio }: StageOptions): CachedSong {
  return { song, policies: { ...profilePolicies(song, profile, gameAudio), ...policies } };
}

export function pairOf<Options extends StageOptions>(
  song: Song,
  companion: Companion,
  options: Options,
): Pair<Options> {
  const profile = options.profile ?? randomizerFor(song.game);
  const own = cachedSong(song, profile, options);
  const other = cachedSong(companion.song, profile, { ...options, policies: companion.policies });
  const songs: Pair["songs"] = song.kind === "fanfare" && other.song.kind === "bgm" ? [other, own] : [own, other];
  return { songs, profile, seconds: companion.seconds ?? SECOND_SONG_SECONDS, options };
}

export function stagePair({ songs: [first, second], profile, seconds, options }: Pair): Playable {
  const frame = frameAt(seconds, options.tv ?? "ntsc");
  return stageSong(first.song, { ...options, profile, policies: first.policies, second: { ...second, frame } });
}
