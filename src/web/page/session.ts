import { type Remote, releaseProxy } from "comlink";
import type { CheckReport } from "../../check/finding.js";
import type { Deck, SongInfo } from "../engine/deck.js";
import { Debugger } from "./debugger.js";
import { Outline } from "./outline.js";
import { finish, Transport, type TransportHost } from "./transport.js";

/** One loaded song: its transport, and what the worker finds out about it in the background. */
export class Session {
  readonly transport: Transport;
  readonly debugger: Debugger;
  readonly outline = new Outline();
  readonly warnings: string[];
  report: CheckReport | undefined;
  private closed = false;

  constructor(
    private readonly deck: Remote<Deck>,
    readonly song: SongInfo,
    private readonly host: TransportHost,
  ) {
    this.warnings = [...song.warnings];
    this.transport = new Transport(deck, song, host);
    this.debugger = new Debugger(deck, this.transport, host, song.sequence);
    this.transport.seek(0);
  }

  /** A font that borrows the game's samples may never play them, which the check finds out. */
  get playsStandIns(): boolean {
    return this.song.standIn && (this.report?.findings.some(({ code }) => code === "stand-in") ?? true);
  }

  /** Takes over the place and the breakpoints of the same song, staged otherwise. */
  continueFrom(other: Session): void {
    this.transport.seek(other.transport.position);
    this.debugger.select(other.debugger.channel);
    this.debugger.setBreakpoints(other.debugger.breakpoints);
  }

  /** Gives the fault that stops the song, if one does. */
  async survey(): Promise<string | undefined> {
    while (!this.closed) {
      const part = await this.deck.survey();
      this.outline.add(part);
      this.host.changed();
      if (!part.end) continue;
      this.warnings.push(...part.end.warnings);
      return this.closed ? undefined : part.end.fault;
    }
    return undefined;
  }

  async check(): Promise<void> {
    if (this.closed) return;
    this.report = await finish(await this.deck.check(), () => !this.closed);
    this.host.changed();
  }

  /** Goes on to the end even if another song is loaded meanwhile. */
  async exportWav(onProgress: (fraction: number) => void): Promise<Blob | undefined> {
    return finish(await this.deck.exportWav(this.host.mix.channels), (fraction) => {
      onProgress(fraction);
      return true;
    });
  }

  close(): void {
    this.closed = true;
    this.transport.close();
    this.deck[releaseProxy]();
  }
}
