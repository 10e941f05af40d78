/** The entry `n64-audio/driver`. See docs/embedding.md. */

import { InputError } from "../../common/errors.js";
import { AudioThread, DriverFault, type DriverHost } from "../../driver/index.js";
import { Cartridge } from "../../harness/cartridge.js";
import { CommandFeed } from "../../harness/command-feed.js";
import type { Scenario } from "../../harness/scenario.js";
import { readSnapshot, writeSnapshot } from "../../harness/snapshot/container.js";
import { DriverContents } from "../../harness/snapshot/driver.js";
import type { SnapshotOptions } from "../../harness/snapshot/memory.js";
import type { Rdram } from "../../rsp/rdram.js";
import { checkBytes, checkRdram } from "./arguments.js";
import { DriverControls } from "./controls.js";
import { Session } from "./session.js";
import { type Setup, scenarioOf } from "./setup.js";

export type { AudioSpec, DriverVersion, GameId, OutputMode, TvType } from "../../driver/index.js";
export type { SequenceChannel, SequencePlayer } from "./players.js";
export type { DriverControls, Rdram, Setup, SnapshotOptions };
export { InputError };

const AI_BASE = 0x0450_0000;
const AI_CONTROL = AI_BASE + 8;

export interface DriverOptions {
  /** Used in place. The driver takes its heap, and 0x10000 to 0x50000 for its built-in waves and tables. */
  rdram: Rdram;
  /** The Audio Interface that it programs, at physical addresses: an `AudioInterface`, or the host's own. */
  ai: { read32(address: number): number; write32(address: number, value: number): void };
}

/** A command list for the RSP, and the buffer that it fills. Addresses are physical. */
export interface AudioTask {
  readonly listAddress: number;
  readonly commandCount: number;
  readonly outputAddress: number;
  /** Stereo frames. */
  readonly outputFrames: number;
}

function explained(error: unknown, frame: number): unknown {
  return error instanceof DriverFault ? new InputError(`frame ${frame}: ${error.message}`, { cause: error }) : error;
}

function start(scenario: Scenario, cartridge: Cartridge, { rdram, ai }: DriverOptions): AudioThread {
  const host: DriverHost = {
    rdram,
    readAi: (offset) => ai.read32(AI_BASE + offset),
    writeAi: (offset, value) => ai.write32(AI_BASE + offset, value >>> 0),
    transfer: (cartAddress, ramAddress, size) => cartridge.transfer(cartAddress, ramAddress, size),
  };
  ai.write32(AI_CONTROL, 1);
  try {
    return new AudioThread(scenario, host);
  } catch (error) {
    throw explained(error, 0);
  }
}

/** The Zelda64 driver alone: it plays sequences into command lists, and leaves the AI, the RSP and time to the host. */
export class Driver extends DriverControls {
  readonly #session: Session;
  readonly #rdram: Rdram;
  readonly #cartridge: Cartridge;
  #contents: DriverContents | undefined;

  /** Lays out the heap, enables the AI's DMA and sets its rate. @throws InputError if the setup cannot work. */
  constructor(setup: Setup, options: DriverOptions) {
    const scenario = scenarioOf(setup);
    const rdram = checkRdram(options?.rdram);
    if (!options.ai?.read32 || !options.ai.write32) throw new TypeError("ai is an object with read32 and write32");
    const cartridge = new Cartridge(scenario.cart, rdram);
    const thread = start(scenario, cartridge, options);
    const session = new Session(scenario, thread, new CommandFeed(scenario, () => thread));
    super(session);
    this.#session = session;
    this.#rdram = rdram;
    this.#cartridge = cartridge;
  }

  /**
   * Call at each retrace, once the AI has caught up. The task writes over a buffer whose tail is still playing, so
   * run it only after the AI has played up to the next retrace. A heap reset has frames with no task.
   * @throws InputError where a script or font would crash or hang a console. Only `restore` helps after that.
   */
  runFrame(): AudioTask | undefined {
    return this.#session.runFrame(this.#update);
  }

  snapshot(options?: SnapshotOptions): Uint8Array {
    this.#session.requireReady();
    return writeSnapshot("the driver", this.#saved.save(options));
  }

  /** @throws InputError, with nothing changed, unless it is a valid snapshot of a driver with this setup. */
  restore(snapshot: Uint8Array): void {
    const contents = readSnapshot("the driver", checkBytes("A snapshot", snapshot));
    this.#session.restore(() => this.#saved.restore(contents));
  }

  get #saved(): DriverContents {
    const { scenario, driver, feed } = this.#session;
    this.#contents ??= new DriverContents({ scenario, driver, feed, cartridge: this.#cartridge }, this.#rdram);
    return this.#contents;
  }

  readonly #update = (): AudioTask | undefined => {
    const { driver, feed } = this.#session;
    try {
      feed.deliver();
      const hasTask = driver.update(feed.cpuCount);
      feed.state.frame++;
      const { listAddress, commandCount, outputAddress, samples } = driver.task;
      return hasTask ? { listAddress, commandCount, outputAddress, outputFrames: samples } : undefined;
    } catch (error) {
      throw explained(error, feed.state.frame);
    }
  };
}
