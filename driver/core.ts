import { hex } from "../common/text.js";
import { AiBuffers } from "./ai-buffers.js";
import { CommandQueue } from "./commands/queue.js";
import type { AudioSpec, DriverConfig, DriverHost, TvType } from "./config.js";
import { Memory } from "./cpu.js";
import { copyPlace, type Place } from "./fault.js";
import type { Game } from "./games/game.js";
import { specsOf } from "./games/index.js";
import { AsyncLoads } from "./loading/async-load.js";
import { Cache, PersistentCache } from "./loading/cache.js";
import { Catalog } from "./loading/catalog.js";
import { Heap } from "./loading/heap.js";
import { Preloads } from "./loading/preload.js";
import { SampleCache } from "./loading/sample-cache.js";
import { SampleDmas } from "./loading/sample-dma.js";
import { SlowLoads } from "./loading/slow-load.js";
import type { DriverObserver, ProblemCode } from "./observer.js";
import { Interpreter } from "./script/interpreter.js";
import type { Layer, Player } from "./script/state.js";
import { CommandList } from "./synthesis/command-list.js";
import { type DmemLayout, dmemLayout } from "./synthesis/dmem.js";
import { MAX_REVERBS, Reverb } from "./synthesis/reverb.js";
import { SampleDecoder } from "./synthesis/sample-decoder.js";
import { Timing } from "./timing.js";
import { VoicePool } from "./voices/pool.js";
import { NoteAttributes, type Voice } from "./voices/voice.js";

/** A command list for the RSP, and the buffer that it fills. Addresses are physical. */
export class DriverTask {
  listAddress = 0;
  commandCount = 0;
  outputAddress = 0;
  /** Stereo samples. */
  samples = 0;
}

/** Random numbers come from the CPU's count register and from the driver's output, so a run repeats exactly. */
export class RandomState {
  retraces = 0;
  /** The CPU's count register during this update. */
  count = 0;
  /** What every script sees for a whole frame. */
  frameValue = 0;
  /** For `randptr`, which draws afresh each time. */
  drawn = 0x12345678;
  countAtLastDraw = 0x11111111;

  stir(outputSample: number): void {
    this.frameValue = (Math.imul(this.frameValue + this.retraces, this.count) + outputSample) | 0;
  }
}

// Original: AudioContext
/** All that changes as the driver runs, apart from RDRAM. `snapshot/keys.ts` gives each field its stored key. */
export class DriverState {
  spec = 0;
  /** Counts down through the steps of a heap reset; 0 when there is none. */
  resetStep = 0;
  resetFramesLeft = 0;
  timing = new Timing();
  random = new RandomState();
  commands = new CommandQueue();
  output = new AiBuffers();
  outputMode = 0;
  /** A bit for each of the game's functions that scripts may call. */
  customFunctions = 0;

  heap = new Heap();
  catalog = new Catalog();
  permanent = new PersistentCache();
  /** Indexed by `Table`. */
  caches = [new Cache(), new Cache(), new Cache()];
  persistentSamples = new SampleCache();
  temporarySamples = new SampleCache();
  asyncLoads = new AsyncLoads();
  slowLoads = new SlowLoads();
  preloads = new Preloads();
  sampleDmas = new SampleDmas();

  /** All of the game's players, of which the spec runs the first `playerCount`. */
  players: Player[] = [];
  playerCount = 0;
  /** Pointer to the room that their channels take on the heap. */
  channelRecords = 0;
  layers: Layer[] = [];
  /** A stack, `freeLayerCount` deep. */
  freeLayers: Layer[] = [];
  freeLayerCount = 0;

  voices: Voice[] = [];
  sharedVoices = new VoicePool();
  soundedChannels = 0;
  adsrDecayTable = 0;
  reverbs = Array.from({ length: MAX_REVERBS }, () => new Reverb());
  reverbCount = 0;
  /** Where the noise wave is read next, in bytes from its start. */
  noiseOffset = 0;
  noisePlaced = false;
  /** Where the voice being mixed begins among its decoded samples. */
  skipBytes = 0;

  /** Pointers to the two command lists that tasks use in turn. */
  lists = new Int32Array(2);
  listCapacity = 0;
  currentList = 0;
  task = new DriverTask();
  /** With several retraces to a task, it is built on the first and started on the last. */
  taskWaiting = false;
}

/** The state together with what surrounds it. Every part of the driver works on one of these. */
export class Core extends DriverState {
  readonly tv: TvType;
  readonly followsStrayScripts: boolean;
  readonly specs: Readonly<Record<number, AudioSpec | undefined>>;
  readonly memory: Memory;
  readonly dmem: DmemLayout;
  readonly list: CommandList;
  readonly decoder: SampleDecoder;
  readonly interpreter = new Interpreter(this);
  readonly heldAttributes = new NoteAttributes();
  /** For each player, a bit for each channel that is mixed. */
  readonly audibleChannels: number[];
  /** The script or note being worked on, to which faults and problems are put down. */
  focus: Place | null = null;

  constructor(
    config: DriverConfig,
    /** Loading a saved state changes it to the version that the state was saved under. */
    public game: Game,
    readonly host: DriverHost,
    public observer: DriverObserver,
  ) {
    super();
    this.tv = config.tv;
    this.followsStrayScripts = config.followStrayScripts ?? false;
    this.specs = specsOf(config);
    this.spec = config.firstSpec ?? 0;
    this.memory = new Memory(
      host.rdram,
      (pointer) => this.report("misaligned", `a misaligned access at ${hex(pointer, 8)} crashes a console`),
      (address, size) => this.observer.stored?.(address, size, this.focus),
    );
    this.dmem = dmemLayout(game.dmemBase);
    this.list = new CommandList(this.memory);
    this.decoder = new SampleDecoder(this);
    this.audibleChannels = new Array<number>(game.players).fill(0xffff);
  }

  runningPlayers(): Player[] {
    return this.players.slice(0, this.playerCount);
  }

  report(code: ProblemCode, message: string): void {
    this.observer.problem?.({ code, message, place: this.focus && copyPlace(this.focus) });
  }
}
