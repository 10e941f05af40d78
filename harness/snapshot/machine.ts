import { checkedState } from "../../ai/state.js";
import { dacSampleRate } from "../../ai/timing.js";
import type { Machine } from "../machine.js";
import { damaged, readSnapshot, refusingDamage, writeSnapshot } from "./container.js";
import { DriverContents } from "./driver.js";
import { checkedRecord, fromKeys, KEYS, toKeys } from "./fields.js";
import type { SnapshotOptions } from "./memory.js";

/** Twice what any spec may ask for. */
const MAX_DAC_RATE = 96_000;

/**
 * Saves and restores one machine between frames. Any machine of the same scenario can take its snapshots. Observers,
 * hardware options and `audibleChannels` belong to the machine, and stay as they are.
 */
export class MachineSnapshots {
  private readonly contents: DriverContents;

  /** Reads the whole cartridge once, so keep the object. */
  constructor(private readonly machine: Machine) {
    this.contents = new DriverContents(machine, machine.rsp.rdram);
  }

  save(options?: SnapshotOptions): Uint8Array {
    const { ai, schedule } = this.machine;
    const contents = this.contents.save(options);
    contents.state.schedule = toKeys(KEYS.schedule, schedule.state);
    contents.state.ai = toKeys(KEYS.ai, ai.saveState());
    return writeSnapshot("the whole subsystem", contents);
  }

  /** Throws an `InputError`, and changes nothing, unless the whole snapshot is sound. */
  restore(snapshot: Uint8Array): void {
    const { machine } = this;
    const saved = readSnapshot("the whole subsystem", snapshot);
    const schedule = checkedRecord("the schedule", KEYS.schedule, saved.state.schedule, machine.schedule.state);
    const ai = refusingDamage(() => checkedState(fromKeys(KEYS.ai, saved.state.ai)));
    if (ai.clocksToTick === 0 || dacSampleRate(machine.ai.tv, ai.dacRate) > MAX_DAC_RATE) {
      throw damaged("its DAC is not at a rate that the driver sets");
    }
    this.contents.restore(saved);
    Object.assign(machine.schedule.state, schedule);
    machine.ai.loadState(ai);
  }
}
