import { byTick, CONTROL_DEFAULTS, type Control, type Part } from "../../data/score.js";
import { isSeq64Controller } from "../../formats/midi/seq64.js";
import { DRUM_KIT, FULL_MODULATION_DEPTH, FULL_SCALE } from "../voicing.js";
import type { Channel } from "./arrange.js";
import type { Grid } from "./grid.js";
import type { Report } from "./report.js";
import { type Script, type Step, step } from "./script.js";
import { type Lane, timeline } from "./timeline.js";

const CENTRE = CONTROL_DEFAULTS.pan;
const FINE_BEND_SEMITONES = 2;
const UNIT_FREQUENCY = 0x8000;
const HIGHEST_BEND = 12;
const LONGEST_SHORT_DELAY = 15;

/** Bank selection has done its work by now, and fine values are below what the driver resolves. */
const isHarmless = (controller: number): boolean => controller === 0 || (controller >= 32 && controller < 64);

/** What a channel starts with, for the instructions that a source can ask for. Its instrument sets the release rate. */
const INITIAL_OPERANDS: Readonly<Record<string, number | undefined>> = {
  panweight: FULL_SCALE,
  notepri: 0x13,
  vibfreq: 64,
};

/** An instruction that sweeps a setting shares a lane with the one that sets it. */
const settingOf = (mnemonic: string): string => mnemonic.replace(/grad$/, "");

/** The changes of a channel's controls, no two of one control nearer than `spacing` ticks. */
export function channelScript(channel: Channel, grid: Grid, end: number, spacing: number): Script {
  const { part, layers } = channel;
  // Each lane below takes the explicit instructions for its setting out of this. The rest get lanes of their own.
  const asked = instructionsIn(part);
  const lane = (changes: Timed<Step>[], initial: Step, explicit?: boolean): Lane => {
    const settings = spaceOut(changes, grid, spacing).map(({ tick, value }) => ({ tick, step: value }));
    return { settings, initial, explicit };
  };
  const steps = (control: Control, toStep: (value: number) => Step): Timed<Step>[] => {
    const changes = [{ tick: 0, value: CONTROL_DEFAULTS[control] }, ...part.controls[control]];
    return changes.map(({ tick, value }) => ({ tick, value: toStep(value) }));
  };
  const scaled = (control: Control, op: string, initial: number, full = 127): Lane => {
    const own = steps(control, (value) => step(op, Math.round((value * full) / 127)));
    const others = asked.get(op);
    asked.delete(op);
    return lane(others ? [...own, ...others].sort(byTick) : own, step(op, initial), others !== undefined);
  };
  const onlyDrums = layers.every(({ strikes }) => strikes.every(({ instrument }) => instrument === DRUM_KIT));
  // Each drum has a place of its own, which counts as far as the channel's pan does not. So a kit is panned by pulling
  // it towards one side.
  const kitPan = (): Lane[] => {
    const sides = steps("pan", (pan) => step("pan", pan === CENTRE ? CENTRE : pan < CENTRE ? 0 : 127));
    const weights = steps("pan", (pan) => step("panweight", kitWeight(pan)));
    return [lane(sides, step("pan", CENTRE)), lane(weights, step("panweight", FULL_SCALE))];
  };
  const lanes = [
    scaled("volume", "vol", 127),
    scaled("expression", "volexp", FULL_SCALE, FULL_SCALE),
    ...(onlyDrums && !part.drumsAtPan && !asked.has("panweight") ? kitPan() : [scaled("pan", "pan", CENTRE)]),
    scaled("reverb", "reverb", 0),
    scaled("modulation", "vibdepth", 0, FULL_MODULATION_DEPTH),
    lane(steps("bend", bendStep), bendStep(0)),
  ];
  for (const [op, changes] of asked) {
    const initial =
      op === "releaserate" ? step("instr", layers[0].strikes[0].instrument) : step(op, INITIAL_OPERANDS[op] ?? 0);
    lanes.push(lane(changes, initial, true));
  }
  return timeline(lanes, channel.loop, end, (ticks) => step(ticks > LONGEST_SHORT_DELAY ? "delay" : "cdelay", ticks));
}

/** The instructions that the part's source asks for, by the setting that they change. */
function instructionsIn({ messages = [] }: Part): Map<string, Timed<Step>[]> {
  const asked = new Map<string, Timed<Step>[]>();
  for (const { tick, instruction } of messages) {
    if (!instruction) continue;
    const changes = asked.get(settingOf(instruction.mnemonic)) ?? [];
    changes.push({ tick, value: step(instruction.mnemonic, ...instruction.operands) });
    asked.set(settingOf(instruction.mnemonic), changes);
  }
  return asked;
}

/** Reports the controls of a part that no instruction can follow. */
export function reportControls(part: Part, report: Report): void {
  for (const { tick, value } of part.controls.bend) {
    if (value > HIGHEST_BEND) report.add(tick, part, "a bend of more than an octave up stops at the octave");
  }
  const ignored = (part.messages ?? []).filter(
    ({ controller, value, instruction }) =>
      controller !== "program" && !instruction && value > 0 && !isHarmless(controller),
  );
  const numbers = [...new Set(ignored.map(({ controller }) => Number(controller)))].sort((a, b) => a - b);
  if (ignored.length === 0) return;
  const advice = numbers.some(isSeq64Controller) ? ` (in MIDI made for seq64, add a marker "Section 0")` : "";
  report.add(ignored[0].tick, part, `the driver has nothing for controller ${numbers.join(", ")}${advice}`);
}

interface Timed<Value> {
  tick: number;
  value: Value;
}

/** Puts changes on the grid, at least `spacing` ticks apart. Of those that fall together, the last counts. */
export function spaceOut<Value>(changes: Timed<Value>[], grid: Grid, spacing: number): Timed<Value>[] {
  const spaced: Timed<Value>[] = [];
  for (const change of changes) {
    const tick = grid.at(change.tick);
    const last = spaced.at(-1);
    if (last && tick <= last.tick) last.value = change.value;
    else spaced.push({ tick: last ? Math.max(tick, last.tick + spacing) : tick, value: change.value });
  }
  return spaced;
}

function kitWeight(pan: number): number {
  return Math.round((FULL_SCALE * Math.abs(pan - CENTRE)) / (pan < CENTRE ? CENTRE : 127 - CENTRE));
}

function bendStep(semitones: number): Step {
  if (Math.abs(semitones) <= FINE_BEND_SEMITONES) {
    return step("bendfine", Math.round((semitones / FINE_BEND_SEMITONES) * 127));
  }
  return step("freqscale", Math.min(0xffff, Math.max(1, Math.round(UNIT_FREQUENCY * 2 ** (semitones / 12)))));
}
