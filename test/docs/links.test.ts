import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { projectRoot } from "../support/shared.js";
import { PAGES } from "./pages.js";

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

function leadsSomewhere(from, link) {
  const [file, anchor] = link.split("#");
  const target = file === "" ? from : posix.join(posix.dirname(from), file);
  if (anchor === undefined) return existsSync(join(projectRoot, target));
  const headings = PAGES.find(({ path }) => path === target)?.text.match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map(anchorOf).includes(anchor);
}

it.each(PAGES)("$path has no broken link, and names no file of the project that is gone", ({ path, text }) => {
  const links = [...text.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
  const files = [...text.matchAll(/`((?:ai|rsp|driver|harness|src|test|bench|scripts|examples)\/[\w./-]*\.ts)`/g)];
  expect(links.filter((link) => !leadsSomewhere(path, link))).toEqual([]);
  expect(files.map(([, file]) => file).filter((file) => !existsSync(join(projectRoot, file)))).toEqual([]);
});

it("lists every page in the README", () => {
  expect(PAGES.slice(1).filter(({ path }) => !PAGES[0].text.includes(`](${path})`))).toEqual([]);
});
