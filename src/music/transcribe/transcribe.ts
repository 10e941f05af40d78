import { frameSeconds } from "../../../ai/timing.js";
import { LIMITS } from "../../../common/errors.js";
import { plural } from "../../../common/text.js";
import { type DriverObserver, type Layer, physical } from "../../../driver/index.js";
import { Machine } from "../../../harness/machine.js";
import type { Scenario } from "../../../harness/scenario.js";
import type { Score } from "../../data/score.js";
import { LoopFinder } from "./loop-finder.js";
import { Take } from "./take.js";

export interface TranscribeOptions {
  /** By default the one that plays the most notes. */
  player?: number;
  /** Stops after this many frames, as a capture does, if the song has not ended or looped by then. */
  frames?: number;
  onInstruction?: DriverObserver["instruction"];
}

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

/**
 * Runs a scenario in the driver and writes down what one player plays, up to its end or through one pass of its loop.
 * Throws a `PlaybackFault` if a script does.
 */
export function transcribe(scenario: Scenario, options: TranscribeOptions = {}): Score {
  const session = new Session(scenario, options.player, options.onInstruction);
  const gaveUp = session.run(options.frames ?? Number.POSITIVE_INFINITY);
  const ranked = [...session.listeners].sort(([, a], [, b]) => b.take.notes.length - a.take.notes.length);
  const [player, { take, finder }] = ranked.find(([index]) => index === (options.player ?? index)) ?? [0, listen()];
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

function listen(): Listener {
  const take = new Take();
  return { take, finder: new LoopFinder(take) };
}

class Session {
  /** By player. */
  readonly listeners = new Map<number, Listener>();
  private readonly machine: Machine;
  private lastSound = 0;
  private lastActivity = 0;

  constructor(
    scenario: Scenario,
    private readonly player: number | undefined,
    private readonly onInstruction: TranscribeOptions["onInstruction"],
  ) {
    this.machine = new Machine(scenario, { driverObserver: this.observer() });
  }

  /** Gives the limit that stopped it, if one did. */
  run(frames: number): string | undefined {
    const { state, scenario } = this.machine;
    const minutesSince = (frame: number): number => ((state.frame - frame) * frameSeconds(scenario.tv)) / 60;
    while (state.frame < frames) {
      this.machine.runFrame();
      const listeners = [...this.listeners]
        .filter(([index]) => index === (this.player ?? index))
        .map(([, each]) => each);
      if (listeners.some(({ take }) => take.sounding)) this.lastSound = state.frame;
      if (state.nextCommand < scenario.commands.length) this.lastActivity = state.frame;
      if (state.frame - this.lastActivity > IDLE_FRAMES) break;
      if (minutesSince(0) > LONGEST_MINUTES) return `${LONGEST_MINUTES} minutes`;
      if (minutesSince(this.lastSound) > LONGEST_SILENT_MINUTES) return `${LONGEST_SILENT_MINUTES} minutes of silence`;
      if (listeners.some(({ finder }) => finder.turns.length > MOST_TURNS)) return `${MOST_TURNS} passes`;
      if (listeners.some(({ take }) => take.events > LIMITS.scoreEvents)) return `${LIMITS.scoreEvents} events`;
    }
    return undefined;
  }

  private listener(player: number): Listener {
    const listener = this.listeners.get(player) ?? listen();
    this.listeners.set(player, listener);
    return listener;
  }

  private observer(): DriverObserver {
    const takeOf = (layer: Layer): Take => this.listener(layer.channel.player.index).take;
    const readByte = (pointer: number): number => this.machine.rsp.rdram.bytes[physical(pointer)];
    return {
      command: () => {
        for (const { finder } of this.listeners.values()) finder.forget();
      },
      instruction: (place, instruction, operands) => {
        this.onInstruction?.(place, instruction, operands);
        if (place.layer < 0)
          this.listener(place.player).finder.noteInstruction(instruction, operands, place.channel < 0);
      },
      noteStarted: (layer) => takeOf(layer).startNote(layer),
      noteEnded: (layer) => takeOf(layer).endNote(layer),
      tick: (player) => {
        if (!player.enabled) return;
        const { take, finder } = this.listener(player.index);
        finder.endTick(player, readByte);
        take.endTick(player);
        if (!finder.loop && player.index === (this.player ?? player.index))
          this.lastActivity = this.machine.state.frame;
      },
      problem: ({ code, message, place }) => {
        const silencesNote = code.startsWith("missing-") || code === "note-out-of-range";
        if (silencesNote && place && place.channel >= 0) this.listener(place.player).take.lose(place.channel, message);
      },
    };
  }
}
