import { type Remote, releaseProxy } from "comlink";
import type { Deck } from "../engine/deck.js";
import type { Listing, Opened } from "../engine/library.js";
import type { Program } from "../engine/programs.js";
import type { Cursor } from "../engine/stepper.js";
import type { ChosenFile, Engine } from "../engine/worker.js";
import { failureText } from "../failure.js";
import { download } from "./files.js";
import { Mixer } from "./mixer.js";
import { Session } from "./session.js";
import { Speaker } from "./speaker.js";
import type { TransportHost } from "./transport.js";

export const DEMO: Listing = { id: 0, name: "Demo", fromRom: false };

/** All that the page knows and can do, with no DOM. The views read it whenever `changed` has been called. */
export class Player implements TransportHost {
  readonly speaker = new Speaker();
  readonly mix = new Mixer();
  /** Replaced at each change. The demo stays first. */
  playlist: readonly Listing[] = [DEMO];
  selected = DEMO;
  /** What has been chosen within the ROM of the present song. */
  program: Program = {};
  session: Session | undefined;
  errors: string[] = [];
  notes: string[] = [];
  /** The fraction done of a WAV file that is being made. */
  saving: number | undefined;
  private reading = 0;
  private loads = 0;

  constructor(
    private readonly engine: Remote<Engine>,
    readonly changed: () => void,
  ) {
    this.speaker.onReport = () => this.session?.transport.follow();
  }

  get busy(): boolean {
    return this.reading > 0;
  }

  /** Adds files to the playlist. Gives the listing that should be played now, if any. */
  async add(files: ChosenFile[] | Promise<ChosenFile[]>): Promise<Listing | undefined> {
    const opened = await this.whileBusy(async () => this.engine.open(await files));
    if (!opened) return undefined;
    // A file that was dropped before comes with its old id, and keeps its place.
    const byId = new Map([...this.playlist, ...opened.listings].map((listing) => [listing.id, listing]));
    this.playlist = [...byId.values()];
    this.selected = byId.get(this.selected.id) ?? DEMO;
    this.errors = [...this.errors, ...opened.errors];
    this.notes = [...this.notes, ...opened.notes];
    return this.choiceAfter(opened);
  }

  /** Adds files that the user has just chosen, and plays the first. */
  async open(files: ChosenFile[] | Promise<ChosenFile[]>): Promise<void> {
    this.dismiss();
    const choice = await this.add(files);
    // A drop does not count as the gesture that browsers require before sound.
    if (choice) await this.load(choice, navigator.userActivation?.hasBeenActive ?? false);
  }

  /** Moves through the playlist, and goes on playing or stays paused. */
  async select(listing: Listing | undefined, play = this.session?.transport.playing ?? false): Promise<void> {
    if (!listing) return;
    this.dismiss();
    await this.load(listing, play);
  }

  neighbour(step: -1 | 1): Listing | undefined {
    return this.playlist[this.playlist.indexOf(this.selected) + step];
  }

  /** If the present song goes, the next one that is left takes its place, or else the last. */
  async remove(listings: readonly Listing[]): Promise<void> {
    const gone = new Set(listings.filter((listing) => listing !== DEMO));
    const isKept = (listing: Listing): boolean => !gone.has(listing);
    const onwards = this.playlist.slice(this.playlist.indexOf(this.selected));
    this.playlist = this.playlist.filter(isKept);
    this.changed();
    if (gone.has(this.selected)) await this.select(onwards.find(isKept) ?? this.playlist.at(-1));
    await this.engine.forget([...gone].map(({ id }) => id));
  }

