import { f32 } from "../cpu.js";
import { OCTAVE_BEND } from "../data/pitch.js";
import { SINE } from "../data/waves.js";

/** `Arrive` slides from the portamento's key to the note, `Leave` the other way, and `Chain` from the note before. */
export const PortamentoMode = {
  ArriveOnce: 1,
  LeaveOnce: 2,
  Arrive: 3,
  Leave: 4,
  Chain: 5,
  /** Flag: the time is a share of the note's length. */
  TimedByNote: 0x80,
} as const;

/** A layer sets it up, and the voice plays a copy. */
export class Portamento {
  /** 0 when off or finished. */
  mode = 0;
  progress = 0;
  speed = 0;
  /** The final pitch ratio, less 1. */
  extent = 0;
  ratio = 0;

  // Original: Audio_NotePortamentoInit (MM: AudioEffects_InitPortamento)
  start(plan: Portamento): void {
    this.mode = plan.mode;
    this.progress = plan.progress;
    this.speed = plan.speed;
    this.extent = plan.extent;
    this.ratio = 1;
  }

  // Original: Audio_GetPortamentoFreqScale (MM: AudioEffects_UpdatePortamento)
  tick(): void {
    if (this.mode === 0) return;
    this.progress = (this.progress + this.speed) & 0xffff;
    const step = Math.min(this.progress >> 8, 127);
    if (step === 127) this.mode = 0;
    this.ratio = f32(1 + f32(this.extent * f32(OCTAVE_BEND[128 + step] - 1)));
  }
}

/** A value that each note sweeps from `from` to `to`, and that follows `to` as slowly when a script moves it. */
export class SweepSettings {
  from = 0;
  to = 0;
  ticks = 0;

  set(from: number, to: number, ticks: number): void {
    this.from = from;
    this.to = to;
    this.ticks = ticks;
  }
}

export class VibratoSettings {
  depth = new SweepSettings();
  rate = new SweepSettings();
  delay = 0;
}

export class Sweep {
  value = 0;
  ticksLeft = 0;

  start({ from, to, ticks }: SweepSettings): void {
    this.ticksLeft = ticks;
    this.value = ticks === 0 ? to : from;
  }

  tick({ to, ticks }: SweepSettings): void {
    if (this.ticksLeft !== 0) {
      this.value = this.ticksLeft === 1 ? to : f32(this.value + f32(f32(to - this.value) / this.ticksLeft));
      this.ticksLeft--;
    } else if (to !== (this.value | 0)) {
      this.ticksLeft = ticks;
      if (ticks === 0) this.value = to;
    }
  }
}

export class Vibrato {
  /** The channel's live settings, or null for a layer that has opted out. */
  settings: VibratoSettings | null = null;
  depth = new Sweep();
  rate = new Sweep();
  delay = 0;
  phase = 0;
  ratio = 0;

  // Original: Audio_NoteVibratoInit (MM: AudioEffects_InitVibrato)
  start(settings: VibratoSettings | null): void {
    this.settings = settings;
    this.ratio = 1;
    if (settings === null) return;
    this.depth.start(settings.depth);
    this.rate.start(settings.rate);
    this.delay = settings.delay;
    this.phase = 0;
  }

  // Original: Audio_GetVibratoFreqScale (MM: AudioEffects_UpdateVibrato)
  tick(): void {
    const { settings, depth, rate } = this;
    if (settings === null) return;
    if (this.delay !== 0) {
      this.delay--;
      return;
    }
    depth.tick(settings.depth);
    rate.tick(settings.rate);
    if (depth.value === 0) {
      this.ratio = 1;
      return;
    }
    this.phase = (this.phase + (rate.value | 0)) & 0xffff;
    // Original: Audio_GetVibratoPitchChange (MM: AudioEffects_GetVibratoPitchChange)
    // The sine moves the period, not the frequency, between its two extremes.
    const longest = f32(f32(depth.value / 4096) + 1);
    const shortest = f32(1 / longest);
    const swing = f32(f32(longest - shortest) * (SINE[this.phase >> 10] + 0x8000));
    this.ratio = f32(1 / f32(swing / 0x10000 + shortest));
  }
}
