import { commands, GAMES, OUTPUT_MODES, type OutputMode } from "../../driver/index.js";
import { type CommandValues, encodeCommand, parseCommand } from "../../harness/named-commands.js";
import { GAME_IDS, RETAIL } from "../data/games.js";
import { asRangeError, checkChoice, checkInteger, checkNumber, checkString } from "./arguments.js";
import { SequencePlayer } from "./players.js";
import type { Session } from "./session.js";

/** What a game can ask of its driver. A command takes effect in the next frame; a reading is of the last one. */
export abstract class DriverControls {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /** The frame that runs next, from 0. A frame lasts from one video retrace to the next. */
  get frame(): number {
    return this.#session.feed.state.frame;
  }

  /** Whether any player is running a sequence. Notes and echoes ring on after it. */
  get playing(): boolean {
    return this.#session.driver.enabledPlayers() !== 0;
  }

  get activeVoices(): number {
    return this.#session.driver.activeVoices();
  }

  /** The id of the audio spec, or of the one that a reset is bringing in. */
  get spec(): number {
    return this.#session.driver.spec;
  }

  /** During a reset, commands wait. */
  get resetting(): boolean {
    return this.#session.driver.resetting;
  }

  /** The games play music on 0, fanfares on 1, sound effects on 2 and a second tune on 3. */
  player(index = 0): SequencePlayer {
    return new SequencePlayer(this.#session, checkInteger("player", index, 0, this.#session.playerCount - 1));
  }

  /**
   * Sends any of the game's commands by its name in a trace, in the driver's own units: in `frame`, or else the next.
   * `command` may also be all that the flag `--send` takes, such as "tempo bpm=140 @60".
   */
  send(command: string, fields: CommandValues = {}, frame?: number): void {
    const session = this.#session;
    const named = asRangeError(() => parseCommand(checkString("command", command)));
    const values = { ...named.values, ...fields };
    const encoded = asRangeError(() => encodeCommand(session.scenario.game, { ...named, values }));
    const due = frame ?? named.frame;
    if (due === undefined) session.send(encoded);
    else session.schedule(encoded, checkInteger("frame", due, this.frame, 2 ** 31));
  }

  /** Stops every player, and fades every note quickly. */
  stopAll(): void {
    this.#session.send(commands.stopAll());
  }

  /** As the pause menu does. Each sequence decides what that means: most go on more softly, or not at all. */
  setMuted(muted: boolean): void {
    this.#session.send(commands.setMuted(muted));
  }

  setOutputMode(mode: OutputMode): void {
    const session = this.#session;
    session.send(commands.setOutputMode(session.scenario.game, checkChoice("mode", mode, OUTPUT_MODES)));
  }

  /** Majora's Mask only. Sets how loud a reverb is, or how much of each echo comes back, from 0 to 1. */
  setReverb(reverb: number, setting: "volume" | "decay", value: number): void {
    const { scenario, specs } = this.#session;
    const able = GAME_IDS.filter((game) => GAMES[game].commands.global.reverb);
    if (!able.includes(scenario.game)) {
      throw new RangeError(
        `Only ${able.map((game) => RETAIL[game].name).join(" or ")} can change a reverb while it runs`,
      );
    }
    checkInteger("reverb", reverb, 0, (specs[this.spec]?.reverbs.length ?? 0) - 1);
    const field = checkChoice("setting", setting, ["volume", "decay"]) === "decay" ? "decayRatio" : "volume";
    this.#session.send(commands.setReverb(reverb, field, Math.round(0x7fff * checkNumber("value", value, 0, 1))));
  }

  /** Loads a sequence and its fonts into their caches without playing it. */
  preload(sequence: number): void {
    this.#session.send(commands.preload(this.#session.checkSequence(sequence)));
  }

  /**
   * Stops everything and divides the heap anew, which takes about a quarter of a second. A sequence that is started
   * before the next frame is stopped too, so run that frame first.
   */
  resetToSpec(spec: number): void {
    if (!this.#session.specs[checkInteger("spec", spec, 0, 0xff)]) throw new RangeError(`There is no spec ${spec}`);
    this.#session.send(commands.resetToSpec(spec));
  }
}
