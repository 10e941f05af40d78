const MIB = 1024 * 1024;

/** Inputs past these are refused at once. Each is well above what people really bring. */
export const LIMITS = {
  /** Any one input file. */
  fileBytes: 1024 * MIB,
  /** Everything that one archive, compressed file or ROM unpacks to. */
  unpackedBytes: 256 * MIB,
  /** Members of one archive. */
  archiveMembers: 20_000,
  /** Files held within files, such as songs in a pack or EAU drums. */
  nesting: 8,
  /** One render. A WAV file cannot pass 4 GiB, which is six hours at 48 kHz. */
  renderSeconds: 6 * 3600,
} as const;
