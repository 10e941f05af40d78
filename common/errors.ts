/** The input is at fault, not the program. The message names the cause and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

const MIB = 1024 * 1024;

/** Inputs past these are refused at once. Each is well above what people really bring. */
export const LIMITS = {
  /** Any one input file. */
  fileBytes: 1024 * MIB,
  /** Everything that one archive, compressed file or ROM unpacks to. */
  unpackedBytes: 256 * MIB,
  /** Everything that the songs of one pack unpack to in their turn. */
  packedSongBytes: 1024 * MIB,
  /** What a save state unpacks to. One of mupen64plus has 16 MiB. */
  saveStateBytes: 32 * MIB,
  /** Members of one archive. */
  archiveMembers: 20_000,
  /** Files held within files, such as songs in a pack or EAU drums. */
  nesting: 8,
  /** Chunks of a WAV, AIFF or MIDI file. A run of zeros reads as empty ones. */
  chunks: 100_000,
  /** Samples of a sound that is decoded whole, over all its channels. */
  soundSamples: 256 * MIB,
  /** Events of a MIDI or CSNG file, or of a sequence written out as one: hundreds of times a long piece. */
  scoreEvents: 2_000_000,
  /** Notes and changes of control that are compiled into one sequence, which has only 64 KiB. */
  compiledEvents: 250_000,
  /** One render. A WAV file cannot pass 4 GiB, which is six hours at 48 kHz. */
  renderSeconds: 6 * 3600,
  /** The same in video frames, for whatever names a frame. */
  renderFrames: 6 * 3600 * 60,
} as const;
