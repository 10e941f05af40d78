import type { Remote } from "comlink";
import type { SequenceListing } from "../../debug/symbols.js";
import type { Deck } from "../engine/deck.js";
import type { CodeAddress, Cursor, DebugView, Move, ScriptPosition } from "../engine/stepper.js";
import { finish, type Transport, type TransportHost } from "./transport.js";

/** One song's breakpoints and listings, and the steps that have been asked for. */
export class Debugger {
  isOpen = false;
  /** Replaced at each change. */
  breakpoints: readonly CodeAddress[] = [];
  /** The channel that steps keep to, -1 for the sequence's own script, or undefined for every script. */
  channel: number | undefined;
  /** Why the last step went nowhere, or that one is under way. It holds until the transport moves. */
  private notice = { text: "", moves: 0 };
  private readonly listings = new Map<number, SequenceListing | undefined>();
  /** Steps run one after another, each from where the one before ended. */
  private queue = Promise.resolve();

  constructor(
    private readonly deck: Remote<Deck>,
    private readonly transport: Transport,
    private readonly host: TransportHost,
    private shownSequence: number,
  ) {}

  get status(): string {
    return this.notice.moves === this.transport.moves ? this.notice.text : "";
  }

  get view(): DebugView | undefined {
    return this.transport.inspection ?? this.transport.view?.debug;
  }

  /** The script whose state is shown and which the listing keeps in sight. */
  get followed(): ScriptPosition | undefined {
    const current = this.transport.inspection?.current;
    if (current && (this.channel ?? current.channel) === current.channel) return current;
    const own = this.view?.positions.filter(({ channel }) => channel === (this.channel ?? -1));
    return own?.find(({ layer }) => layer >= 0) ?? own?.[0];
  }

  /** The one to list. While no script runs, it is the one that was listed last. */
  get sequence(): number {
    this.shownSequence = (this.followed ?? this.view?.positions[0])?.sequence ?? this.shownSequence;
    return this.shownSequence;
  }

  /** Undefined until the worker has sent it. */
  listing(sequence: number): SequenceListing | undefined {
    if (!this.listings.has(sequence)) {
      this.listings.set(sequence, undefined);
      this.attempt(async () => this.listings.set(sequence, await this.deck.listing(sequence)));
    }
    return this.listings.get(sequence);
  }

  /** Breakpoints hold only while it is open. */
  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    this.inform();
    if (!this.transport.playing) this.transport.seek(this.transport.position);
  }

  select(channel: number | undefined): void {
    this.channel = channel;
    this.host.changed();
  }

  toggleBreakpoint(address: CodeAddress): void {
    const others = this.breakpoints.filter(
      ({ sequence, offset }) => sequence !== address.sequence || offset !== address.offset,
    );
    this.setBreakpoints(others.length < this.breakpoints.length ? others : [...others, address]);
  }

  setBreakpoints(breakpoints: readonly CodeAddress[]): void {
    this.breakpoints = breakpoints;
    this.inform();
    this.transport.remix();
  }

  stepInstruction(direction: Move["direction"]): void {
    this.move({ direction, channel: this.channel }, "instruction");
  }

  /** Runs there unheard. `from` is by default where the transport stands. */
  runToBreakpoint(direction: Move["direction"], from?: Cursor): void {
    this.move({ direction, breakpoints: this.breakpoints, from }, "breakpoint");
  }

  private move({ from, ...move }: Omit<Move, "from"> & Partial<Move>, goal: string): void {
    const { transport } = this;
    transport.pause();
    if (!this.isOpen) this.setOpen(true);
    const { moves } = transport;
    this.queue = this.queue.then(() =>
      this.attempt(async () => {
        const isWanted = (): boolean => transport.moves === moves && !transport.playing;
        if (!isWanted()) return;
        const job = await this.deck.move({ ...move, from: from ?? transport.cursor });
        const inspection = await finish(job, () => {
          this.notice = { text: "Searching…", moves };
          this.host.changed();
          return isWanted();
        });
        const missing = `There is no ${move.direction > 0 ? "later" : "earlier"} ${goal}.`;
        this.notice = { text: inspection || !isWanted() ? "" : missing, moves };
        if (inspection && isWanted()) transport.standWithin(inspection);
      }),
    );
  }

  private inform(): void {
    void this.attempt(() => this.deck.debug(this.isOpen ? this.breakpoints : undefined));
    this.host.changed();
  }

  private async attempt(work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => this.host.failed(error));
    this.host.changed();
  }
}
