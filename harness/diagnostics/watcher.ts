import {
  BookField,
  type CachedResource,
  Codec,
  codecOf,
  copyPlace,
  type Encoding,
  type Eviction,
  type Layer,
  LoopField,
  loopOf,
  Memory,
  type Place,
  type Player,
  type Problem,
  physical,
  type Refusal,
  type Resource,
  SampleField,
  type Voice,
} from "../../driver/index.js";
import type { Machine, Observer } from "../machine.js";
import { IncidentLog } from "./incidents.js";
import { PassLog } from "./passes.js";
import { SoundLog } from "./sounds.js";

/** Something in use that a load threw out of a temporary cache. */
export interface Loss {
  frame: number;
  victim: CachedResource;
  intruder: Pick<Eviction, "kind" | "id">;
  /** The script position of the player that has to stop. Null for a font that only some channels use. */
  place: Place | null;
}

export const isSameResource = (a: Resource, b: Resource): boolean => a.kind === b.kind && a.id === b.id;

/** Notes what goes wrong in a running machine, and changes nothing. `player` is the one whose loop is followed. */
export class Watcher implements Observer {
  readonly incidents = new IncidentLog();
  readonly sounds = new SoundLog();
  readonly passes = new PassLog();
  readonly loads: CachedResource[] = [];
  readonly losses: Loss[] = [];
  readonly refusals: (Refusal & { frame: number })[] = [];
  notes = 0;
  /** A script has drawn a random number, so two passes need not be alike. */
  tookChance = false;
  private machine!: Machine;
  private memory!: Memory;
  /** By player, the last tempo above the ceiling that is not yet logged. */
  private readonly hurried = new Map<number, [message: string, frame: number, place: Place]>();

  constructor(private readonly player: number) {}

  onAttach(machine: Machine): void {
    this.machine = machine;
    this.memory = new Memory(machine.rsp.rdram, () => {});
  }

  problem({ code, message, place }: Problem): void {
    // Many songs run a silent lead-in at the highest tempo, so this counts only once a note is played at that tempo.
    if (code === "tempo-ceiling" && place) this.hurried.set(place.player, [message, this.frame, copyPlace(place)]);
    else this.incidents.add(code, message, this.frame, place);
  }

  instruction({ player, channel }: Place, { mnemonic }: Encoding): void {
    this.tookChance ||= mnemonic === "rand" || mnemonic === "randtoptr";
    if (channel >= 0 || player !== this.player || !mnemonic.endsWith("ldchan")) return;
    this.passes.channelStarted(this.machine.driver.players[player], this.frame);
  }

  noteStarted(layer: Layer): void {
    this.notes++;
    this.logTempo(layer.channel.player);
    if (layer.script.player === this.player) this.passes.noteStarted(layer, this.frame);
    if (!this.sounds.add(layer, this.frame)) return;
    for (const part of misalignedParts(this.memory, layer.tunedSample)) {
      const message = `the ${part} of the note's sample is not on an 8-byte boundary, so a console decodes noise`;
      this.incidents.add("misaligned", message, this.frame, layer.script);
    }
  }

  noteDropped({ script }: Layer): void {
    this.incidents.add("note-dropped", `${this.shortage()}, so a note is not played`, this.frame, script);
  }

  /** Taking a voice whose note is only fading is how the driver always works. */
  voiceStolen({ origin }: Voice, _by: Layer, wasHeld: boolean): void {
    if (wasHeld) this.incidents.add("note-stolen", `${this.shortage()}, so a held note is cut off`, this.frame, origin);
  }

  loading(resource: CachedResource): void {
    const known = this.loads.findIndex((load) => isSameResource(load, resource));
    this.loads[known < 0 ? this.loads.length : known] = resource;
  }

  loadRefused(refusal: Refusal): void {
    const isKnown = this.refusals.some((known) => isSameResource(known, refusal));
    if (!isKnown) this.refusals.push({ ...refusal, frame: this.frame });
  }

  evicted({ kind, id, by, inUse }: Eviction): void {
    const victim = this.loads.find((load) => isSameResource(load, { kind, id }));
    if (!inUse || !by || !victim || this.losses.some((loss) => isSameResource(loss.victim, victim))) return;
    const user = this.machine.driver.players.find(
      (player) => player.enabled && (kind === "font" ? player.font : player.sequence) === id,
    );
    this.losses.push({ frame: this.frame, victim, intruder: by, place: user ? copyPlace(user.script) : null });
  }

  private logTempo({ index, tempo }: Player): void {
    const report = this.hurried.get(index);
    this.hurried.delete(index);
    if (report && tempo >= this.machine.driver.timing.maxTempo) this.incidents.add("tempo-ceiling", ...report);
  }

  private get frame(): number {
    return this.machine.state.frame;
  }

  private shortage(): string {
    return `no voice is free of the ${this.machine.driver.voices.length} that the spec has`;
  }
}

/** The RSP's DMA ignores these bits of an address. Emulators that replace the microcode do not. */
const IGNORED_BITS = 7;
const CODEC_BITS = 7;

/** The parts of a note's sample that a console would fetch from the wrong address. */
function misalignedParts(memory: Memory, tunedSample: number): string[] {
  const isReadable = (pointer: number): boolean => pointer < 0 && physical(pointer) <= memory.size - LoopField.State;
  const sample = memory.s32(tunedSample);
  // A wild pointer is the driver's to report.
  if (!isReadable(sample)) return [];
  const codec = codecOf(memory, sample, CODEC_BITS);
  if (codec !== Codec.Adpcm && codec !== Codec.SmallAdpcm) return [];

  const parts: string[] = [];
  if ((memory.s32(sample + SampleField.Book) + BookField.Coefficients) & IGNORED_BITS) parts.push("code book");
  const loop = loopOf(memory, sample);
  const repeats = isReadable(loop) && memory.s32(loop + LoopField.Count) !== 0;
  if (repeats && (loop + LoopField.State) & IGNORED_BITS) parts.push("loop");
  return parts;
}
