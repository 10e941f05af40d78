import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import { type AudioSpec, type CacheSizes, GAMES, type GameId, type HeapLayout } from "../../driver/index.js";
import { RETAIL } from "./games.js";
import type { Song } from "./song.js";

export const PROFILES = ["vanilla", "ootr", "mmr"] as const;

/** Whose heap, specs and patches apply: the unchanged game's, or a randomizer's. */
export type Profile = (typeof PROFILES)[number];

/** In the order of their numbers in the audio tables. */
export const CACHE_POLICIES = ["permanent", "persistent", "temporary", "either", "either-nosync"] as const;
export type CachePolicy = (typeof CACHE_POLICIES)[number];

interface Randomizer {
  game: GameId;
  heap?: HeapLayout;
  caches: Partial<CacheSizes>;
  /** The one spec whose caches it enlarges, if not all. */
  onlySpec?: number;
  /** The container whose sequences have their second byte overwritten. */
  patches: Song["container"];
}

const RANDOMIZERS: Record<Exclude<Profile, "vanilla">, Randomizer> = {
  ootr: {
    game: "oot",
    heap: { address: 0x43f050, size: 0x49890, initPoolSize: 0xe0e0, permanentPoolSize: 0xbce0 },
    caches: {
      persistentSequences: 0x1000,
      persistentFonts: 0x4800,
      temporarySequences: 0xe000,
      temporaryFonts: 0x4800,
    },
    patches: "ootrs",
  },
  mmr: {
    game: "mm",
    caches: { temporarySequences: 0x6000, temporaryFonts: 0x6000 },
    onlySpec: 1,
    patches: "loose-mmr",
  },
};

const SET_MUTE_BEHAVIOUR = 0xd3;
const SOFTEN_WHEN_MUTED = 0x20;

const randomizerOf = (profile: Profile): Randomizer | undefined =>
  profile === "vanilla" ? undefined : RANDOMIZERS[profile];

export function randomizerFor(game: GameId): Profile {
  return RETAIL[game].randomizer;
}

/** The game whose driver runs: a randomizer's own, since each can take the other's songs. */
export function gameOfProfile(profile: Profile, songGame: GameId): GameId {
  return randomizerOf(profile)?.game ?? songGame;
}

export function profileHeap(game: GameId, profile: Profile): HeapLayout {
  return { ...(randomizerOf(profile)?.heap ?? GAMES[game].heap) };
}

/** The spec in which a profile's songs are meant to be heard. */
export function songSpecId(profile: Profile): number {
  return randomizerOf(profile)?.onlySpec ?? 0;
}

/** All of the game's specs, as the profile patches them. */
export function profileSpecs(game: GameId, profile: Profile): AudioSpec[] {
  const randomizer = randomizerOf(profile);
  return GAMES[game].specs.map((spec, id) => {
    const patch = (randomizer?.onlySpec ?? id) === id ? randomizer?.caches : undefined;
    return { ...spec, caches: { ...spec.caches, ...patch } };
  });
}

export function profileSpec(game: GameId, profile: Profile, id: number): AudioSpec {
  const specs = profileSpecs(game, profile);
  if (!specs[id]) throw new InputError(`${RETAIL[game].name} has audio specs 0 to ${specs.length - 1}, not ${id}`);
  return specs[id];
}

/** Empty where overwriting the second byte does no harm. */
export function forcedByteWarning(sequence: Uint8Array): string[] {
  if (sequence[0] === SET_MUTE_BEHAVIOUR || sequence[1] === SOFTEN_WHEN_MUTED) return [];
  return [
    `Its sequence starts with ${hex(sequence[0], 2)}, not ${hex(SET_MUTE_BEHAVIOUR)}, ` +
      `yet the randomizer overwrites the next byte with ${hex(SOFTEN_WHEN_MUTED)}, which changes what it does`,
  ];
}

/** The sequence as the profile puts it in the ROM, before padding. */
export function patchedSequence(song: Song, profile: Profile, warnings: string[]): Uint8Array {
  if (!song.container || song.container !== randomizerOf(profile)?.patches) return song.sequence;
  // Deliberate: the randomizers take the first instruction for granted, and corrupt any other.
  const patched = new Uint8Array(Math.max(2, song.sequence.length));
  patched.set(song.sequence);
  patched[1] = SOFTEN_WHEN_MUTED;
  warnings.push(...forcedByteWarning(song.sequence));
  return patched;
}
