import type { TvType } from "../../ai/timing.js";
import type { DriverObserver } from "../../driver/index.js";
import { Machine, type MachineObserver, type MachineOptions } from "../machine.js";
import { combineObservers } from "../observers.js";
import type { Scenario } from "../scenario.js";
import { driverHooks } from "./driver-events.js";
import type { EventSink } from "./events.js";
import { machineHooks } from "./machine-events.js";
import { Timeline, type TraceFilter } from "./timeline.js";
import { VoiceOwners } from "./voice-owners.js";

type Observers = Required<Pick<MachineOptions, "observer" | "driverObserver">>;

/**
 * Hands each event of a machine to a sink as it happens. The machine's own observers go on being called, and once the
 * tracer is detached nothing of it is left.
 */
export class Tracer {
  readonly machine: Machine;
  private readonly timeline: Timeline;
  private readonly owners = new VoiceOwners();

  /** Starts a machine, with its start-up in the trace. */
  static start(scenario: Scenario, options: MachineOptions, sink: EventSink, filter?: TraceFilter): Tracer {
    const { observer = {}, driverObserver = {} } = options;
    const create = (traced: Observers): Machine => new Machine(scenario, { ...options, ...traced });
    return new Tracer(scenario.tv, { observer, driverObserver }, create, sink, filter);
  }

  /** Joins a running machine between two frames. */
  static attach(machine: Machine, sink: EventSink, filter?: TraceFilter): Tracer {
    const own = { observer: machine.observer, driverObserver: machine.driver.observer };
    return new Tracer(machine.scenario.tv, own, (traced) => install(machine, traced), sink, filter);
  }

  private constructor(
    tv: TvType,
    private readonly untraced: Observers,
    connect: (traced: Observers) => Machine,
    sink: EventSink,
    filter?: TraceFilter,
  ) {
    // During start-up there is no machine yet, and no time has passed.
    const time = { tv, frame: () => this.machine?.state.frame ?? 0, clock: () => this.machine?.ai.clock ?? 0 };
    this.timeline = new Timeline(time, sink, filter);
    const hardwareHooks = machineHooks(this.timeline, this.owners, () => this.machine);
    const traced = {
      observer: combineObservers<MachineObserver>(untraced.observer, hardwareHooks),
      driverObserver: combineObservers<DriverObserver>(
        untraced.driverObserver,
        driverHooks(this.timeline, this.owners),
      ),
    };
    this.machine = this.timeline.noteFault(() => connect(traced));
    for (const voice of this.machine.driver.voices) this.owners.started(voice);
  }

  /** As `Machine.runFrame`, but a fault is traced before it is thrown. */
  runFrame(): boolean {
    return this.timeline.noteFault(() => this.machine.runFrame());
  }

  detach(): void {
    install(this.machine, this.untraced);
  }
}

function install(machine: Machine, { observer, driverObserver }: Observers): Machine {
  machine.observer = observer;
  machine.driver.observer = driverObserver;
  return machine;
}
