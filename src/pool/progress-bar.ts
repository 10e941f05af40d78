const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 24;
const CLEAR_LINE = "\r\x1b[K";

/** One bar for all tasks, on standard error. It draws only on a terminal. */
export class ProgressBar {
  private readonly timer: NodeJS.Timeout | undefined;
  private drawn = false;

  /** `fractions` has a cell for each task, which other threads fill in. */
  constructor(
    private readonly label: string,
    private readonly fractions: Float32Array,
    private readonly stream: NodeJS.WriteStream = process.stderr,
  ) {
    if (stream.isTTY) this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);
  }

  /** Makes room for a line of text. The bar comes back by itself. */
  clear(): void {
    if (this.drawn) this.stream.write(CLEAR_LINE);
    this.drawn = false;
  }

  close(): void {
    clearInterval(this.timer);
    this.clear();
  }

  private draw(): void {
    const { fractions, stream } = this;
    const share = fractions.reduce((sum, fraction) => sum + fraction, 0) / fractions.length;
    const finished = fractions.reduce((sum, fraction) => sum + Math.floor(fraction), 0);
    const cells = "#".repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, "-");
    const count = fractions.length > 1 ? `  ${finished}/${fractions.length}` : "";
    const line = `${this.label} [${cells}] ${Math.floor(share * 100)}%${count}`;
    stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
    this.drawn = true;
  }
}
