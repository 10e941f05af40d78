/** The driver's chance comes from the CPU's count register and from its own output, so a run repeats exactly. */
export class RandomState {
  retraces = 0;
  /** The CPU's count register during this update. */
  count = 0;
  /** What every script sees for a whole frame. */
  frameValue = 0;
  /** For `randptr`, which draws afresh each time. */
  drawn = 0x12345678;
  countAtLastDraw = 0x11111111;

  stir(outputSample: number): void {
    this.frameValue = (Math.imul(this.frameValue + this.retraces, this.count) + outputSample) | 0;
  }
}
