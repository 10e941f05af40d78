/** Chrome's trace event format, which Perfetto opens. */
import { type TvType, VI_CLOCK_RATE } from "../../ai/timing.js";
import { hex } from "../../common/text.js";
import { RSP_CLOCK } from "../../rsp/rsp.js";
import { describeEvent, groupOf } from "./describe.js";
import type { TraceEvent } from "./events.js";
import type { TraceFormat } from "./formats.js";

/** Times are in microseconds. Eighths are exact as floats and as nanoseconds, so slices that touch never overlap. */
const STEPS_PER_MICROSECOND = 8;

type TrackName = readonly [group: string, track: string];

const REGISTERS: TrackName = ["AI", "Registers"];
const BUFFERS: TrackName = ["AI", "Buffers"];
const TASKS: TrackName = ["RSP", "Tasks"];
const COMMANDS: TrackName = ["RSP", "Commands"];
const INSTRUCTIONS: TrackName = ["RSP", "Instructions"];
const RSP_DMA: TrackName = ["RSP", "DMA"];
const TRANSFERS: TrackName = ["Cartridge", "Transfers"];
const VOICES = "Voices";
const DRIVER_TRACKS: Readonly<Record<string, string>> = { command: "Game commands", load: "Loads" };

interface Track {
  group: string;
  pid: number;
  tid: number;
  /** The end of its latest slice. */
  busyUntil: number;
  /** A slice whose end is not known yet. */
  open?: { name: string; event: TraceEvent };
}

export class ChromeFormat implements TraceFormat {
  private readonly groups: string[] = [];
  private readonly tracks = new Map<string, Track>();
  private text = "";
  private separator = "\n";
  private latestClock = 0;

  constructor(private readonly tv: TvType) {}

  begin(): string {
    return '{"displayTimeUnit":"ns","traceEvents":[';
  }

  event(event: TraceEvent): string {
    this.latestClock = event.clock;
    this.endSlices(event);
    this.place(event);
    return this.takeText();
  }

  end(): string {
    for (const track of this.tracks.values()) this.close(track);
    return `${this.takeText()}\n]}\n`;
  }

  private endSlices({ kind }: TraceEvent): void {
    if (kind === "ai.underrun") this.close(this.track(BUFFERS));
    if (kind !== "load.reset") return;
    for (const track of this.tracks.values()) if (track.group === VOICES) this.close(track);
  }

  private place(event: TraceEvent): void {
    switch (event.kind) {
      case "ai.interrupt":
        this.open(this.track(BUFFERS), hex(event.address, 6), event);
        break;
      case "voice.start":
        this.open(this.track(trackOf(event)), `channel ${event.channel}, key ${event.key}`, event);
        break;
      case "voice.end":
        if (!this.close(this.track(trackOf(event)))) this.instant(event);
        break;
      case "transfer": {
        const clocks = (event.cycles * VI_CLOCK_RATE[this.tv]) / RSP_CLOCK;
        this.slice(this.track(TRANSFERS), hex(event.cartAddress, 6), event, event.clock, event.clock + clocks);
        break;
      }
      case "rsp.task":
        this.task(event);
        break;
      case "rsp.command":
        this.slice(this.track(COMMANDS), event.text.split(" ")[0], event, event.start, event.end);
        break;
      default:
        this.instant(event);
    }
  }

  private task(event: TraceEvent<"rsp.task">): void {
    const track = this.track(TASKS);
    this.slice(track, `task ${event.frame}`, event, event.start, event.end);
    const args = { percent: Math.round(1e4 * event.load) / 100 };
    this.write(track, { ph: "C", name: "Load", ts: this.timeOf(event.start), args });
  }

  private instant(event: TraceEvent): void {
    const name = "text" in event ? event.text : `${event.kind}: ${describeEvent(event)}`;
    const ts = this.timeOf("start" in event ? event.start : event.clock);
    this.write(this.track(trackOf(event)), { ph: "i", s: "t", name, cat: event.kind, ts, args: event });
  }

  private open(track: Track, name: string, event: TraceEvent): void {
    this.close(track);
    track.open = { name, event };
  }

  /** False if nothing was open. */
  private close(track: Track): boolean {
    const { open } = track;
    track.open = undefined;
    if (open) this.slice(track, open.name, open.event, open.event.clock, this.latestClock);
    return open !== undefined;
  }

  /** A slice waits for the one before it, as a frame's transfers do on the bus. */
  private slice(track: Track, name: string, event: TraceEvent, start: number, end: number): void {
    const ts = Math.max(this.timeOf(start), track.busyUntil);
    const dur = this.timeOf(end) - this.timeOf(start);
    track.busyUntil = ts + dur;
    this.write(track, { ph: "X", name, cat: event.kind, ts, dur, args: event });
  }

  /** Names a track and its group when they are first used. */
  private track([group, name]: TrackName): Track {
    const key = `${group}/${name}`;
    const known = this.tracks.get(key);
    if (known) return known;
    const isNewGroup = !this.groups.includes(group);
    if (isNewGroup) this.groups.push(group);
    // Perfetto takes a thread whose id is also a process's for that process's main thread.
    const track = { group, pid: this.groups.indexOf(group) + 1, tid: 1000 + this.tracks.size, busyUntil: 0 };
    this.tracks.set(key, track);
    if (isNewGroup) this.write(track, { ph: "M", name: "process_name", ts: 0, args: { name: group } });
    this.write(track, { ph: "M", name: "thread_name", ts: 0, args: { name } });
    return track;
  }

  private timeOf(clock: number): number {
    return Math.round((clock / VI_CLOCK_RATE[this.tv]) * 1e6 * STEPS_PER_MICROSECOND) / STEPS_PER_MICROSECOND;
  }

  private write({ pid, tid }: Track, record: object): void {
    this.text += this.separator + JSON.stringify({ pid, tid, ...record });
    this.separator = ",\n";
  }

  private takeText(): string {
    const { text } = this;
    this.text = "";
    return text;
  }
}

function trackOf(event: TraceEvent): TrackName {
  const twoDigits = (value: number): string => String(value).padStart(2, "0");
  if (event.kind === "script") {
    const { player, channel, layer } = event;
    const layerPart = layer === undefined ? "" : `, layer ${layer}`;
    return [`Player ${player}`, channel === undefined ? "Sequence" : `Channel ${twoDigits(channel)}${layerPart}`];
  }
  if (event.kind === "voice.drop") return [VOICES, "Dropped notes"];
  if ("voice" in event && event.voice !== undefined) return [VOICES, `Voice ${twoDigits(event.voice)}`];
  if (event.kind === "ai.underrun") return BUFFERS;
  if (event.kind === "rsp.instruction") return INSTRUCTIONS;
  if (event.kind === "rsp.dma") return RSP_DMA;
  const group = groupOf(event.kind);
  return group === "ai" ? REGISTERS : ["Driver", DRIVER_TRACKS[group] ?? "Problems"];
}
