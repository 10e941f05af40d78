import {
  CHANNELS,
  type Channel,
  commands,
  MAX_SKIPPED_TICKS,
  type Player,
  PORTS,
  TICKS_PER_BEAT,
} from "../../driver/index.js";
import { PROGRAMS } from "../data/programs.js";
import { checkChoice, checkInteger, checkNumber } from "./arguments.js";
import type { Session } from "./session.js";

const MAX_BPM = Math.floor(0xffff / TICKS_PER_BEAT);
const MAX_BPM_OFFSET = Math.floor(0x7fff / TICKS_PER_BEAT);
const MAX_SCALE = 2;

const checkPort = (port: number): number => checkInteger("port", port, 0, PORTS - 1);
const checkPortValue = (value: number): number => checkInteger("value", value, -128, 255);

/** One of the driver's sequence players. A command takes effect in the next frame; a reading is of the last one. */
export class SequencePlayer {
  readonly #session: Session;
  readonly #index: number;

  /** @internal */
  constructor(session: Session, index: number) {
    this.#session = session;
    this.#index = index;
  }

  get playing(): boolean {
    return this.#state.enabled;
  }

  /** The id of the sequence that is playing. */
  get sequence(): number | undefined {
    return this.playing ? this.#state.sequence : undefined;
  }

  /** In beats a minute, with any offset. */
  get tempo(): number {
    return (this.#state.tempo + this.#state.tempoOffset) / TICKS_PER_BEAT;
  }

  /** From 0 to 1, as the sequence and any fade have left it. */
  get volume(): number {
    return this.#state.volume;
  }

  /** Times that the sequence has looped. */
  get loops(): number {
    return this.#session.driver.loopCount(this.#index);
  }

  /** Starts a sequence by its id, in place of what is playing. */
  play(sequence: number, fadeSeconds = 0): void {
    const session = this.#session;
    const id = session.checkSequence(sequence);
    session.send(commands.play(this.#index, id, session.ticksIn("fadeSeconds", fadeSeconds)));
  }

  /** Starts a sequence part of the way in. Majora's Mask fades it in. */
  playFrom(sequence: number, seconds: number): void {
    const session = this.#session;
    const id = session.checkSequence(sequence);
    session.send(commands.playFrom(this.#index, id, session.ticksIn("seconds", seconds, MAX_SKIPPED_TICKS)));
  }

  stop(fadeSeconds = 0): void {
    this.#session.send(commands.stop(this.#index, this.#session.ticksIn("fadeSeconds", fadeSeconds)));
  }

  /** Moves `volume` to a level from 0 to 1. The sequence may set it again. */
  fadeTo(volume: number, seconds: number): void {
    const level = Math.round(127 * checkNumber("volume", volume, 0, 1));
    // With no ticks at all, the change would not be heard until the sequence next runs an instruction.
    const ticks = Math.max(1, this.#session.ticksIn("seconds", seconds));
    this.#session.send(commands.fadeTo(this.#index, level, ticks));
  }

  /** Multiplies `volume` by 0 to 2, whatever the sequence does. The driver squares the product. */
  setVolumeScale(scale: number): void {
    this.#session.send(commands.setVolumeScale(this.#index, checkNumber("scale", scale, 0, MAX_SCALE)));
  }

  /** In whole beats a minute, until the sequence sets its own. */
  setTempo(bpm: number): void {
    this.#session.send(commands.setTempo(this.#index, checkInteger("bpm", bpm, 1, MAX_BPM)));
  }

  /** Whole beats a minute that are added to the sequence's own tempo. */
  setTempoOffset(bpm: number): void {
    this.#session.send(commands.setTempoOffset(this.#index, checkInteger("bpm", bpm, -MAX_BPM_OFFSET, MAX_BPM_OFFSET)));
  }

  /** Shifts the notes that start from here on. */
  setTransposition(semitones: number): void {
    this.#session.send(commands.setTransposition(this.#index, checkInteger("semitones", semitones, -128, 127)));
  }

  /** Bends every note, sounding ones too, by up to two octaves. */
  setBend(semitones: number): void {
    this.#session.send(commands.setBend(this.#index, 2 ** (checkNumber("semitones", semitones, -24, 24) / 12)));
  }

  /** Writes a byte to one of the eight IO ports that the sequence's script reads. */
  setPort(port: number, value: number): void {
    this.#session.send(commands.setPort(this.#index, checkPort(port), checkPortValue(value)));
  }

  /** A signed byte. An empty port holds -1. */
  readPort(port: number): number {
    return this.#state.ports[checkPort(port)];
  }

  /**
   * Steers a ROM's sequence that is playing. Hyrule Field takes "default", "enemy" or "still", and changes when its
   * phrase ends. An ambience takes "dusk", "night", "dawn", "storm" or "clear".
   */
  setMood(mood: string): void {
    const moods = PROGRAMS[this.#session.scenario.game].moods[this.sequence ?? -1];
    if (!moods) throw new Error(`Player ${this.#index} is not playing a sequence that has moods`);
    for (const { channel, port, value } of moods[checkChoice("mood", mood, Object.keys(moods))]) {
      (channel === undefined ? this : this.channel(channel)).setPort(port, value);
    }
  }

  /** One of the 16 channels. Starting a sequence resets their settings and ports. */
  channel(index: number): SequenceChannel {
    return new SequenceChannel(this.#session, this.#index, checkInteger("channel", index, 0, CHANNELS - 1));
  }

  get #state(): Player {
    return this.#session.driver.players[this.#index];
  }
}

export class SequenceChannel {
  readonly #session: Session;
  readonly #player: number;
  readonly #index: number;

  /** @internal */
  constructor(session: Session, player: number, index: number) {
    this.#session = session;
    this.#player = player;
    this.#index = index;
  }

  /** Whether its script is running. */
  get playing(): boolean {
    return this.#state.enabled;
  }

  /** A muted channel starts no notes. */
  setMuted(muted: boolean): void {
    this.#session.send(commands.setChannelMuted(this.#player, this.#index, muted));
  }

  /** Multiplies the channel's own volume by 0 to 2. The driver squares the product. */
  setVolumeScale(scale: number): void {
    const checked = checkNumber("scale", scale, 0, MAX_SCALE);
    this.#session.send(commands.setChannelVolumeScale(this.#player, this.#index, checked));
  }

  /** From -1, left, to 1, right, until the script sets its own. */
  setPan(pan: number): void {
    const position = Math.min(127, Math.round(64 + 64 * checkNumber("pan", pan, -1, 1)));
    this.#session.send(commands.setChannelPan(this.#player, this.#index, position));
  }

  /** Writes a byte to one of the eight IO ports that the channel's script reads. */
  setPort(port: number, value: number): void {
    this.#session.send(commands.setChannelPort(this.#player, this.#index, checkPort(port), checkPortValue(value)));
  }

  /** A signed byte. An empty port holds -1. */
  readPort(port: number): number {
    return this.#state.ports[checkPort(port)];
  }

  get #state(): Channel {
    return this.#session.driver.players[this.#player].channels[this.#index];
  }
}
