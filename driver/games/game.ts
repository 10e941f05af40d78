import type { CommandSet } from "../commands/dispatch.js";
import type { AudioSpec, DriverVersion, GameId, HeapLayout, TvType } from "../config.js";
import type { RandomState } from "../core.js";
import type { ChannelLayout } from "../script/channel-record.js";
import type { Dialect } from "../script/dialect.js";

/** Everything in which one game's driver, in one version, differs from another. */
export interface Game {
  readonly id: GameId;
  readonly version: DriverVersion;
  readonly name: string;
  readonly specs: readonly AudioSpec[];
  /** The retail game's sizes, at the address that the reference captures use. */
  readonly heap: HeapLayout;
  readonly players: number;
  readonly layers: number;
  /** The game's estimate of a retrace, from which it works out its highest tempo. */
  readonly retraceMs: Readonly<Record<TvType, number>>;
  /** It sizes its buffers and its tempo for this TV type, whatever the console's is. */
  readonly assumedTv?: TvType;
  readonly dialect: Dialect;
  readonly commands: CommandSet;

  /**
   * Bytes that the original's structures take on the heap. A voice's head ends with the pointer to its buffers.
   * `filterInVoice` is the offset of its filter's taps, or of a pointer to them.
   */
  readonly sizes: {
    voice: number;
    voiceHead: number;
    synthesisBuffers: number;
    filterInVoice: number;
    filterIsPointer: boolean;
  };
  /** Where a voice's three pointers to layers lie in its record. */
  readonly layersInVoice: number;
  readonly channelLayout: ChannelLayout;
  /** Commands that a list has room for: per voice and tick, per reverb, and besides. */
  readonly listSize: { perVoice: number; perReverb: number; spare: number };
  readonly sampleCacheEntries: number;
  /** A full sample cache refuses a sample instead of overflowing, and evicted entries are reused. */
  readonly checksSampleCacheEntries: boolean;
  /** A table entry may be pointed at RAM. */
  readonly loadsFromRam: boolean;
  /** When a player stops, the side of the font cache that is evicted next is the other one, not its font's. */
  readonly sparesStoppedFont: boolean;
  /** A sequence that lists no font has none, rather than whatever lies past the font table. */
  readonly allowsNoFont: boolean;

  /** `cdelay 0`, and a rest of no length, still take a tick. */
  readonly zeroDelayYields: boolean;
  /** The tempo plus its offset is held to the highest tempo. */
  readonly capsTotalTempo: boolean;
  readonly fadesWhileSkipping: boolean;
  /** `runseq` on its own player does nothing during a fade-out. */
  readonly fadingPlayerCannotChain: boolean;
  drawRandom(state: RandomState): number;

  /** A decaying note keeps its voice against notes of no higher priority. */
  readonly decayingNotesHavePriority: boolean;
  /** Cutting a player off also releases every decaying note of its soundfont, on any player. */
  readonly cutOffReleasesFont: boolean;
  /** Which of a layer's stereo flags make them replace the channel's while the note is held. */
  readonly heldStereoMask: number;
  /** A note on a resident 16-bit sample is skipped until a script has loaded it. */
  readonly residentCodecWaitsForLoad: boolean;

  readonly dmemBase: number;
  /** The width of a sample's codec field. */
  readonly codecMask: number;
  readonly hasSustainLoops: boolean;
  readonly hasSurround: boolean;
  /** Clears of 0 bytes are sent to the RSP. */
  readonly emitsEmptyClears: boolean;
  /** A voice that needs no new samples in a tick is resampled from where the voice before it began. */
  readonly keepsStaleSkipBytes: boolean;
  /** The RSP commands for sample modes 2 and 3. */
  readonly distortionOpcodes: readonly (number | "none" | "crash")[];
  /** The taps for two cut-offs from 1 to 15, or null to leave the filter as it is. */
  bandFilter(lowPass: number, highPass: number): readonly number[] | null;

  /** The CPU downsamples a reverb, two tasks late, rather than the RSP at once. */
  readonly cpuDownsamplesReverb: boolean;
  /** One reverb is mixed into another before it is saved, and only if the spec has that other. */
  readonly mixesIntoReverbFirst: boolean;
  /** A reverb's sides leak into each other in mono mode too. */
  readonly leaksInMono: boolean;
  /** In units of 64 samples. */
  readonly shortestReverbWindow: number;
}
