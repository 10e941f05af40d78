import type { Channel, Eau, EauEvent, WaveProgram } from "../../../formats/eau/model.js";
import { DrumKit } from "./drums.js";
import { FmInstrument } from "./fm.js";
import { Polyphony, type Sides, type Source } from "./polyphony.js";
import { createEffect, type Effect, type Side } from "./post.js";
import { SubInstrument } from "./sub.js";
import { trivialInstrument } from "./trivial.js";
import { BLOCK_FRAMES, type Clock, FRAMES_PER_MS, panGains } from "./units.js";
import { buildWave, type Wave } from "./waves.js";

interface PlayerOptions {
  stereo: boolean;
  /** Whether to turn back at the loop point, if there is one. */
  repeat: boolean;
  cache: SynthCache;
  /** Starts the LFOs and post stages as they stand this far into a song. */
  startMs?: number;
}

interface Strip {
  channel: Channel;
  source: Source;
  /** For each side. */
  effects: Effect[][];
}

/** Plays a file's events through its channels. After the last event the channels ring on. */
export class Player {
  private readonly strips: Strip[];
  private readonly scratch: Sides;
  private next = 0;
  /** In frames from the start of the file. It goes back at the loop. */
  private position = 0;

  constructor(
    private readonly eau: Eau,
    private readonly options: PlayerOptions,
  ) {
    const sides: Side[] = options.stereo ? ["left", "right"] : ["mono"];
    const clock = { beatMs: eau.beatMs, startFrame: (options.startMs ?? 0) * FRAMES_PER_MS };
    this.scratch = sides.map(() => new Float32Array(BLOCK_FRAMES));
    this.strips = eau.channels.map((channel) => ({
      channel,
      source: createSource(channel, clock, options),
      effects: sides.map((side) => channel.post.map((stage) => createEffect(stage, side, clock))),
    }));
  }

  get droppedNotes(): number {
    return this.strips.reduce((sum, { source }) => sum + source.droppedNotes, 0);
  }

  /** Adds the next stretch of sound to `out`, whose sides are of one length. */
  render(out: Sides): void {
    for (let done = 0; done < out[0].length; ) {
      const frames = Math.min(this.runDueEvents(), out[0].length - done, BLOCK_FRAMES - (done % BLOCK_FRAMES));
      for (const strip of this.strips) this.mix(strip, out, done, frames);
      this.position += frames;
      done += frames;
    }
  }

  /** Returns the frames until it next has something to do. */
  private runDueEvents(): number {
    const { events, lengthMs, loop } = this.eau;
    for (; this.next < events.length; this.next++) {
      const wait = events[this.next].ms * FRAMES_PER_MS - this.position;
      if (wait > 0) return wait;
      this.dispatch(events[this.next]);
    }
    if (this.position < lengthMs * FRAMES_PER_MS) return lengthMs * FRAMES_PER_MS - this.position;
    if (!loop || !this.options.repeat) return Number.POSITIVE_INFINITY;
    // Deliberate: turning back takes Egg one frame.
    this.next = loop.event;
    this.position = loop.ms * FRAMES_PER_MS - 1;
    return 1;
  }

  private dispatch(event: EauEvent): void {
    this.strips.find(({ channel }) => channel.id === event.channel)?.source.handle(event);
  }

  private mix({ channel, source, effects }: Strip, out: Sides, offset: number, frames: number): void {
    for (const samples of this.scratch) samples.fill(0, 0, frames);
    source.render(this.scratch, frames);
    for (const [side, samples] of this.scratch.entries()) {
      for (const effect of effects[side]) effect(samples, frames);
      const sum = out[side];
      for (let frame = 0; frame < frames; frame++) sum[offset + frame] += samples[frame] * channel.trim;
    }
  }
}

function createSource({ voice, pan }: Channel, clock: Clock, { stereo, cache }: PlayerOptions): Source {
  const gains = stereo ? panGains(pan) : [1];
  switch (voice.mode) {
    case "trivial":
      return new Polyphony(trivialInstrument(voice), gains);
    case "fm":
      return new Polyphony(new FmInstrument(voice, clock, cache.wave), gains);
    case "sub":
      return new Polyphony(new SubInstrument(voice), gains);
    case "drum":
      return new DrumKit(voice, cache.sound, stereo ? pan : undefined);
  }
}

/** Keeps what is costly to make, for any number of players. */
export class SynthCache {
  private readonly waves = new Map<WaveProgram, Wave>();
  private readonly sounds = new Map<Eau, Float32Array>();

  readonly wave = (program: WaveProgram): Wave => {
    const wave = this.waves.get(program) ?? buildWave(program);
    this.waves.set(program, wave);
    return wave;
  };

  /** A drum's sound: in mono, and cut off at its last delay. */
  readonly sound = (eau: Eau): Float32Array => {
    let samples = this.sounds.get(eau);
    if (!samples) {
      samples = new Float32Array(eau.lengthMs * FRAMES_PER_MS);
      new Player(eau, { stereo: false, repeat: false, cache: this }).render([samples]);
      this.sounds.set(eau, samples);
    }
    return samples;
  };
}
