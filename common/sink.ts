import { concatBytes } from "./bytes.js";

/** Where a file's bytes go as they are made. The bytes may be reused once a call returns. */
export interface ByteSink {
  append(bytes: Uint8Array): void;
  /** Writes over the first bytes, for a header that is known only at the end. A pipe ignores it. */
  rewriteStart(bytes: Uint8Array): void;
}

/** A file that is written in memory, for where there is no disk. */
export class MemorySink implements ByteSink {
  private parts: Uint8Array[] = [];

  append(bytes: Uint8Array): void {
    this.parts.push(new Uint8Array(bytes));
  }

  rewriteStart(bytes: Uint8Array): void {
    this.bytes().set(bytes);
  }

  bytes(): Uint8Array {
    if (this.parts.length !== 1) this.parts = [concatBytes(this.parts)];
    return this.parts[0];
  }
}

export class MemoryFiles {
  private readonly files = new Map<string, MemorySink>();

  readonly create = (path: string): ByteSink => {
    const file = new MemorySink();
    this.files.set(path, file);
    return file;
  };

  /** Each file's bytes by its path. */
  contents(): Map<string, Uint8Array> {
    return new Map([...this.files].map(([path, file]) => [path, file.bytes()]));
  }
}
