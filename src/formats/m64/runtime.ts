// Script that a translation carries along, to do what Ocarina of Time has no instruction for.

import { CHANNELS } from "../../../driver/index.js";
import { DEFAULT_TEMPO } from "./retime.js";
import { level, vibratoRate } from "./units.js";

/** The sequence ports that hold what Super Mario 64 keeps in its player. */
export const Port = { Variation: 3, Saved: 4, Tempo: 5, Volume: 6 } as const;

/** A channel there exists only from `initchan`, which also resets it, to `freechan`. */
const ChannelIs = { Absent: -1, Running: 0, New: 1 } as const;

const FULL_VOLUME = 127;
const DEFAULT_VIBRATO_RATE = 64;

/** An `end` that serves a script of any level. */
export const STOP_LABEL = "stop_here";

const RESET_CHANNEL = [
  "short",
  "transpose 0",
  "vol 127",
  "volexp 128",
  "freqscale 0x8000",
  "pan 64",
  "panweight 128",
  "reverb 0",
  "notepri 0, 3",
  "effects 0",
  "sustain 0",
  "vibdepth 0",
  "vibdelay 0",
  `vibfreq ${vibratoRate(DEFAULT_VIBRATO_RATE)}`,
  "end",
];

function channelsIn(mask: number): number[] {
  return Array.from({ length: CHANNELS }, (_, channel) => channel).filter((channel) => (mask >> channel) & 1);
}

/** Sequence code that leaves the value register as it found it. */
function keepingValue(...lines: string[]): string[] {
  return [`stio ${Port.Saved}`, ...lines, `ldio ${Port.Saved}`];
}

/** Each channel's state is the operand of the `ldi` at its gate. */
function gate(channel: number): string[] {
  const label = `gate_${channel}`;
  return [
    `${label}: ldi ${ChannelIs.Absent}`,
    "bltz absent_channel",
    `beqz ${STOP_LABEL}`,
    `ldi ${ChannelIs.Running}`,
    `stseq 0, ${label} + 1`,
    "jump reset_channel",
  ];
}

/** Hands out pieces of script, and then the routines that those need. */
export class Runtime {
  private readonly gates = new Set<number>();
  /** The labels of the places where channels start, by the code that stands there. */
  private readonly entrances = new Map<string, string>();

  /** A relative change needs the present value, which is only kept if the sequence makes one. */
  constructor(private readonly changes: { volume: boolean; tempo: boolean }) {}

  /** It begins with `mutebhv` because the randomizers overwrite the second byte of a song. */
  prologue(): string[] {
    return [
      "mutebhv 0xE0",
      ...this.remember("volume", FULL_VOLUME),
      ...this.remember("tempo", DEFAULT_TEMPO),
      "ldi 0",
      `stio ${Port.Variation}`,
    ];
  }

  remember(what: "volume" | "tempo", value: number): string[] {
    const port = what === "volume" ? Port.Volume : Port.Tempo;
    const kept = what === "volume" ? Math.min(value, FULL_VOLUME) : value;
    return this.changes[what] ? keepingValue(`ldi ${kept}`, `stio ${port}`) : [];
  }

  addVolume(amount: number): string[] {
    const clamp = ["bgez . + 5", `ldi ${amount < 0 ? 0 : FULL_VOLUME}`];
    return keepingValue(`ldio ${Port.Volume}`, `sub ${-amount}`, ...clamp, `stio ${Port.Volume}`, "dyncall volumes");
  }

  addTempo(bpm: number): string[] {
    return keepingValue(`ldio ${Port.Tempo}`, `sub ${-bpm}`, `stio ${Port.Tempo}`, "stseq 0, . + 5", "tempo 0");
  }

  renewChannels(mask: number): string[] {
    return [`initchan ${mask}`, ...this.stopChannels(mask, ChannelIs.New)];
  }

  freeChannels(mask: number): string[] {
    return this.stopChannels(mask, ChannelIs.Absent);
  }

  /** Starts the script by way of the channel's gate. */
  startChannel(channel: number, script: string): string[] {
    const code = `call gate_${channel}\njump ${script}`;
    const label = this.entrances.get(code) ?? `entrance_${this.entrances.size}`;
    this.entrances.set(code, label);
    this.gates.add(channel);
    return [`ldchan ${channel}, ${label}`];
  }

  routines(): string[] {
    return [
      ".channel",
      ...Array.from(this.entrances, ([code, label]) => `${label}: ${code}`),
      ...[...this.gates].flatMap(gate),
      "reset_channel:",
      ...RESET_CHANNEL,
      "absent_channel: break",
      `${STOP_LABEL}: end`,
      ...(this.changes.volume ? volumeSetters() : []),
    ];
  }

  private stopChannels(mask: number, state: number): string[] {
    const channels = channelsIn(mask);
    for (const channel of channels) this.gates.add(channel);
    const each = channels.flatMap((channel) => [`stopchan ${channel}`, `stseq 0, gate_${channel} + 1`]);
    return keepingValue(`ldi ${state}`, ...each);
  }
}

/** A script cannot take a square root, so it calls one of 128 routines. */
function volumeSetters(): string[] {
  const volumes = Array.from({ length: FULL_VOLUME + 1 }, (_, volume) => volume);
  return [
    ".table volumes",
    ...volumes.map((volume) => `entry volume_${volume}`),
    ...volumes.flatMap((volume) => [`.sequence volume_${volume}`, `vol ${level(FULL_VOLUME)(volume)}`, "end"]),
  ];
}
