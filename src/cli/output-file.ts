import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../common/errors.js";
import type { ByteSink } from "../../common/sink.js";
import { errorCode, withFile } from "./errors.js";
import { identityOf, statOf } from "./input-files.js";

const BUFFER_BYTES = 64 * 1024;
const STDOUT = 1;
const MAX_LINKS = 40;

/** The reader of a pipe has left, as `head` does. That ends the work without a complaint. */
export class OutputClosed extends InputError {}

/** "-", or a path such as /dev/stdout that leads to the same place. */
export function isStandardOutput(path: string): boolean {
  const stats = statOf(path);
  const own = stats && !stats.isCharacterDevice() && fs.fstatSync(STDOUT, { bigint: true });
  return path === "-" || path === "/dev/stdout" || (!!own && identityOf(own) === identityOf(stats));
}

/** A device, a pipe or standard output: written in place, with no way back. */
export function isStream(path: string): boolean {
  const stats = statOf(path);
  return isStandardOutput(path) || (!!stats && !stats.isFile() && !stats.isDirectory());
}

/** Written under a temporary name, and put in place by `commit`. Use it through `writeOutputs`. */
export class OutputFile implements ByteSink {
  private buffer = new Uint8Array(BUFFER_BYTES);
  private buffered = 0;
  private descriptor: number | undefined;
  private move: { from: string; to: string } | undefined;

  constructor(readonly path: string) {
    withFile("write", path, () => {
      if (isStandardOutput(path)) this.descriptor = STDOUT;
      else if (isStream(path)) this.descriptor = fs.openSync(path, "w");
      else this.openTemporary();
    });
  }

  append(bytes: Uint8Array): void {
    if (this.buffered + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length >= BUFFER_BYTES) {
      this.write(bytes, bytes.length);
    } else {
      this.buffer.set(bytes, this.buffered);
      this.buffered += bytes.length;
    }
  }

  rewriteStart(bytes: Uint8Array): void {
    this.flush();
    if (this.move) this.write(bytes, bytes.length, 0);
  }

  /** For output that is read while it is made. Waits while a pipe is full. */
  flush(): void {
    this.write(this.buffer, this.buffered);
    this.buffered = 0;
  }

  /** After this, only the rename is left to fail. */
  close(): void {
    if (this.descriptor === undefined) return;
    this.flush();
    // Thousands of closed files may be waiting for their names.
    this.buffer = new Uint8Array(0);
    withFile("write", this.path, () => this.release());
  }

  commit(): void {
    const { move } = this;
    if (move) withFile("write", this.path, () => fs.renameSync(move.from, move.to));
    this.move = undefined;
  }

  /** Leaves whatever was at the path before. Does nothing after `commit`. */
  discard(): void {
    this.release();
    if (this.move) fs.rmSync(this.move.from, { force: true });
    this.move = undefined;
  }

  private openTemporary(): void {
    const to = followLinks(this.path);
    const old = fs.statSync(to, { throwIfNoEntry: false });
    if (old?.isDirectory()) throw new InputError(`cannot write ${this.path}: it is a folder`);
    if (/[/\\]$/.test(this.path)) throw new InputError(`cannot write ${this.path}: a file's name is needed`);
    // A rename would pass over the file's own permissions.
    if (old) fs.accessSync(to, fs.constants.W_OK);
    // Not node:crypto, which is slow to load. "wx" refuses a name that is taken.
    const from = join(dirname(to), `.n64-audio-${Math.random().toString(36).slice(2)}.part`);
    this.descriptor = fs.openSync(from, "wx", old?.mode);
    this.move = { from, to };
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined && descriptor !== STDOUT) fs.closeSync(descriptor);
  }

  private write(bytes: Uint8Array, size: number, position?: number): void {
    withFile("write", this.path, () => {
      for (let done = 0; done < size; ) {
        done += writeSome(
          this.descriptor as number,
          bytes,
          done,
          size - done,
          position === undefined ? null : position + done,
        );
      }
    });
  }
}

function writeSome(descriptor: number, bytes: Uint8Array, offset: number, size: number, at: number | null): number {
  try {
    return fs.writeSync(descriptor, bytes, offset, size, at);
  } catch (error) {
    if (errorCode(error) === "EPIPE") throw new OutputClosed("the reader of the output has closed it");
    if (errorCode(error) !== "EAGAIN") throw error;
    // A pipe that is full and does not block: give its reader a millisecond.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    return 0;
  }
}

/** Where a path leads, even if the last link points at a file that does not exist yet. */
function followLinks(path: string): string {
  let target = path;
  for (let hops = 0; hops < MAX_LINKS && fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  return target;
}
