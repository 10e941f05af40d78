import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../support/shared.js";

const docs = readdirSync(join(projectRoot, "docs")).filter((name) => name.endsWith(".md"));

/** The README and the manual. */
export const PAGES = ["README.md", ...docs.map((name) => `docs/${name}`)].map((path) => ({
  path,
  text: readFileSync(join(projectRoot, path), "utf8"),
}));

/** The commands of a page's `console` blocks, each with the output that is shown for it. */
export function transcriptsOf(text) {
  const blocks = [...text.matchAll(/```console\n(.*?)```/gs)].map(([, block]) => block).join("");
  const steps = [...blocks.matchAll(/^\$ n64-audio (.*)\n((?:[^$].*\n)*)/gm)];
  return steps.map(([, command, shown]) => ({ args: command.split(" "), shown }));
}
