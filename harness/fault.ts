import { InputError } from "../common/errors.js";
import { DriverFault } from "../driver/index.js";
import { RspError } from "../rsp/task.js";

/** The driver or the RSP met something in its input that would crash or hang a console. */
export class PlaybackFault extends InputError {
  override readonly name = "PlaybackFault";

  /** `index` counts frames, or the tasks of an RSP capture. */
  constructor(
    override readonly cause: DriverFault | RspError | InputError,
    readonly index: number,
    unit: "frame" | "task",
  ) {
    super(`${unit} ${index}: ${cause.message}`);
  }
}

/** Adds the time to a fault of the input. Any other error is a bug, and stays as it is. */
export function explainFault(error: unknown, index: number, unit: "frame" | "task" = "frame"): unknown {
  return error instanceof DriverFault || error instanceof RspError ? new PlaybackFault(error, index, unit) : error;
}
