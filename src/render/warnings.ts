import { plural } from "../../common/text.js";
import type { Machine } from "../../harness/machine.js";

/** What a listener should know about the timing of a run. */
export function machineWarnings({ ai, schedule }: Machine): string[] {
  const { lateTasks, missedRetraces, peakLoad } = schedule.state;
  const warnings: string[] = [];
  if (lateTasks > 0) {
    warnings.push(`${plural(lateTasks, "task")} ended late: the RSP load, up to ${percent(peakLoad)}, is over budget`);
  }
  if (missedRetraces > 0) {
    warnings.push(`the driver missed ${plural(missedRetraces, "retrace")} waiting for the RSP or the cartridge`);
  }
  if (ai.underruns > 0) {
    const milliseconds = Math.ceil((1000 * ai.underrunFrames) / ai.sampleRate);
    warnings.push(`${plural(ai.underruns, "underrun")}: the DAC had nothing to play for ${milliseconds} ms in all`);
  }
  return warnings;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}
