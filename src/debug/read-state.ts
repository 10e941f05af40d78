// Copies the state out of a running machine, and changes nothing in it.

import type { Ai } from "../../ai/audio-interface.js";
import { statusValue } from "../../ai/registers.js";
import { shortestFloat } from "../../common/text.js";
import {
  AdsrState,
  type AudioThread,
  type Channel,
  Codec,
  codecOf,
  DriverFault,
  FULL_VOLUME,
  GAMES,
  type Layer,
  LoopField,
  loopOf,
  Medium,
  Memory,
  mediumOf,
  type Player,
  PORTS,
  physical,
  SampleField,
  Sound,
  sizeOf,
  soundOf,
  TICKS_PER_BEAT,
  type Voice,
} from "../../driver/index.js";
import { describeSound, gameFontOf } from "../../harness/diagnostics/sounds.js";
import { noteOn } from "../../harness/trace/voice-owners.js";
import type { Rdram } from "../../rsp/rdram.js";
import type {
  AiStatus,
  ChannelState,
  CodePlace,
  DriverState,
  LayerState,
  MachineState,
  PlayerState,
  SampleInfo,
  ScriptState,
  VoiceState,
} from "./state.js";
import type { Symbols } from "./symbols.js";

const LOOP_OPCODE = 0xf8;
const CALL_OPCODE = 0xfc;
const PITCH_UNIT = 0x8000;

const wordFor = (words: Record<string, number>, value: number): string =>
  Object.keys(words)
    .find((word) => words[word] === value)
    ?.toLowerCase() ?? `${value}`;

/** Of the machine that `symbols` observes. It may be called between frames, or from any hook. */
export function readState(symbols: Symbols): MachineState {
  const { driver, rsp, ai, state, scenario } = symbols.machine;
  const { frame } = state;
  // A hook can come during start-up, when there is no driver yet.
  const idle = { spec: scenario.firstSpec ?? 0, players: [], voices: [], caches: { regions: [], contents: [] } };
  return { frame, ...(driver ? new StateReader(driver, rsp.rdram, symbols).read() : idle), ai: readAi(ai) };
}

export function readAi(ai: Ai): AiStatus {
  const state = ai.saveState();
  return {
    registers: {
      DRAM_ADDR: state.address,
      LEN: state.length,
      CONTROL: Number(state.dmaEnabled),
      STATUS: statusValue(state.queued, state.dmaEnabled),
      DACRATE: state.dacRate,
      BITRATE: state.bitRate,
    },
    address: ai.playing.address,
    queue: [state.length, state.nextLength].slice(0, state.queued),
    sampleRate: ai.sampleRate,
    underruns: state.underruns,
  };
}

class StateReader {
  private readonly memory: Memory;

  constructor(
    private readonly driver: AudioThread,
    rdram: Rdram,
    private readonly symbols: Symbols,
  ) {
    this.memory = new Memory(rdram, () => {});
  }

  read(): Omit<DriverState, "frame"> {
    const { driver } = this;
    return {
      spec: driver.spec,
      players: driver.players.filter(({ enabled }) => enabled).map((player) => this.player(player)),
      voices: driver.voices.filter(({ enabled }) => enabled).map((voice) => this.voice(voice)),
      caches: this.caches(),
    };
  }

  private caches(): DriverState["caches"] {
    const { regions, contents } = this.driver.heapMap();
    const named = contents.map((item) => ({
      ...item,
      ...(item.kind === "font" && gameFontOf(this.symbols.fonts, item.id)),
    }));
    return { regions, contents: named };
  }

  private player(player: Player): PlayerState {
    const { index, sequence, font, tick, transposition, muted } = player;
    return {
      ...{ index, sequence, address: physical(player.data), script: this.script(player, player), font },
      ...gameFontOf(this.symbols.fonts, font),
      tempo: (player.tempo + player.tempoOffset) / TICKS_PER_BEAT,
      ...{ tick, loops: this.driver.loopCount(index), ...levelsOf(player), transposition, muted },
      ports: [...player.ports.subarray(0, PORTS)],
      channels: player.channels.filter(({ enabled }) => enabled).map((channel) => this.channel(channel)),
    };
  }

