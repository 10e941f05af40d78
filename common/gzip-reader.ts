import { Gunzip } from "fflate";
import { concatBytes } from "./bytes.js";
import { InputError } from "./errors.js";
import { LARGEST_PIECE_BYTES, MAX_BARREN_BYTES } from "./inflate.js";

const MAX_LINE_BYTES = 16 * 1024 * 1024;
const NEWLINE = 0x0a;

/** Unpacks a gzip file as it is read, so that a long recording never stands in memory whole. */
export class GzipReader {
  private offset = 0;
  /** Compressed bytes read since the last that gave any output. */
  private barren = 0;
  private unread: Uint8Array = new Uint8Array(0);
  private readonly arrived: Uint8Array[] = [];
  private readonly gunzip = new Gunzip((chunk) => this.arrived.push(chunk));
  private readonly decoder = new TextDecoder();

  constructor(
    private readonly packed: Uint8Array,
    private readonly name: string,
  ) {}

  /** The next `size` bytes, or fewer at the end. */
  take(size: number): Uint8Array {
    this.fill(size);
    const taken = this.unread.subarray(0, size);
    this.unread = this.unread.subarray(taken.length);
    return taken;
  }

  /** The next line with its line break, or undefined at the end. */
  line(): string | undefined {
    let end = this.unread.indexOf(NEWLINE);
    while (end < 0 && this.offset < this.packed.length) {
      if (this.unread.length > MAX_LINE_BYTES) {
        throw new InputError(`${this.name} has a line over the limit of ${MAX_LINE_BYTES >> 20} MiB`);
      }
      this.fill(2 * this.unread.length + 1);
      end = this.unread.indexOf(NEWLINE);
    }
    const bytes = this.take(end < 0 ? this.unread.length : end + 1);
    return bytes.length > 0 ? this.decoder.decode(bytes) : undefined;
  }

  private fill(size: number): void {
    let available = this.unread.length;
    if (available >= size) return;
    const parts = [this.unread];
    while (available < size && this.offset < this.packed.length) {
      this.unpackSlice();
      for (const chunk of this.arrived.splice(0)) {
        parts.push(chunk);
        available += chunk.length;
      }
    }
    if (parts.length > 1) this.unread = concatBytes(parts);
  }

  private unpackSlice(): void {
    const slice = this.packed.subarray(this.offset, this.offset + LARGEST_PIECE_BYTES);
    this.offset += slice.length;
    try {
      this.gunzip.push(slice, this.offset === this.packed.length);
    } catch (error) {
      throw new InputError(`${this.name} is damaged or not a gzip file (${(error as Error).message})`);
    }
    this.barren = this.arrived.some((chunk) => chunk.length > 0) ? 0 : this.barren + slice.length;
    if (this.barren > MAX_BARREN_BYTES) {
      throw new InputError(`${this.name} is damaged: ${this.barren} bytes of it in a row unpack to nothing`);
    }
  }
}
