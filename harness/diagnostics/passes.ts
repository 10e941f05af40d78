import { CHANNELS, copyPlace, type Layer, type Place, type Player } from "../../driver/index.js";

/** In frames. */
export interface LoopSpan {
  start: number;
  end: number;
}

/** A channel that had notes in the looped part the first time, and has had none since. */
export interface AbsentChannel {
  /** Its last note. */
  place: Place;
  frame: number;
}

/** Compares one player's second time through its loop with the first. */
export class PassLog {
  /** The frames in which the song looped. */
  readonly turns: number[] = [];
  /** Unknown until the song has looped: once if its sequence script jumps back, and otherwise twice. */
  loop: LoopSpan | undefined;
  /** Each pass leaves more on the sequence script's stack, which will overflow. */
  stackGrows = false;
  private stackDepth = 0;
  /** Each channel's latest note in the first pass, or in the second if it has played there. */
  private readonly lastNotes: (AbsentChannel | undefined)[] = new Array(CHANNELS).fill(undefined);
  /** By offset, the frame in which an instruction first started a channel. */
  private readonly sections = new Map<number, number>();
  private repeated: LoopSpan | undefined;

  /** Call when the sequence script starts a channel. Inside a call or a counted loop, that may repeat at any time. */
  channelStarted({ script }: Player, frame: number): void {
    if (script.depth > 0) return;
    const first = this.sections.get(script.offset);
    if (first === undefined) this.sections.set(script.offset, frame);
    else if (this.repeated?.end !== frame) this.repeated = { start: first, end: frame };
  }

  noteStarted({ script }: Layer, frame: number): void {
    if (this.turns.length < 2) this.lastNotes[script.channel] = { place: copyPlace(script), frame };
  }

  /** Call after the frame in which the song looped. */
  turned({ script }: Player, frame: number): void {
    this.turns.push(frame);
    const [first, second] = this.turns;
    this.stackGrows = script.depth > this.stackDepth;
    this.stackDepth = script.depth;
    if (this.loop) return;
    if (second !== undefined) this.loop = { start: Math.max(0, 2 * first - second), end: first };
    else if (this.repeated?.end === frame) this.loop = this.repeated;
  }

  absentChannels(): AbsentChannel[] {
    const { loop } = this;
    if (!loop) return [];
    return this.lastNotes.flatMap((note) => (note && note.frame >= loop.start && note.frame < loop.end ? [note] : []));
  }
}
