/** Where a file's bytes go as they are made. The bytes may be reused once a call returns. */
export interface ByteSink {
  append(bytes: Uint8Array): void;
  /** Writes over the first bytes, for a header that is known only at the end. A pipe ignores it. */
  rewriteStart(bytes: Uint8Array): void;
}
