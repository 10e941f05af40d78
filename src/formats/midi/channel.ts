import {
  CONTROL_DEFAULTS,
  emptyPart,
  type Message,
  type Note,
  type Part,
  type Patch,
  toSevenBits,
} from "../../data/score.js";
import { CONTROLLER, DEFAULT_BEND_RANGE, DRUM_CHANNEL, PARAMETER, PLAIN_CONTROLS, WHEEL_SPAN } from "./controllers.js";

const GM2_DRUM_BANK = 120;
const GM2_MELODY_BANK = 121;
const XG_FIRST_DRUM_BANK = 126;

/** The notes of one key that wait for a note off, which ends the oldest. */
interface HeldKey {
  notes: Note[];
  released: number;
}

/** Follows one channel's messages, given in tick order, as a General MIDI synthesiser would, and keeps a part. */
export class MidiChannel {
  readonly part: Part;
  private readonly messages: Message[] = [];
  private readonly held = new Map<number, HeldKey>();
  private patch: Patch;
  private nextBank = 0;
  private wheel = 0;
  private parameter: number = PARAMETER.none;
  /** Bend range, fine tuning and coarse tuning, as 14-bit values. */
  private readonly parameters: number[];

  constructor(channel: number, bendRange = DEFAULT_BEND_RANGE) {
    this.parameters = [bendRange << 7, WHEEL_SPAN, WHEEL_SPAN];
    this.part = { ...emptyPart(channel), messages: this.messages };
    this.patch = { bank: 0, program: 0, drums: channel === DRUM_CHANNEL };
  }

  /** A note whose length is known. */
  play(tick: number, key: number, velocity: number, length: number): Note {
    const transposition = this.patch.drums ? 0 : (this.parameters[PARAMETER.coarseTuning] >> 7) - 64;
    const note = { tick, length, key: toSevenBits(key + transposition), velocity, patch: this.patch };
    this.part.notes.push(note);
    return note;
  }

  noteOn(tick: number, key: number, velocity: number): void {
    const held = this.held.get(key) ?? { notes: [], released: 0 };
    held.notes.push(this.play(tick, key, velocity, 0));
    this.held.set(key, held);
  }

  noteOff(tick: number, key: number): void {
    const held = this.held.get(key);
    if (!held) return;
    const note = held.notes[held.released++];
    note.length = tick - note.tick;
    if (held.released === held.notes.length) this.held.delete(key);
  }

  releaseAll(tick: number): void {
    for (const key of this.held.keys()) {
      while (this.held.has(key)) this.noteOff(tick, key);
    }
  }

  /** Under XG the top two banks are drums. Elsewhere they are melodic. */
  setProgram(tick: number, program: number, xg = false): void {
    const bank = this.nextBank;
    const drumBank = bank === GM2_DRUM_BANK || (xg && bank >= XG_FIRST_DRUM_BANK);
    const wasDrumBank = this.patch.bank >= GM2_DRUM_BANK && this.part.channel !== DRUM_CHANNEL;
    const drums = drumBank || (this.patch.drums && bank !== GM2_MELODY_BANK && !wasDrumBank);
    this.patch = { bank, program, drums };
    this.messages.push({ tick, controller: "program", value: program });
  }

  setDrums(drums: boolean): void {
    this.patch = { ...this.patch, drums };
  }

  /** `value` is signed about the centre. */
  setWheel(tick: number, value: number): void {
    this.wheel = value;
    this.part.controls.bend.push({ tick, value: this.bend() });
  }

  setController(tick: number, controller: number, value: number): void {
    const control = PLAIN_CONTROLS.find((name) => CONTROLLER[name] === controller);
    if (control) this.part.controls[control].push({ tick, value });
    else if (controller === CONTROLLER.reset) this.reset(tick);
    else if (controller === CONTROLLER.soundOff || controller >= CONTROLLER.notesOff) this.releaseAll(tick);
    else if (!this.editParameter(tick, controller, value)) this.messages.push({ tick, controller, value });
    if (controller === CONTROLLER.bank) this.nextBank = value;
  }

  /** Says whether the controller was one that selects or sets a registered parameter. */
  private editParameter(tick: number, controller: number, value: number): boolean {
    switch (controller) {
      case CONTROLLER.parameter:
        this.parameter = (value << 7) | (this.parameter & 0x7f);
        return true;
      case CONTROLLER.parameterFine:
        this.parameter = (this.parameter & ~0x7f) | value;
        return true;
      case CONTROLLER.privateParameter:
      case CONTROLLER.privateParameterFine:
        this.parameter = PARAMETER.none;
        return false;
      case CONTROLLER.dataEntry:
        return this.setParameter(tick, value << 7);
      case CONTROLLER.dataEntryFine:
        return this.setParameter(tick, (this.parameters[this.parameter] & ~0x7f) | value);
      default:
        return false;
    }
  }

  private setParameter(tick: number, value: number): boolean {
    if (this.parameter >= this.parameters.length) return false;
    const before = this.bend();
    this.parameters[this.parameter] = value;
    if (this.bend() !== before) this.setWheel(tick, this.wheel);
    return true;
  }

  private bend(): number {
    const range = this.parameters[PARAMETER.bendRange];
    const tuning = this.parameters[PARAMETER.fineTuning] / WHEEL_SPAN - 1;
    return (this.wheel / WHEEL_SPAN) * ((range >> 7) + (range & 0x7f) / 100) + tuning;
  }

  /** As the standard has it, volume, pan, reverb and the program survive a reset. */
  private reset(tick: number): void {
    for (const control of ["expression", "modulation", "pedal"] as const) {
      const changes = this.part.controls[control];
      if (changes.length > 0) changes.push({ tick, value: CONTROL_DEFAULTS[control] });
    }
    if (this.wheel !== 0) this.setWheel(tick, 0);
    this.parameter = PARAMETER.none;
  }
}
