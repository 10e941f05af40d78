import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, test } from "vitest";

/** From the bottom up. A folder may import only from the rows above its own. */
const LAYERS = [
  ["common"],
  ["ai", "rsp"],
  ["driver"],
  ["harness"],
  ["src/data", "src/output", "src/analysis"],
  ["src/formats"],
  ["src/builtin"],
  ["src/music"],
  ["src/staging"],
  ["src/input"],
  ["src/render"],
  ["src/check", "src/inspect", "src/evidence"],
  ["src/debug", "src/convert"],
  ["src/library", "src/pool"],
  ["src/index.ts", "src/web"],
  ["src/cli"],
];

const root = new URL("../", import.meta.url);
const files = ["common", "ai", "rsp", "driver", "harness", "src"].flatMap((top) =>
  readdirSync(new URL(top, root), { recursive: true })
    .map((name) => `${top}/${name}`.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".generated.ts")),
);

/** Static, dynamic and type imports alike. */
const imports = files.flatMap((from) =>
  [...readFileSync(new URL(from, root), "utf8").matchAll(/(?:from |import ?\(?)"(\.[^"]+)\.js"/g)].map(([, path]) => ({
    from,
    to: `${posix.join(posix.dirname(from), path)}.ts`,
  })),
);

const folderOf = (file) => file.split("/", file.startsWith("src/") ? 2 : 1).join("/");
const layerOf = (file) => LAYERS.findIndex((row) => row.includes(folderOf(file)));
const crossings = imports.filter(({ from, to }) => folderOf(from) !== folderOf(to));
const shown = (edges) => edges.map(({ from, to }) => `${from} imports ${to}`);

function cycles(edges) {
  const found = [];
  const seen = new Set();
  function visit(file, path) {
    if (path.includes(file)) found.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const { from, to } of edges) if (from === file) visit(to, [...path, file]);
  }
  for (const { from } of edges) visit(from, []);
  return found;
}

describe("imports", () => {
  test("every folder has a layer", () => {
    expect(new Set(files.map(folderOf))).toEqual(new Set(LAYERS.flat()));
  });

  test("a folder imports only from lower layers", () => {
    expect(crossings.length).toBeGreaterThan(100);
    expect(shown(crossings.filter(({ from, to }) => layerOf(to) >= layerOf(from)))).toEqual([]);
  });

  test("the driver takes only the command encoding from the other two parts", () => {
    const taken = crossings.filter(({ from, to }) => folderOf(from) === "driver" && folderOf(to) !== "common");
    expect(new Set(taken.map(({ to }) => to))).toEqual(new Set(["rsp/encoding.ts"]));
  });

  test("the driver is used through its index", () => {
    const used = crossings.filter(({ to }) => folderOf(to) === "driver" && to !== "driver/index.ts");
    expect(shown(used)).toEqual([]);
  });

  test("file formats know nothing of the harness", () => {
    const used = crossings.filter(({ from, to }) => /^src\/(data|formats)\//.test(from) && folderOf(to) === "harness");
    expect(shown(used)).toEqual([]);
  });

  // The driver's players, channels, layers and voices refer to one another, and so do the kernels.
  test("no files outside the three parts form a cycle", () => {
    expect(cycles(imports.filter(({ from }) => /^(common|harness|src)\//.test(from)))).toEqual([]);
  });

  test("a cycle would be found", () => {
    const edges = ["ab", "bc", "cb", "cd"].map(([from, to]) => ({ from, to }));
    expect(cycles(edges)).toEqual(["b > c > b"]);
  });
});
