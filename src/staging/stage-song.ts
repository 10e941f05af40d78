import { quote } from "../../common/text.js";
import { type AudioSpec, align16, type CacheSizes } from "../../driver/index.js";
import { DEFAULT_MICROCODE, type TimedCommand } from "../../harness/scenario.js";
import { mutedChannels } from "../data/form-mask.js";
import {
  gameOfProfile,
  type Profile,
  patchedSequence,
  profileHeap,
  profileSpec,
  profileSpecs,
  randomizerFor,
  songSpecId,
} from "../data/profiles.js";
import type { Song } from "../data/song.js";
import { checkWhole, muteCommands, openingCommands, startCommand } from "./commands.js";
import { fitWarnings, heapForTables, placeHeap } from "./heap.js";
import { chosenDriver, type Playable, type SecondSong, type StagedSong, type StageOptions } from "./playable.js";
import { listeningPolicies, profilePolicies } from "./policies.js";
import { resolveFont } from "./resolve-font.js";
import { buildCartridge, type CartridgeFont, type CartridgeSequence } from "./song-cartridge.js";

const PLAYERS = { music: 0, fanfare: 1, secondMusic: 3 };

/** A song with its place in the scenario decided. */
type PlacedSong = Pick<StagedSong, "player" | "frame" | "policies"> & { song: Song };

function placeSecond(second: SecondSong, profile: Profile, spec: AudioSpec, options: StageOptions): PlacedSong {
  const { song, frame } = second;
  const player = second.player ?? (song.kind === "fanfare" ? PLAYERS.fanfare : PLAYERS.secondMusic);
  checkWhole("The second song's frame", frame, 0);
  checkWhole("The second song's player", player, 0, spec.players - 1);
  const policies = { ...profilePolicies(song, profile, options.gameAudio), ...second.policies };
  return { song, frame, player, policies };
}

/** Two songs that name the same font of the game, with the same policy, share one copy of it. */
function sharesFont(a: PlacedSong, b: PlacedSong): boolean {
  const [x, y] = [a.song.font, b.song.font];
  const isSame = x.source === "game" && y.source === "game" && x.id === y.id && a.song.game === b.song.game;
  return isSame && a.policies.font === b.policies.font;
}

/** Gives each song a sequence id and a font id, in order. */
class SongLayout {
  readonly sequences: CartridgeSequence[] = [];
  readonly fonts: CartridgeFont[] = [];
  readonly songs: StagedSong[] = [];
  readonly warnings: string[] = [];

  constructor(placed: PlacedSong[], profile: Profile, spec: AudioSpec, options: StageOptions) {
    for (const each of placed) {
      const { song, ...placement } = each;
      const warnings = [...song.warnings];
      const resolved = resolveFont(song, options, warnings);
      const isShared = each !== placed[0] && sharesFont(each, placed[0]);
      const fontId = isShared ? 0 : this.fonts.push({ resolved, policy: each.policies.font }) - 1;
      const bytes = patchedSequence(song, profile, warnings);
      const staged: StagedSong = {
        ...placement,
        title: song.title,
        sequenceId: this.sequences.push({ bytes, policy: each.policies.sequence, fontId }) - 1,
        fontIds: [fontId],
        sizes: { sequence: align16(bytes.length), font: resolved.size },
        standIn: resolved.standIn,
        unknownSlots: resolved.unknownSlots,
        borrowed: resolved.borrowed,
        missing: resolved.missing,
      };
      this.songs.push(staged);
      warnings.push(...fitWarnings(staged, spec));
      for (const text of warnings) this.warnings.push(each === placed[0] ? text : `${quote(song.title)}: ${text}`);
    }
  }

  /** Bytes that stand-in samples have added to the fonts in one cache. */
  standInBytes(isInCache: (policy: CartridgeFont["policy"]) => boolean): number {
    return this.fonts
      .filter(({ resolved, policy }) => resolved.size > 0 && isInCache(policy))
      .reduce((total, { resolved }) => total + align16(resolved.font.bytes.length) - resolved.size, 0);
  }
}

/** Makes room for stand-in samples' headers, so that a font fits exactly when it would in the game. */
function growFontCaches(specs: AudioSpec[], layout: SongLayout): { specs: AudioSpec[]; growth: number } {
  const persistent = layout.standInBytes((policy) => policy !== "temporary");
  const temporary = layout.standInBytes((policy) => policy !== "persistent");
  const grow = (caches: CacheSizes): CacheSizes => ({
    ...caches,
    persistentFonts: caches.persistentFonts + persistent,
    temporaryFonts: caches.temporaryFonts + temporary,
  });
  return { specs: specs.map((spec) => ({ ...spec, caches: grow(spec.caches) })), growth: persistent + temporary };
}

/** Only the Majora's Mask Randomizer applies masks, and only to the main music. Asking for a form applies it anywhere. */
function formCommands(song: Song, profile: Profile, { form }: StageOptions, warnings: string[]): TimedCommand[] {
  if (form === "all" || (!form && profile !== "mmr")) return [];
  if (song.formMask) return muteCommands(PLAYERS.music, mutedChannels(song.formMask, form ?? []));
  if (form) warnings.push("It has no form mask, so it sounds the same in every form");
  return [];
}

/** Sets a song up to play from frame 0: by default as its game's randomizer would, in the setup that it uses for music. */
export function stageSong(song: Song, options: StageOptions = {}): Playable {
  const profile = options.profile ?? randomizerFor(song.game);
  const game = gameOfProfile(profile, song.game);
  const specId = options.spec ?? songSpecId(profile);
  const gameSpec = profileSpec(game, profile, specId);
  const policies = { ...listeningPolicies(song, profile, options.gameAudio), ...options.policies };
  const placed: PlacedSong[] = [{ song, player: PLAYERS.music, frame: 0, policies }];
  if (options.second) placed.push(placeSecond(options.second, profile, gameSpec, options));

  const layout = new SongLayout(placed, profile, gameSpec, options);
  const { songs, warnings } = layout;
  const cartridge = buildCartridge(layout.sequences, layout.fonts, options.gameAudio);
  const { specs, growth } = growFontCaches(profileSpecs(game, profile), layout);
  const heap = heapForTables(profileHeap(game, profile), cartridge.tables);
  const commands = [
    ...openingCommands(game, songs[0], options),
    ...formCommands(song, profile, options, warnings),
    ...songs.slice(1).map(startCommand),
  ];
  const scenario = {
    game,
    driver: chosenDriver(game, options, options.gameAudio?.driver, warnings),
    tv: options.tv ?? "ntsc",
    microcode: options.microcode ?? DEFAULT_MICROCODE,
    heap: placeHeap({ ...heap, size: heap.size + growth }, options.heapAddress),
    specs: { ...specs },
    firstSpec: specId,
    ...cartridge,
    commands: commands.sort((a, b) => a.frame - b.frame),
  };
  const fileWarnings = [...song.warnings];
  patchedSequence(song, profile, fileWarnings);
  const labels = layout.fonts.map(({ resolved }) => resolved.label);
  const sources = Object.fromEntries(placed.map((each, id) => [id, each.song.source]));
  return { title: song.title, sources, scenario, profile, songs, labels, warnings, fileWarnings };
}
