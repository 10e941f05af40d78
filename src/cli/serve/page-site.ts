import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../../harness/errors.js";
import type { Site } from "./server.js";

/** Where dist/web is from the built file, and from its source. */
const PLACES = ["../../../web", "../../../dist/web"];

/** The player's own files. */
export function pageSite(): Site {
  const folders = PLACES.map((place) => fileURLToPath(new URL(place, import.meta.url)));
  const folder = folders.find((candidate) => existsSync(join(candidate, "index.html")));
  if (!folder) throw new InputError("the web player is not built: run `npm run build`");
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}
