import { readFileSync } from "node:fs";
import { hasShared, sharedPath } from "../../support/shared.js";

export const referenceBytes = (name) => readFileSync(sharedPath("formats", "eau", name));

/** The reference EAU files and what is known of each, or none where they are absent. */
export function expectedFiles() {
  if (!hasShared) return [];
  return Object.entries(JSON.parse(referenceBytes("expected.json").toString())).map(([name, expected]) => ({
    name,
    expected,
  }));
}
