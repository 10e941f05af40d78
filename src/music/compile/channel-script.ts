import { type Change, CONTROL_DEFAULTS, type Control, type Part } from "../../data/score.js";
import { FULL_MODULATION_DEPTH, FULL_SCALE } from "../units.js";
import { DRUM_KIT } from "../voicing.js";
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

/** The changes of a channel's controls, no two of one control nearer than `spacing` ticks. */
export function channelScript(channel: Channel, grid: Grid, end: number, spacing: number): Script {
  const lane = (control: Control, initial: Step, toStep: (value: number) => Step): Lane => {
    const changes = [{ tick: 0, value: CONTROL_DEFAULTS[control] }, ...channel.part.controls[control]];
    const settings = spaceOut(changes, grid, spacing).map(({ tick, value }) => ({ tick, step: toStep(value) }));
    return { settings, initial };
  };
  const scaled = (control: Control, op: string, initial: number, full = 127): Lane =>
    lane(control, step(op, initial), (value) => step(op, Math.round((value * full) / 127)));
  const onlyDrums = channel.layers.every(({ strikes }) => strikes.every(({ instrument }) => instrument === DRUM_KIT));
  // Each drum has a place of its own, which counts as far as the channel's pan does not. So a kit is panned by pulling
  // it towards one side.
  const kitPan = (): Lane[] => [
    lane("pan", step("pan", CENTRE), (pan) => step("pan", pan === CENTRE ? CENTRE : pan < CENTRE ? 0 : 127)),
    lane("pan", step("panweight", FULL_SCALE), (pan) => step("panweight", kitWeight(pan))),
  ];
  const lanes = [
    scaled("volume", "vol", 127),
    scaled("expression", "volexp", FULL_SCALE, FULL_SCALE),
    ...(onlyDrums ? kitPan() : [scaled("pan", "pan", CENTRE)]),
    scaled("reverb", "reverb", 0),
    scaled("modulation", "vibdepth", 0, FULL_MODULATION_DEPTH),
    lane("bend", bendStep(0), bendStep),
  ];
  return timeline(lanes, channel.loop, end, (ticks) => step(ticks > LONGEST_SHORT_DELAY ? "delay" : "cdelay", ticks));
}

/** Reports the controls of a part that no instruction can follow. */
export function reportControls(part: Part, report: Report): void {
  for (const { tick, value } of part.controls.bend) {
    if (value > HIGHEST_BEND) report.add(tick, part, "a bend of more than an octave up stops at the octave");
  }
  const ignored = (part.messages ?? []).filter(
    ({ controller, value }) => controller !== "program" && value > 0 && !isHarmless(controller),
  );
  const numbers = [...new Set(ignored.map(({ controller }) => Number(controller)))].sort((a, b) => a - b);
  if (ignored.length > 0)
    report.add(ignored[0].tick, part, `the driver has nothing for controller ${numbers.join(", ")}`);
}

function spaceOut(changes: Change[], grid: Grid, spacing: number): Change[] {
  const spaced: Change[] = [];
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
