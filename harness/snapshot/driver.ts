import type { AudioThread } from "../../driver/index.js";
import type { Rdram } from "../../rsp/rdram.js";
import type { FeedState } from "../command-feed.js";
import type { Scenario } from "../scenario.js";
import { type Contents, damaged, ofAnotherSetup, refusingDamage } from "./container.js";
import { checkedRecord } from "./fields.js";
import { scenarioFingerprint } from "./fingerprint.js";
import { packMemory, prepareMemory, type SnapshotOptions } from "./memory.js";

/** What the snapshots of the driver and of the whole subsystem share: the driver, its place in the scenario, and RDRAM. */
export class DriverContents {
  private readonly fingerprint: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly driver: AudioThread,
    private readonly position: FeedState,
    private readonly rdram: Rdram,
  ) {
    this.fingerprint = scenarioFingerprint(scenario);
  }

  save(options?: SnapshotOptions): Contents {
    return {
      state: { scenario: this.fingerprint, position: this.position, driver: this.driver.saveState() },
      memory: packMemory(this.rdram, options),
    };
  }

  /** Throws an `InputError`, and changes nothing, unless all of it is sound. */
  restore({ state, memory }: Contents): void {
    const { driver } = this;
    if (state.scenario !== this.fingerprint) throw ofAnotherSetup("song or set-up");
    const position = checkedRecord("the position", state.position, this.position);
    if (!Number.isInteger(position.frame) || !Number.isInteger(position.nextCommand)) {
      throw damaged("its position is between two frames or commands");
    }
    const writeMemory = prepareMemory(this.rdram, memory);
    // The last step that can fail, and it checks before it changes anything.
    refusingDamage(() => driver.loadState(state.driver as ReturnType<AudioThread["saveState"]>));
    writeMemory();
    Object.assign(this.position, position);
  }
}
