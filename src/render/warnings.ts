import { percent, plural } from "../../common/text.js";
import type { Layer } from "../../driver/index.js";
import { SoundLog } from "../../harness/diagnostics/sounds.js";
import type { Machine, Observer } from "../../harness/machine.js";
import { settleStandIns } from "../data/sample-uses.js";
import type { Playable, StagedSong } from "../staging/playable.js";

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

/** Staging can only say that a font borrows the game's samples. This hears which of their stand-ins are played. */
export class StandInWatcher implements Observer {
  private readonly sounds = new SoundLog();
  private readonly borrowers: StagedSong[];
  private machine!: Machine;

  constructor(private readonly playable: Playable) {
    this.borrowers = playable.songs.filter(({ standIn, borrowed }) => standIn && borrowed.length > 0);
  }

  onAttach(machine: Machine): void {
    this.machine = machine;
  }

  noteStarted(layer: Layer): void {
    if (this.borrowers.length > 0) this.sounds.add(layer, this.machine.state.frame);
  }

  /** The playable's warnings, naming only the stand-ins that have been heard so far. */
  get warnings(): string[] {
    return this.borrowers.reduce(
      (settled, { player, borrowed }) => settleStandIns(settled, borrowed, this.sounds.played(player, borrowed)),
      this.playable.warnings,
    );
  }
}