  private channel(channel: Channel): ChannelState {
    const { index, font, pan, transposition, priority, muted } = channel;
    return {
      ...{
        index,
        script: this.script(channel, channel.player),
        ...this.instrument(channel, channel.patch.sound),
        font,
      },
      ...{ ...levelsOf(channel), pan, transposition, reverb: channel.reverbSend, priority, muted },
      ports: [...channel.ports],
      layers: channel.layers.flatMap((layer, slot) => (layer?.enabled ? [this.layer(layer, slot)] : [])),
    };
  }

  private layer(layer: Layer, index: number): LayerState {
    const { channel, velocity, pan, transposition, voice } = layer;
    return {
      ...{ index, script: this.script(layer, channel.player), ...this.instrument(channel, soundOf(layer)) },
      ...{ key: layer.sounding ? layer.key : null, velocity, pan, bend: shortestFloat(layer.bend), transposition },
      voice: voice?.enabled && voice.parentLayer === layer ? voice.index : null,
    };
  }

  private instrument(
    { font, hasInstrument, patch }: Channel,
    sound: number,
  ): Pick<LayerState, "instrument" | "instrumentName"> {
    if (!hasInstrument && sound === patch.sound) return { instrument: null };
    const instrumentName = this.symbols.fonts[font]?.instruments[sound - Sound.FirstInstrument];
    return { instrument: describeSound(sound), ...(instrumentName && { instrumentName }) };
  }

  private script({ script, delay }: Player | Channel | Layer, player: Player): ScriptState {
    const placeOf = (offset: number): CodePlace => ({ offset, ...this.symbols.locate(player.index, offset) });
    const next = script.pc - player.data;
    const stack = script.frames().map(({ pointer, count }) => ({
      ...placeOf(pointer - player.data),
      ...(this.followsLoop(pointer) && { loopsLeft: count || 0x100 }),
    }));
    return { ...placeOf(script.offset < 0 ? next : script.offset), next, value: script.value, delay, stack };
  }

  /** The stack does not tell a loop from a call, but the instruction before its pointer does. */
  private followsLoop(pointer: number): boolean {
    return (
      this.orNull(() => this.memory.u8(pointer - 2) === LOOP_OPCODE && this.memory.u8(pointer - 3) !== CALL_OPCODE) ??
      false
    );
  }

  private voice(voice: Voice): VoiceState {
    const { font, priority, released, adsr, sampleStates } = voice;
    const { pitch, decimated, left, right } = sampleStates[sampleStates.length - 1];
    const isUnmixed = voice.needsInit || sampleStates.some(({ enabled, needsInit }) => enabled && needsInit);
    return {
      ...{ ...noteOn(voice), font, priority, released },
      adsr: { phase: wordFor(AdsrState, adsr.state), level: shortestFloat(adsr.level), point: adsr.pointIndex },
      pitch: isUnmixed ? 0 : ((decimated ? 2 : 1) * pitch) / PITCH_UNIT,
      volume: isUnmixed ? [0, 0] : [left / FULL_VOLUME, right / FULL_VOLUME],
      sample: voice.isWave ? null : this.orNull(() => this.sample(this.memory.s32(voice.source))),
      position: isUnmixed ? 0 : voice.synthesis.position,
    };
  }

  private sample(sample: number): SampleInfo {
    const { memory } = this;
    const inRam = mediumOf(memory, sample) === Medium.Ram;
    const address = memory.s32(sample + SampleField.Address);
    const codec = codecOf(memory, sample, GAMES[this.symbols.scenario.game].codecMask);
    const [start, end, count] = [LoopField.Start, LoopField.End, LoopField.Count].map((field) =>
      memory.s32(loopOf(memory, sample) + field),
    );
    return {
      ...{ address: inRam ? physical(address) : address >>> 0, inRam, codec: wordFor(Codec, codec) },
      ...{ bytes: sizeOf(memory, sample), length: end, loop: count === 0 ? null : { start, end } },
    };
  }

  /** A wild pointer is the driver's to report, when it follows it. */
  private orNull<Value>(read: () => Value): Value | null {
    try {
      return read();
    } catch (error) {
      if (error instanceof DriverFault) return null;
      throw error;
    }
  }
}

function levelsOf({
  volume,
  volumeScale,
  bend,
}: Player | Channel): Pick<PlayerState, "volume" | "volumeScale" | "bend"> {
  return { volume: shortestFloat(volume), volumeScale: shortestFloat(volumeScale), bend: shortestFloat(bend) };
}
