import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../support/shared.js";

const docs = readdirSync(join(projectRoot, "docs")).filter((name) => name.endsWith(".md"));

/** The README and the manual. */
export const PAGES = ["README.md", ...docs.map((name) => `docs/${name}`)].map((path) => ({
  path,
  text: readFileSync(join(projectRoot, path), "utf8"),
}));
