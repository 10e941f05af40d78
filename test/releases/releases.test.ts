import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { fixturePath, projectRoot } from "../support/shared.js";
import { SURFACES } from "./surface.js";

// A program written against a release has to keep working. Each of these files was made by its release: never edit one.
const RELEASES = readdirSync(fixturePath("releases")).map((file) => [
  file.replace(".json", ""),
  JSON.parse(readFileSync(fixturePath("releases", file), "utf8")),
]);

it.each(Object.keys(SURFACES))("the build has lost none of any release's names: %s", async (part) => {
  const present = await SURFACES[part](projectRoot);
  for (const [version, pinned] of RELEASES) {
    const lost = Object.entries(pinned[part]).flatMap(([heading, names]) => {
      const missing = names.split(" ").filter((name) => !present[heading]?.join(" ").split(" ").includes(name));
      return missing.length > 0 ? [`${heading}: ${missing.join(" ")}`] : [];
    });
    expect(lost, `since ${version}`).toEqual([]);
    expect(Object.keys(pinned[part]).length).toBeGreaterThan(2);
  }
});
