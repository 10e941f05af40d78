export type GameId = "oot" | "mm";
export type DriverVersion = "oot-1.0" | "oot-1.2" | "oot-pal" | "mm-us";
export type TvType = "ntsc" | "pal" | "mpal";
export const OUTPUT_MODES = ["stereo", "headset", "surround", "mono"] as const;
export type OutputMode = (typeof OUTPUT_MODES)[number];

export interface ReverbSpec {
  downsampleRate: number;
  /** In units of 64 samples. */
  windowSize: number;
  decayRatio: number;
  /** Position of the second tap on the ring buffer, in units of 64 samples; 0 for none. */
  subDelay: number;
  subVolume: number;
  volume: number;
  leakRightToLeft: number;
  leakLeftToRight: number;
  /** Index of a reverb whose output also feeds this one, or -1. */
  mixIntoReverb: number;
  mixGain: number;
  lowPassLeft: number;
  lowPassRight: number;
}

/** Sizes in bytes. */
export interface CacheSizes {
  persistentSequences: number;
  persistentFonts: number;
  persistentSampleBanks: number;
  temporarySequences: number;
  temporaryFonts: number;
  temporarySampleBanks: number;
  persistentSamples: number;
  temporarySamples: number;
}

/** How the driver divides its heap and its time. Games change spec, with a heap reset, between scenes. */
export interface AudioSpec {
  sampleRate: number;
  retracesPerTask: number;
  /** Voices. */
  notes: number;
  players: number;
  shortDmaSize: number;
  longDmaSize: number;
  reverbs: ReverbSpec[];
  caches: CacheSizes;
}

export interface HeapLayout {
  address: number;
  size: number;
  initPoolSize: number;
  permanentPoolSize: number;
}

/** The four audio tables, as they stand in a ROM. */
export interface AudioTables {
  sequences: Uint8Array;
  fonts: Uint8Array;
  sampleBanks: Uint8Array;
  sequenceFonts: Uint8Array;
}

/** Cartridge addresses that the tables' offsets count from. */
export interface AudioSegments {
  Audioseq: number;
  Audiobank: number;
  Audiotable: number;
}

export interface DriverConfig {
  game: GameId;
  /** One of the game's versions. By default oot-1.2 or mm-us. */
  driver?: DriverVersion;
  tv: TvType;
  heap: HeapLayout;
  segments: AudioSegments;
  tables: AudioTables;
  /** Specs that replace the game's own, by id. */
  specs: Record<number, AudioSpec>;
  /** The spec to start in. The games start in 0. */
  firstSpec?: number;
  /** Length of the font status table where a patched game has enlarged it. */
  fontSlots?: number;
  /** A script that strays far from its sequence runs whatever it finds, as in the game, instead of being a fault. */
  followStrayScripts?: boolean;
}

/** One command from the game. Byte and halfword data sit in the top bits of `data`; a float is given as its bits. */
export interface GameCommand {
  op: number;
  args: readonly [number, number, number];
  data: number;
}

/** With `host-words`, each 32-bit word is stored little-endian, so a byte's index is its address XOR 3. */
export interface Rdram {
  readonly bytes: Uint8Array;
  readonly layout: "big-endian" | "host-words";
}

/** The hardware that the driver programs. */
export interface DriverHost {
  readonly rdram: Rdram;
  /** `offset` counts bytes from the AI's first register. */
  readAi(offset: number): number;
  writeAi(offset: number, value: number): void;
  /** Copies from the cartridge to RDRAM before it returns. */
  transfer(cartAddress: number, ramAddress: number, size: number): void;
}
