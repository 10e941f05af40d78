import { frameSeconds } from "../../../ai/timing.js";
import { LIMITS } from "../../../common/errors.js";
import { plural } from "../../../common/text.js";
import { type Encoding, type Layer, type Place, type Player, type Problem, physical } from "../../../driver/index.js";
import { type FontLabels, withGameFont } from "../../../harness/diagnostics/sounds.js";
import type { Machine, Observer } from "../../../harness/machine.js";
import type { Score } from "../../data/score.js";
import { LoopFinder } from "./loop-finder.js";
import { Take } from "./take.js";

/** A sequence that neither ends nor repeats is given up after any of these. */
const LONGEST_MINUTES = 60;
const LONGEST_SILENT_MINUTES = 5;
/** A script's counters have eight bits. */
const MOST_TURNS = 260;

/** Longer than a heap reset, a background load, or a tick at the slowest tempo. */
const IDLE_FRAMES = 300;

interface Listener {
  take: Take;
  finder: LoopFinder;
}

function listen(): Listener {
  const take = new Take();
  return { take, finder: new LoopFinder(take) };
}

/** Writes down what one player plays. Without `player`, it is the one that turns out to play the most notes. */
export class Transcriber implements Observer {
  /** By player. */
  private readonly listeners = new Map<number, Listener>();
  private machine!: Machine;
  private lastSound = 0;
  private lastActivity = 0;
  /** The limit that stopped it, if one did. */
  private gaveUp: string | undefined;

  constructor(
    private readonly labels: FontLabels,
    private readonly player?: number,
  ) {}

  /** The song has ended or gone once through its loop, or has been given up. */
  get isDone(): boolean {
    return this.gaveUp !== undefined || this.machine.state.frame - this.lastActivity > IDLE_FRAMES;
  }

  score(): Score {
    const { gaveUp } = this;
    const ranked = [...this.listeners].sort(([, a], [, b]) => b.take.notes.length - a.take.notes.length);
    const [player, { take, finder }] = ranked.find(([index]) => this.follows(index)) ?? [0, listen()];
    const { loop } = finder;
    // A script that repeats or runs on in silence is waiting for the game: the song is over.
    const repeats = loop && take.soundsUntil > loop.start;
    const score = repeats
      ? take.toScore(loop.end, loop.start)
      : take.toScore(loop || gaveUp ? take.soundsUntil : take.tick);
    if (score.parts.length === 0) score.warnings.push("The sequence plays no notes");
    if (gaveUp) score.warnings.push(`The sequence neither ends nor repeats, so it is cut off after ${gaveUp}`);
    for (const [index, other] of ranked) {
      const count = other.take.notes.length;
      if (index !== player && count > 0)
        score.warnings.push(`Player ${index} is left out, with ${plural(count, "note")}`);
    }
    return score;
  }

  onAttach(machine: Machine): void {
    this.machine = machine;
  }

  onFrame(): void {
    const { state, scenario } = this.machine;
    const listeners = [...this.listeners].filter(([index]) => this.follows(index)).map(([, each]) => each);
    if (listeners.some(({ take }) => take.sounding)) this.lastSound = state.frame;
    if (state.nextCommand < scenario.commands.length) this.lastActivity = state.frame;
    if (!this.isDone) this.gaveUp = this.limitReached(listeners);
  }

  command(): void {
    for (const { finder } of this.listeners.values()) finder.forget();
  }

  instruction(place: Place, instruction: Encoding, operands: Int32Array): void {
    if (place.layer < 0) this.listener(place.player).finder.noteInstruction(instruction, operands, place.channel < 0);
  }

  noteStarted(layer: Layer): void {
    this.listener(layer.channel.player.index).take.startNote(layer);
  }

  noteEnded(layer: Layer): void {
    this.listener(layer.channel.player.index).take.endNote(layer);
  }

  tick(player: Player): void {
    if (!player.enabled) return;
    const { take, finder } = this.listener(player.index);
    finder.endTick(player, this.readByte);
    take.endTick(player);
    if (!finder.loop && this.follows(player.index)) this.lastActivity = this.machine.state.frame;
  }

  problem({ code, message, place }: Problem): void {
    const silencesNote = code.startsWith("missing-") || code === "note-out-of-range";
    if (silencesNote && place && place.channel >= 0)
      this.listener(place.player).take.lose(place.channel, withGameFont(message, this.labels));
  }

  private readonly readByte = (pointer: number): number => this.machine.rsp.rdram.bytes[physical(pointer)];

  private follows(player: number): boolean {
    return player === (this.player ?? player);
  }

  private listener(player: number): Listener {
    const listener = this.listeners.get(player) ?? listen();
    this.listeners.set(player, listener);
    return listener;
  }

  private limitReached(listeners: Listener[]): string | undefined {
    const { state, scenario } = this.machine;
    const minutesSince = (frame: number): number => ((state.frame - frame) * frameSeconds(scenario.tv)) / 60;
    if (minutesSince(0) > LONGEST_MINUTES) return `${LONGEST_MINUTES} minutes`;
    if (minutesSince(this.lastSound) > LONGEST_SILENT_MINUTES) return `${LONGEST_SILENT_MINUTES} minutes of silence`;
    if (listeners.some(({ finder }) => finder.turns.length > MOST_TURNS)) return `${MOST_TURNS} passes`;
    if (listeners.some(({ take }) => take.events > LIMITS.scoreEvents)) return `${LIMITS.scoreEvents} events`;
    return undefined;
  }
}
