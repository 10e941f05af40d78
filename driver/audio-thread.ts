// The Zelda64 audio driver. Once a retrace it queues a finished buffer on the AI, moves its loads on, takes the game's
// commands, runs the sequences for a frame, and writes the RSP command list that mixes the next buffer.
//
// Not emulated: the CPU's time and data cache, the disk drive, the reset button, and the game's own code above the
// driver. Random samples stand in for the noise wave. See docs/driver.md.

import { rotateOutput, sizeOutput } from "./ai-buffers.js";
import { runCommands } from "./commands/dispatch.js";
import type { DriverConfig, DriverHost, GameCommand } from "./config.js";
import { Core, type DriverTask } from "./core.js";
import { physical } from "./cpu.js";
import { placeResidentData } from "./data/resident.js";
import { copyPlace, DriverFault } from "./fault.js";
import { driverOf } from "./games/index.js";
import { type HeapMap, mapHeap } from "./heap-map.js";
import { advanceAsyncLoads } from "./loading/async-load.js";
import { advancePreloads } from "./loading/preload.js";
import { decreaseSampleDmaTtls } from "./loading/sample-dma.js";
import { advanceSlowLoads } from "./loading/slow-load.js";
import type { DriverObserver } from "./observer.js";
import { loopCount } from "./script/loops.js";
import { tickPlayers } from "./script/sequencer.js";
import type { Player } from "./script/state.js";
import { advanceReset, startUp } from "./session.js";
import { loadDriver, type SavedDriver, saveDriver } from "./snapshot/saved-state.js";
import { mixTask } from "./synthesis/mixer.js";
import type { Timing } from "./timing.js";
import { checkHeap } from "./validation.js";
import { tickVoices } from "./voices/update.js";
import type { Voice } from "./voices/voice.js";

// Original: AudioSynth_Update
function buildTask(core: Core, samples: number): void {
  const { output, task, random } = core;
  const buffer = output.buffers[output.current];
  for (let tick = 0; tick < core.timing.ticksPerTask; tick++) {
    tickPlayers(core);
    tickVoices(core, tick);
  }
  core.focus = null;
  mixTask(core, buffer, samples);
  // The buffer still holds what was played three tasks ago.
  random.stir(core.memory.s16(buffer + 2 * (random.retraces & 0xff)));
  core.noiseOffset = random.frameValue & 0xfff0;

  task.listAddress = physical(core.lists[core.currentList]);
  task.commandCount = core.list.count;
  task.outputAddress = physical(buffer);
  task.samples = samples;
}

// Original: AudioThread_UpdateImpl, AudioLoad_ProcessLoads
function retrace(core: Core): boolean {
  const { random } = core;
  const { retracesPerTask } = core.timing;
  random.retraces = (random.retraces + 1) | 0;
  const phase = random.retraces % retracesPerTask;
  if (phase !== 0) return core.taskWaiting && phase === retracesPerTask - 1;

  core.currentList ^= 1;
  const remaining = rotateOutput(core);
  const resetting = core.resetStep !== 0;
  decreaseSampleDmaTtls(core);
  advanceSlowLoads(core, resetting);
  advancePreloads(core, resetting);
  advanceAsyncLoads(core, resetting);
  core.taskWaiting = false;
  if (resetting && !advanceReset(core)) return false;

  const samples = sizeOutput(core, remaining);
  if (!resetting && core.commands.hasWork) runCommands(core);
  buildTask(core, samples);
  core.taskWaiting = retracesPerTask > 1;
  return !core.taskWaiting;
}

export class AudioThread {
  private readonly core: Core;
  private fault: DriverFault | null = null;

  // Original: AudioLoad_Init
  /** Lays out the heap in the host's RDRAM and sets the AI's rate. The host enables the AI's DMA. */
  constructor(config: DriverConfig, host: DriverHost, observer: DriverObserver = {}) {
    checkHeap(config.heap, host.rdram.bytes.length);
    this.core = new Core(config, driverOf(config), host, observer);
    this.core.catalog.read(config.tables, config.segments, config.fontSlots);
    placeResidentData(this.core.memory);
    startUp(this.core, config.heap);
  }

  get observer(): DriverObserver {
    return this.core.observer;
  }

  set observer(observer: DriverObserver) {
    this.core.observer = observer;
  }

  queue(command: GameCommand): void {
    if (!this.core.commands.add(command))
      this.core.report("table-overflow", "the queue of 255 commands is full, so one is lost");
  }

  /** One more command would be lost. */
  get queueIsFull(): boolean {
    return this.core.commands.isFull;
  }

  /** Hands the queued commands over as one batch, for the next update. */
  submit(): void {
    this.core.commands.submit();
  }

  // Original: AudioThread_Update
  /** One retrace, with the CPU's count register at `count`. Gives whether `task` is to be run. */
  update(count: number): boolean {
    if (this.fault !== null) throw this.fault;
    const { core } = this;
    core.random.count = count | 0;
    try {
      return retrace(core);
    } catch (error) {
      if (!(error instanceof DriverFault)) throw error;
      this.fault = new DriverFault(error.code, error.reason, core.focus && copyPlace(core.focus));
      throw this.fault;
    }
  }

  /** The same object each time. Pointers inside its commands are the CPU's, from 0x80000000. */
  get task(): Readonly<DriverTask> {
    return this.core.task;
  }

  /** During a heap reset, commands wait. */
  get resetting(): boolean {
    return this.core.resetStep !== 0;
  }

  /** For each player, a bit for each channel that is heard. The others keep their voices but are mixed at zero. */
  get audibleChannels(): number[] {
    return this.core.audibleChannels;
  }

  /** This frame's random number. It depends on the output, so a run with channels left out has to be given the full run's. */
  get random(): number {
    return this.core.random.frameValue;
  }

  set random(value: number) {
    this.core.random.frameValue = value;
    this.core.noiseOffset = value & 0xfff0;
  }

  /** A bit for each channel that has had a voice, on any player. */
  get soundedChannels(): number {
    return this.core.soundedChannels;
  }

  /** Live objects, for reading only. A heap reset replaces the channels and the voices. */
  get players(): readonly Player[] {
    return this.core.players;
  }

  get voices(): readonly Voice[] {
    return this.core.voices;
  }

  get timing(): Readonly<Timing> {
    return this.core.timing;
  }

  get spec(): number {
    return this.core.spec;
  }

  // Original: func_800E6680 (MM: AudioThread_GetEnabledNotesCount)
  activeVoices(): number {
    const { voices } = this.core;
    let count = 0;
    for (let i = 0; i < voices.length; i++) if (voices[i].enabled) count++;
    return count;
  }

  /** A bit for each player. */
  enabledPlayers(): number {
    const { players } = this.core;
    let mask = 0;
    for (let i = 0; i < players.length; i++) if (players[i].enabled) mask |= 1 << i;
    return mask;
  }

  loopCount(player: number): number {
    return loopCount(this.core.players[player]);
  }

  heapMap(): HeapMap {
    return mapHeap(this.core);
  }

  /** All but RDRAM, as data that JSON can hold. Call it between updates. */
  saveState(): SavedDriver {
    if (this.fault !== null) throw this.fault;
    return saveDriver(this.core);
  }

  /** Checks the state before it changes anything. `specs` are those that it ran with. The host restores RDRAM. */
  loadState(saved: SavedDriver, specs?: Core["specs"]): void {
    loadDriver(this.core, saved, specs);
    this.fault = null;
  }
}
