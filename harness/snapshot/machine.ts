import { checkedState } from "../../ai/state.js";
import type { SavedDriver } from "../../driver/saved-state.js";
import { InputError } from "../errors.js";
import type { Machine } from "../machine.js";
import { damaged, readSnapshot, writeSnapshot } from "./container.js";
import { checkedRecord, refusingDamage } from "./fields.js";
import { scenarioFingerprint } from "./fingerprint.js";
import { packMemory, prepareMemory, type SnapshotOptions } from "./memory.js";

/**
 * Saves and restores one machine between frames. Any machine of the same scenario can take its snapshots. Observers,
 * hardware options and `audibleChannels` belong to the machine, and stay as they are.
 */
export class MachineSnapshots {
  private readonly scenario: number;

  /** Reads the whole cartridge once, so keep the object. */
  constructor(private readonly machine: Machine) {
    this.scenario = scenarioFingerprint(machine.scenario);
  }

  save(options?: SnapshotOptions): Uint8Array {
    const { ai, driver, rsp, schedule, state } = this.machine;
    return writeSnapshot("the whole subsystem", {
      state: {
        scenario: this.scenario,
        machine: state,
        schedule: schedule.state,
        ai: ai.saveState(),
        driver: driver.saveState(),
      },
      memory: packMemory(rsp.rdram, options),
    });
  }

  /** Throws an `InputError`, and changes nothing, unless the whole snapshot is sound. */
  restore(snapshot: Uint8Array): void {
    const { machine } = this;
    const { state, memory } = readSnapshot("the whole subsystem", snapshot);
    if (state.scenario !== this.scenario) throw new InputError("the snapshot is of another song or set-up");
    const position = checkedRecord("the machine", state.machine, machine.state);
    if (!Number.isInteger(position.frame) || !Number.isInteger(position.nextCommand)) {
      throw damaged("the machine stands between two frames or commands");
    }
    const schedule = checkedRecord("the schedule", state.schedule, machine.schedule.state);
    const ai = refusingDamage(() => checkedState(state.ai));
    const writeMemory = prepareMemory(machine.rsp.rdram, memory);
    // The last step that can fail, and it checks before it changes anything.
    refusingDamage(() => machine.driver.loadState(state.driver as SavedDriver));
    writeMemory();
    Object.assign(machine.state, position);
    Object.assign(machine.schedule.state, schedule);
    machine.ai.loadState(ai);
  }
}
