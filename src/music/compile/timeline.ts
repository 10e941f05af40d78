import { byTick, type Loop } from "../../data/score.js";
import { pieces, type Script, type Step } from "./script.js";

export interface Setting {
  tick: number;
  step: Step;
}

/** The changes of one thing, such as volume, in order of time. */
export interface Lane {
  settings: Setting[];
  /** The step that would set what the driver starts with. */
  initial: Step;
  /** The first setting is written even if it changes nothing, because the source asks for that very instruction. */
  explicit?: boolean;
}

/**
 * The script of a sequence or channel, which waits and changes settings. It lasts until `end`, or repeats `loop` and
 * each time puts back whatever the loop has changed.
 */
export function timeline(lanes: Lane[], loop: Loop | undefined, end: number, wait: (ticks: number) => Step): Script {
  const write = (settings: Setting[], from: number, to: number): Step[] => {
    const steps: Step[] = [];
    let now = from;
    for (const { tick, step } of settings.sort(byTick)) {
      steps.push(...pieces(tick - now).map(wait), step);
      now = tick;
    }
    return [...steps, ...pieces(to - now).map(wait)];
  };
  const onceEnd = loop?.start ?? end;
  const before = lanes.flatMap((lane) => changesBetween(lane, 0, onceEnd));
  const once = write(before, 0, onceEnd);
  if (!loop) return { once };
  const within = lanes.flatMap((lane) => {
    const step = valueAt(lane, loop.start);
    const holds = same(step, valueAt(lane, loop.start - 1)) && same(step, valueAt(lane, loop.end - 1));
    return [...(holds ? [] : [{ tick: loop.start, step }]), ...changesBetween(lane, loop.start + 1, loop.end)];
  });
  return { once, repeated: write(within, loop.start, loop.end) };
}

function changesBetween({ settings, initial, explicit }: Lane, from: number, to: number): Setting[] {
  return settings.filter(({ tick, step }, index) => {
    const changes = (explicit && index === 0) || !same(step, settings[index - 1]?.step ?? initial);
    return tick >= from && tick < to && changes;
  });
}

function valueAt({ settings, initial }: Lane, tick: number): Step {
  return settings.findLast((setting) => setting.tick <= tick)?.step ?? initial;
}

function same(a: Step, b: Step): boolean {
  return a.op === b.op && a.args.every((arg, index) => arg === b.args[index]);
}
