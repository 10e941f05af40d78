import { plural } from "../../common/text.js";
import type { Comparison } from "./compare.js";
import type { CycleError } from "./cycle-check.js";

/** A comparison in words: one line that sums it up, then any details. */
export function describeComparison({ unit, agreed, difference, worstCycles }: Comparison): string[] {
  if (!difference) return [`${plural(agreed, unit)} identical, ${describeWorstCycles(worstCycles)}`];
  return [
    `${difference.where}, ${difference.subject}`,
    `  expected  ${difference.expected}`,
    `  actual    ${difference.actual}`,
    ...(difference.context ?? []).map((line) => `    ${line}`),
    ...(worstCycles ? [`  ${describeWorstCycles(worstCycles)}`] : []),
  ];
}

export function describeWorstCycles(worst: CycleError | undefined): string {
  if (!worst) return "no cycle counts to compare";
  const { where, subject, expected, actual } = worst;
  if (actual === expected) return "worst cycle error 0%";
  const percent = ((100 * Math.abs(actual - expected)) / Math.max(expected, 1)).toFixed(2);
  return `worst cycle error ${percent}% (${where}, ${subject}: ${actual} for ${expected})`;
}
