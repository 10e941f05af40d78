/** Things that are due, in CPU cycles. Each name has at most one event. */
export class EventQueue {
  now = 0;
  private readonly events = new Map<string, { time: number; run(): void }>();

  /** Replaces any event of that name. A time of Infinity never comes. */
  schedule(name: string, time: number, run: () => void): void {
    this.events.set(name, { time, run });
  }

  runUntil(end: number): void {
    for (;;) {
      const [next] = [...this.events].sort(([, a], [, b]) => a.time - b.time);
      if (!next || next[1].time > end) break;
      const [name, event] = next;
      this.events.delete(name);
      this.now = event.time;
      event.run();
    }
    this.now = end;
  }
}
