import {
  type Channel,
  type Layer,
  type Player,
  Sound,
  soundOf,
  TICKS_PER_BEAT,
  VIBRATO_DEPTH_UNIT,
} from "../../../driver/index.js";
import { KIT } from "../../builtin/font/slots.js";
import { DRUM_SLOTS, MIDI_KEY_OF_NOTE_0 } from "../../data/font.js";
import {
  CHANNEL_COUNT,
  type Change,
  CONTROL_DEFAULTS,
  CONTROLS,
  emptyPart,
  type Note,
  type Patch,
  type Score,
  toSevenBits,
} from "../../data/score.js";
import { TempoMap } from "../../data/tempo-map.js";
import { FULL_MODULATION_DEPTH, FULL_SCALE, keyOfSemitone, SOUND_EFFECTS } from "../voicing.js";

/** General MIDI's programs for the built-in waves, of which the first is a sawtooth. */
const SQUARE_LEAD = 80;
const SAW_LEAD = 81;
const CENTRE = CONTROL_DEFAULTS.pan;
const LOWEST_BEND = -127;

/** Writes down what one sequence player plays, tick by tick. */
export class Take {
  /** Unlike the player's own count, this runs on when one sequence starts another. */
  tick = 0;
  /** In order of time. */
  readonly notes: { channel: number; note: Note }[] = [];
  /** Notes and changes so far. */
  events = 0;
  /** Where the last note ended, or the present tick while one sounds. */
  soundsUntil = 0;
  private readonly parts = Array.from({ length: CHANNEL_COUNT }, (_, channel) => emptyPart(channel));
  private readonly tempos: Change[] = [];
  private readonly latest = new Map<Layer, Note>();
  private readonly held = new Set<Note>();
  /** The player's highest volume. Expression is written as a share of it, so that only fades show. */
  private fullVolume = 0;
  private readonly losses = new Map<string, number>();

  get sounding(): boolean {
    return this.held.size > 0;
  }

  startNote(layer: Layer): void {
    if (layer.velocity === 0) return;
    const channel = layer.channel.index;
    const { key, patch } = describeSound(layer);
    if (key > 127) this.lose(channel, "a note above MIDI's range is written at its top");
    if (layer.portamento.mode !== 0) this.lose(channel, "portamento is left out");
    if (layer.bend !== 1) this.lose(channel, "the detuning of single notes is left out");
    let note = { tick: this.tick, length: 0, key: Math.min(127, key), velocity: Math.min(127, layer.velocity), patch };
    const before = this.latest.get(layer);
    if (layer.legato && layer.holdsVoice && before?.key === note.key && before.velocity === note.velocity) {
      note = before;
    } else {
      this.notes.push({ channel, note });
      this.events++;
    }
    this.latest.set(layer, note);
    this.held.add(note);
  }

  endNote(layer: Layer): void {
    const note = this.latest.get(layer);
    if (note && this.held.delete(note)) note.length = this.tick - note.tick;
  }

  endTick(player: Player): void {
    this.record(this.tempos, Math.max(1, player.tempo + player.tempoOffset) / TICKS_PER_BEAT);
    this.fullVolume = Math.max(this.fullVolume, player.volume * player.volumeScale);
    for (const channel of player.channels) {
      if (channel.enabled) this.recordControls(channel, player);
    }
    this.tick++;
    if (this.sounding) this.soundsUntil = this.tick;
  }

  /** Notes something that a score cannot hold, the first time that it happens in a channel. */
  lose(channel: number, message: string): void {
    const text = `sequence channel ${channel}: ${message}`;
    if (!this.losses.has(text)) this.losses.set(text, this.tick);
  }

  toScore(length: number, loopStart?: number): Score {
    const within = ({ tick }: { tick: number }): boolean => tick < length;
    for (const note of this.held) note.length = this.tick - note.tick;
    const parts = this.parts.map((part) => {
      const notes = this.notes.filter(({ channel }) => channel === part.channel).map(({ note }) => note);
      const controls = { ...part.controls, expression: this.expressionOf(part.controls.expression) };
      for (const control of CONTROLS) controls[control] = controls[control].filter(within);
      return { ...part, notes: notes.filter(within), controls };
    });
    const timing = { ticksPerBeat: TICKS_PER_BEAT, tempos: this.tempos.filter(within) };
    const time = new TempoMap(timing);
    const warnings = [...this.losses].map(([text, tick]) => `${time.describe(tick)}, ${text}`);
    return {
      ...timing,
      length,
      loopStart,
      parts: parts.filter(({ notes }) => notes.length > 0),
      warnings,
    };
  }

  private recordControls(channel: Channel, player: Player): void {
    const { controls } = this.parts[channel.index];
    const depth = channel.vibrato.depth.to / VIBRATO_DEPTH_UNIT;
    this.record(controls.volume, toSevenBits(channel.volume * 127));
    this.record(controls.expression, channel.volumeScale * player.volume * player.volumeScale);
    this.record(controls.pan, toSevenBits(CENTRE + ((channel.pan - CENTRE) * channel.panWeight) / FULL_SCALE));
    this.record(controls.reverb, channel.reverbSend & 0x7f);
    this.record(controls.modulation, toSevenBits((depth * 127) / FULL_MODULATION_DEPTH));
    this.record(controls.bend, Math.max(LOWEST_BEND, 12 * Math.log2(channel.bend * player.bend) || 0));
  }

  private record(changes: Change[], value: number): void {
    if (changes.at(-1)?.value === value) return;
    changes.push({ tick: this.tick, value });
    this.events++;
  }

  private expressionOf(levels: Change[]): Change[] {
    const changes = levels.map(({ tick, value }) => ({
      tick,
      value: toSevenBits((127 * value) / (this.fullVolume || 1)),
    }));
    return changes.filter(({ value }, index) => value !== changes[index - 1]?.value);
  }
}

/** Programs are the font's instrument numbers. */
function describeSound(layer: Layer): { key: number; patch: Patch } {
  const sound = soundOf(layer);
  const patch = (program: number): Patch => ({ bank: 0, program, drums: sound === Sound.Drums });
  if (sound === Sound.Drums) {
    // The games' fonts stop at 64 drums. Past them stands the General MIDI kit of a compiled song.
    const firstKey = layer.key >= KIT.firstSlot ? KIT.firstKey - KIT.firstSlot : MIDI_KEY_OF_NOTE_0;
    return { key: firstKey + layer.key, patch: patch(0) };
  }
  if (sound === Sound.Effects) {
    return { key: MIDI_KEY_OF_NOTE_0 + layer.transposition * DRUM_SLOTS + layer.key, patch: patch(SOUND_EFFECTS) };
  }
  const wave = sound === Sound.FirstWave ? SAW_LEAD : SQUARE_LEAD;
  return {
    key: keyOfSemitone(layer.key),
    patch: patch(sound >= Sound.FirstWave ? wave : sound - Sound.FirstInstrument),
  };
}
