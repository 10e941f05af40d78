import { type GameCommand, Op, specsOf } from "../../driver/index.js";
import type { Machine } from "../machine.js";
import type { Scenario, TimedCommand } from "../scenario.js";
import { DriverCaptureWriter } from "./driver-writer.js";
import { FrameRecorder } from "./frame-recorder.js";
import type { CreateCaptureFile } from "./writer.js";

/** Writes a machine's run as a capture, with the commands that it was sent live. It has to observe from power-on. */
export class LiveRecorder extends FrameRecorder {
  private readonly writer: DriverCaptureWriter;
  private readonly commands: TimedCommand[] = [];
  private frames = 0;

  constructor(create: CreateCaptureFile) {
    super();
    this.writer = new DriverCaptureWriter(create);
  }

  onCommand({ op, args, data }: GameCommand): void {
    this.commands.push({ frame: this.frames, op, args, data });
  }

  /** Call once the machine has run a frame. */
  addFrame(machine: Machine, hasTask: boolean): void {
    this.writer.add(this.takeFrame(machine, hasTask));
    this.frames++;
  }

  finish({ scenario, ai }: Machine): void {
    const { frames, commands } = this;
    const capture = {
      about: "A run that a host recorded",
      frames,
      scenario: startingInSpecZero({ ...scenario, commands }),
    };
    this.writer.finish({ kind: "driver", ...capture }, ai.sampleRate);
  }
}

/** A capture starts in spec 0, so the scenario's first spec changes ids with that one. It plays the same. */
export function startingInSpecZero({ firstSpec, ...scenario }: Scenario): Scenario {
  if (!firstSpec) return scenario;
  const { specs, commands } = scenario;
  const all = specsOf(scenario);
  const swapped = (id: number): number => (id === 0 ? firstSpec : id === firstSpec ? 0 : id);
  return {
    ...scenario,
    specs: { ...specs, 0: all[firstSpec], [firstSpec]: all[0] },
    commands: commands.map((sent) => (sent.op === Op.reset ? { ...sent, data: swapped(sent.data & 0xff) } : sent)),
  };
}
