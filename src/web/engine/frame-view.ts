import {
  type AudioThread,
  CHANNELS,
  type Channel,
  FULL_VOLUME,
  type HeapMap,
  Sound,
  soundOf,
  TICKS_PER_BEAT,
  type Voice,
} from "../../../driver/index.js";
import { describeSound, type FontLabels } from "../../../harness/diagnostics/sounds.js";
import { readAi } from "../../debug/read-state.js";
import type { AiStatus } from "../../debug/state.js";
import type { Render } from "../../render/render.js";
import { type Tone, toneOf } from "./note-log.js";
import type { DebugView } from "./stepper.js";

const FULL_SCALE = 0x8000;

export type Stereo = [left: number, right: number];

export interface SoundView {
  /** Such as "instrument 5" or "drums". */
  slot: string;
  /** It may be text from the user's file. */
  name: string | undefined;
  font: number;
}

export interface ChannelView {
  /** Undefined while its script is not running. */
  sound: SoundView | undefined;
  tones: Tone[];
  /** The volume that its voices are mixed at, out of 1. */
  level: Stereo;
}

export interface VoiceView {
  channel: number;
  level: number;
  released: boolean;
}

/** What the page shows of the machine between two frames. */
export interface FrameView {
  /** The frame that runs next. */
  frame: number;
  peaks: Stereo;
  beatsPerMinute: number;
  channels: ChannelView[];
  /** Null for one that is idle. */
  voices: (VoiceView | null)[];
  heap: HeapMap;
  /** Only while the debugger is open. */
  debug?: DebugView;
  ai: AiStatus;
}

export function peaksOf(samples: Int16Array, frames: number): Stereo {
  const peaks: Stereo = [0, 0];
  for (let i = 0; i < 2 * frames; i++) peaks[i & 1] = Math.max(peaks[i & 1], Math.abs(samples[i]) / FULL_SCALE);
  return peaks;
}

/** `samples` are those of the frame that has just run. */
export function viewFrame({ machine, position }: Render, labels: FontLabels, samples: Int16Array): FrameView {
  const { driver } = machine;
  return {
    frame: position,
    peaks: peaksOf(samples, samples.length / 2),
    beatsPerMinute: (driver.players.find((player) => player.enabled)?.tempo ?? 0) / TICKS_PER_BEAT,
    channels: Array.from({ length: CHANNELS }, (_, index) => viewChannel(driver, labels, index)),
    voices: driver.voices.map((voice) => (voice.enabled ? viewVoice(driver, voice) : null)),
    heap: driver.heapMap(),
    ai: readAi(machine.ai),
  };
}

/** As with mute and solo, a number stands for that channel of every player. */
function viewChannel(driver: AudioThread, labels: FontLabels, index: number): ChannelView {
  const running = driver.players
    .filter((player) => player.enabled)
    .map((player) => player.channels[index])
    .filter((channel) => channel?.enabled);
  const layers = running.flatMap((channel) => channel.layers).filter((layer) => layer !== null);
  const levels = driver.voices
    .filter((voice) => voice.enabled && voice.origin.channel === index)
    .map((voice) => levelOf(driver, voice));
  const side = (which: number): number => Math.min(1, Math.hypot(...levels.map((level) => level[which])));
  return {
    sound: running[0] && viewSound(running[0], labels),
    tones: layers
      .filter((layer) => layer.sounding)
      .map(toneOf)
      .sort((a, b) => a.key - b.key),
    level: [side(0), side(1)],
  };
}

/** What its first layer plays, which may be an instrument of the layer's own. */
function viewSound({ layers, patch, hasInstrument, font }: Channel, labels: FontLabels): SoundView {
  const layer = layers.find((each) => each !== null);
  const sound = layer ? soundOf(layer) : patch.sound;
  if (!hasInstrument && sound === patch.sound) return { slot: "no instrument", name: undefined, font };
  return { slot: describeSound(sound), name: labels[font]?.instruments[sound - Sound.FirstInstrument], font };
}

function levelOf({ timing }: AudioThread, { sampleStates }: Voice): Stereo {
  const { enabled, left, right } = sampleStates[timing.ticksPerTask - 1];
  return enabled ? [left / FULL_VOLUME, right / FULL_VOLUME] : [0, 0];
}

function viewVoice(driver: AudioThread, voice: Voice): VoiceView {
  return { channel: voice.origin.channel, level: Math.hypot(...levelOf(driver, voice)), released: voice.released };
}