  /** If it cannot be loaded, the song before it stays. */
  async load(listing: Listing, play: boolean, program: Program = {}): Promise<void> {
    const attempt = ++this.loads;
    this.selected = listing;
    const { id, name } = listing;
    const loaded = await this.whileBusy(async () => {
      const deck: Remote<Deck> = await this.engine.load(id, program);
      return { deck, song: await deck.describe() };
    }, name);
    if (!loaded || attempt !== this.loads) return loaded?.deck[releaseProxy]();
    const before = this.session;
    before?.close();
    this.program = program;
    this.session = new Session(loaded.deck, loaded.song, this);
    // A change of mood plays on in the same song.
    if (before && program.moods) this.session.continueFrom(before);
    else this.mix.hearAll();
    if (before?.debugger.isOpen) this.toggleDebugger();
    if (play) this.session.transport.play();
    this.examine(this.session, name).catch((error) => this.failed(error, name));
  }

  playProgram(program: Program): Promise<void> {
    this.dismiss();
    return this.load(this.selected, true, program);
  }

  /** The song is staged again with the mood sent at the present frame, so that a seek or a saved file has it too. */
  async steer(name: string): Promise<void> {
    if (!this.session) return;
    const { playing, cursor } = this.session.transport;
    const earlier = this.program.moods?.filter(({ frame }) => frame <= cursor.frame) ?? [];
    await this.load(this.selected, playing, { ...this.program, moods: [...earlier, { name, frame: cursor.frame }] });
  }

  togglePlay(): void {
    const transport = this.session?.transport;
    if (transport?.playing) transport.pause();
    else transport?.play();
  }

  /** Stops at the start, and at the end of what has been surveyed. */
  seek(frame: number): void {
    this.session?.transport.seek(Math.min(frame, this.session.outline.frames));
  }

  skip(seconds: number): void {
    if (this.session) this.seek(this.session.transport.position + seconds / this.session.song.frameSeconds);
  }

  toggleLoop(): void {
    this.mix.loop = !this.mix.loop;
    this.remix();
  }

  toggleDebugger(): void {
    this.session?.debugger.setOpen(!this.session.debugger.isOpen);
  }

  toggleChannel(kind: "mute" | "solo", channel: number): void {
    this.mix.toggle(kind, channel);
    this.remix();
  }

  async saveWav(): Promise<void> {
    const { session } = this;
    if (!session || this.saving !== undefined) return;
    this.showSaving(0);
    try {
      const wav = await session.exportWav((fraction) => this.showSaving(fraction));
      if (wav) download(wav, `${session.song.title || "song"}.wav`);
    } catch (error) {
      this.failed(error, "The WAV file was not saved");
    }
    this.showSaving(undefined);
  }

  dismiss(): void {
    this.errors = [];
    this.notes = [];
    this.changed();
  }

  finished(): void {
    const isFromPlaylist = (this.program.sfx ?? this.program.ambience) === undefined;
    if (this.selected !== DEMO && isFromPlaylist) void this.select(this.neighbour(1), true);
  }

  reachedBreakpoint(from: Cursor): void {
    this.session?.debugger.runToBreakpoint(1, from);
  }

  failed(error: unknown, subject?: string): void {
    this.report(subject === undefined ? failureText(error) : `${subject}: ${failureText(error)}`);
  }

  private report(error: string): void {
    this.errors = [...this.errors, error];
    this.changed();
  }

  private async examine(session: Session, name: string): Promise<void> {
    const fault = await session.survey();
    if (fault) this.report(`${name}: it stops at ${fault}`);
    await session.check();
  }

  /** A song comes before a ROM's soundtrack, and so does the present song if it has been waiting for these fonts. */
  private choiceAfter({ listings, supplied }: Opened): Listing | undefined {
    const song = this.session?.song;
    const waiting = song?.standIn && supplied.includes(song.game) ? this.selected : undefined;
    return listings.find(({ fromRom }) => !fromRom) ?? waiting ?? listings[0];
  }

  private async whileBusy<Result>(work: () => Promise<Result>, subject?: string): Promise<Result | undefined> {
    this.reading++;
    this.changed();
    try {
      return await work();
    } catch (error) {
      this.failed(error, subject);
      return undefined;
    } finally {
      this.reading--;
      this.changed();
    }
  }

  private remix(): void {
    this.session?.transport.remix();
    this.changed();
  }

  private showSaving(fraction: number | undefined): void {
    this.saving = fraction;
    this.changed();
  }
}
