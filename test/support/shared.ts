import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

export const fixturePath = (...parts: string[]) => join(projectRoot, "test", "fixtures", ...parts);

/** Reference material beside the checkout. Tests that read it use `describe.skipIf(!hasShared)`. */
export const sharedPath = (...parts: string[]) => join(projectRoot, "..", "shared", ...parts);

export const hasShared = existsSync(sharedPath("captures"));
