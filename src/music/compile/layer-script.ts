import type { Loop } from "../../data/score.js";
import { SOUND_EFFECTS } from "../voicing.js";
import type { Layer, Strike } from "./layers.js";
import { LONGEST_DELAY, pieces, type Script, type Step, step } from "./script.js";

/** A note instruction has six bits for its pitch. */
const PITCH_SPAN = 64;

/** What a layer takes from its channel. */
export interface LayerSetting {
  instrument: number;
  /** Short notes keep velocity and gate from one to the next, which is smaller where those seldom change. */
  shortNotes: boolean;
}

/** What a layer remembers. Whatever is absent is not known, and has to be set before it is relied on. */
interface Memory {
  instrument?: number;
  transposition?: number;
  delay?: number;
  velocity?: number;
  gate?: number;
  release?: number;
}

/** A layer turns back by itself: with the song if it can, or later if a note rings across either end of the loop. */
export function layerScript({ strikes }: Layer, loop: Loop | undefined, setting: LayerSetting): Script {
  const writer = new LayerWriter(strikes, setting);
  const { end } = strikes[strikes.length - 1];
  const first = loop ? strikes.findIndex(({ start }) => start >= loop.start) : -1;
  if (!loop || first < 0) return { once: writer.write(strikes, 0, end) };
  const period = loop.end - loop.start;
  const turnsTo = Math.max(loop.start, strikes[first - 1]?.end ?? 0, end - period);
  const once = writer.write(strikes.slice(0, first), 0, turnsTo);
  writer.forget(strikes.slice(first));
  return { once, repeated: writer.write(strikes.slice(first), turnsTo, turnsTo + period) };
}

class LayerWriter {
  private memory: Memory;
  private steps: Step[] = [];
  private readonly shortNotes: boolean;
  /** A layer that chooses instruments itself takes their release rates, and no longer that of its channel. */
  private readonly setsRelease: boolean;
  /** A transposition that reaches all the layer's notes, if there is one. */
  private readonly wholeRange: number | undefined;

  constructor(strikes: Strike[], { instrument, shortNotes }: LayerSetting) {
    this.setsRelease =
      strikes.some((strike) => strike.instrument !== instrument) &&
      strikes.some(({ release }) => release !== undefined);
    this.memory = { instrument: this.setsRelease ? undefined : instrument, transposition: 0 };
    this.shortNotes = shortNotes;
    const base = strikes.reduce((most, { pitch }) => Math.max(most, pitch - PITCH_SPAN + 1), 0);
    this.wholeRange = strikes.every(({ pitch }) => pitch >= base) ? base : undefined;
  }

  write(strikes: Strike[], from: number, to: number): Step[] {
    this.steps = [];
    this.rest((strikes[0]?.start ?? to) - from);
    strikes.forEach((strike, index) => {
      this.choose(strike);
      const pitch = this.reach(strike);
      this.play(pitch, strike.velocity, strike.end - strike.start, (strikes[index + 1]?.start ?? to) - strike.start);
    });
    return this.steps;
  }

  /** The loop is entered from two places, so only what it never changes is known there. */
  forget(loop: Strike[]): void {
    const { instrument } = this.memory;
    this.memory = !this.setsRelease && loop.every((strike) => strike.instrument === instrument) ? { instrument } : {};
  }

  private choose({ instrument, release }: Strike): void {
    const { memory } = this;
    if (this.setsRelease && release === undefined && memory.release !== undefined) memory.instrument = undefined;
    if (memory.instrument !== instrument) memory.release = undefined;
    this.set("instrument", "instr", instrument);
    if (this.setsRelease && release !== undefined) this.set("release", "releaserate", release);
  }

  private set(field: keyof Memory, op: string, value: number): void {
    if (this.memory[field] !== value) this.steps.push(step(op, value));
    this.memory[field] = value;
  }

  /** Transposes if need be, and gives the pitch for the note instruction. */
  private reach({ instrument, pitch }: Strike): number {
    if (instrument === SOUND_EFFECTS) {
      this.set("transposition", "transpose", Math.floor(pitch / PITCH_SPAN));
      return pitch % PITCH_SPAN;
    }
    const current = this.memory.transposition ?? Number.NaN;
    if (pitch >= current && pitch < current + PITCH_SPAN) return pitch - current;
    const centred = Math.min(PITCH_SPAN, Math.max(0, 16 * Math.round(pitch / 16) - PITCH_SPAN / 2));
    const transposition = this.wholeRange ?? centred;
    this.set("transposition", "transpose", transposition);
    return pitch - transposition;
  }

  /** Sounds for `length` ticks, and takes `slot` in all. */
  private play(pitch: number, velocity: number, length: number, slot: number): void {
    const gate = slot <= LONGEST_DELAY ? exactGate(length, slot, this.memory.gate) : undefined;
    if (gate !== undefined) {
      this.note(pitch, velocity, slot, gate);
      return;
    }
    const tied = length > LONGEST_DELAY;
    if (tied) this.steps.push(step("legato"));
    for (const ticks of pieces(length)) this.note(pitch, velocity, ticks, 0);
    if (tied) this.steps.push(step("nolegato"));
    this.rest(slot - length);
  }

  private note(pitch: number, velocity: number, delay: number, gate: number): void {
    const sameDelay = delay === this.memory.delay;
    this.memory.delay = delay;
    if (this.shortNotes) {
      this.set("velocity", "shortvel", velocity);
      this.set("gate", "shortgate", gate);
      this.steps.push(sameDelay ? step("shortvg", pitch) : step("shortdvg", pitch, delay));
    } else if (gate === 0) this.steps.push(step("notedv", pitch, delay, velocity));
    else if (sameDelay) this.steps.push(step("notevg", pitch, velocity, gate));
    else this.steps.push(step("notedvg", pitch, delay, velocity, gate));
  }

  private rest(ticks: number): void {
    for (const piece of pieces(ticks)) this.steps.push(step("ldelay", piece));
  }
}

/** The gate is the silent share of a note's slot, in 256ths and rounded down. A long slot may have none that is exact. */
function exactGate(length: number, slot: number, preferred = 0): number | undefined {
  const silence = slot - length;
  return [preferred, Math.ceil((silence * 256) / slot)].find((gate) => gate < 256 && (gate * slot) >> 8 === silence);
}
