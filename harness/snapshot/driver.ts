import { type AudioThread, type SavedDriver, specsOf } from "../../driver/index.js";
import type { Rdram } from "../../rsp/rdram.js";
import type { Cartridge } from "../cartridge.js";
import type { CommandFeed } from "../command-feed.js";
import type { Scenario } from "../scenario.js";
import { type Contents, damaged, refusingDamage } from "./container.js";
import { checkedRecord, KEYS, toKeys } from "./fields.js";
import { packMemory, prepareMemory, type SnapshotOptions } from "./memory.js";
import { type Staging, Stagings } from "./staging.js";

/** A driver with all that it reads. */
interface Wiring {
  scenario: Scenario;
  driver: AudioThread;
  feed: CommandFeed;
  cartridge: Cartridge;
}

/** What the snapshots of the driver and of the whole subsystem share: the driver, its song, its place in it, and RDRAM. */
export class DriverContents {
  private readonly stagings: Stagings;
  /** The scenario's own, until a snapshot of another release's is restored. */
  private staging: Staging;

  constructor(
    private readonly wiring: Wiring,
    private readonly rdram: Rdram,
  ) {
    this.stagings = new Stagings(wiring.scenario);
    this.staging = this.stagings.own;
  }

  save(options?: SnapshotOptions): Contents {
    const { driver, feed } = this.wiring;
    const { state, cartridge } = this.stagings.save(this.staging, options?.song !== false);
    return {
      state: { ...state, position: toKeys(KEYS.position, feed.state), driver: driver.saveState() },
      memory: packMemory(this.rdram, options),
      cartridge,
    };
  }

  /** Throws an `InputError`, and changes nothing, unless all of it is sound. */
  restore(contents: Contents): void {
    const { scenario, driver, feed, cartridge } = this.wiring;
    const { state, memory } = contents;
    const staging = state.scenario === this.staging.fingerprint ? this.staging : this.stagings.find(contents);
    const position = checkedRecord("the position", KEYS.position, state.position, feed.state);
    if (!Number.isInteger(position.frame) || !Number.isInteger(position.nextCommand)) {
      throw damaged("its position is between two frames or commands");
    }
    const writeMemory = prepareMemory(this.rdram, memory);
    // The last step that can fail, and it checks before it changes anything.
    refusingDamage(() => driver.loadState(state.driver as SavedDriver, specsOf({ ...scenario, specs: staging.specs })));
    writeMemory();
    Object.assign(feed.state, position);
    feed.commands = staging.commands;
    cartridge.insert(staging.cart);
    this.staging = staging;
  }
}
