import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../../common/errors.js";
import { WEB_PLAYER_URL } from "../places.js";
import type { Site } from "./server.js";

/** The player's own files. */
export function pageSite(): Site {
  const folder = fileURLToPath(WEB_PLAYER_URL);
  if (!existsSync(join(folder, "index.html"))) throw new InputError("the web player is not built: run `npm run build`");
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}
