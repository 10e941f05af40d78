/** The page asks for this file as it starts. The static one lists nothing; `n64-audio play` lists its input. */
export const MANIFEST_FILE = "input.json";

export interface ManifestEntry {
  /** Its name, with any folders that a capture's references need. */
  name: string;
  /** Relative to the page. */
  url: string;
}

export interface Manifest {
  /** The first song among these is selected. */
  inputs: ManifestEntry[];
  /** ROMs and audiobins, which are opened first. */
  supplies: ManifestEntry[];
}
