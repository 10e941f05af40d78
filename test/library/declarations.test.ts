import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { projectRoot } from "../support/shared.js";

const { exports } = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8"));

/** A built `.d.ts`: the text of each declaration by its name, and where each other name comes from. */
function readDeclarations(file) {
  const text = readFileSync(join(projectRoot, file), "utf8").replace(/\/\*.*?\*\//gs, "");
  const resolve = (path) => posix.join(posix.dirname(file), `${path}.d.ts`);
  const [own, foreign, exported] = [new Map(), new Map(), []];
  for (const statement of text.split(/^(?=\w)/m)) {
    const [, list, path] = /^(?:import|export) (?:type )?\{(.*?)\}(?: from "(\..*?)\.js")?/s.exec(statement) ?? [];
    const declared = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|const|function) (\w+)/.exec(
      statement,
    );
    const names = [...(list ?? "").matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)];
    for (const [, name, alias = name] of path ? names : []) foreign.set(alias, [resolve(path), name]);
    if (declared) own.set(declared[1], (own.get(declared[1]) ?? "") + statement);
    if (statement.startsWith("export")) exported.push(...(declared ? [declared[1]] : names.map(([, a, b]) => b ?? a)));
  }
  return { own, foreign, exported, resolve };
}

/** As `file#name`, every declaration that a user can get to from the package's entries. */
function reachable() {
  const files = new Map();
  const read = (file) => files.get(file) ?? files.set(file, readDeclarations(file)).get(file);
  const found = new Set();
  function visit(file, name) {
    const { own, foreign, resolve } = read(file);
    if (foreign.has(name)) return visit(...foreign.get(name));
    if (!own.has(name) || found.has(`${file}#${name}`)) return;
    found.add(`${file}#${name}`);
    for (const [, path, used] of own.get(name).matchAll(/(?:import\("(\..*?)\.js"\)\.)?(\w+)/g)) {
      visit(path ? resolve(path) : file, used);
    }
  }
  for (const file of Object.values(exports).flatMap(({ types }) => (types ? posix.normalize(types) : []))) {
    for (const name of read(file).exported) visit(file, name);
  }
  return [...found].map((found) => found.replace(/^dist\/|\.d\.ts/g, ""));
}

it("declares no type of the emulator's insides", () => {
  const insides =
    /^(ai\/(audio-interface|device)|driver\/(core|audio-thread|script|voices)|rsp\/processor\/(?!disassembler)|harness\/machine|src\/library\/session)/;
  const reached = reachable();
  expect(reached.filter((name) => insides.test(name))).toEqual([]);
  expect(reached).toEqual(expect.arrayContaining(["src/library/players#SequenceChannel", "driver/config#CacheSizes"]));
});
