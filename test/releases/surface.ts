/**
 * Lists what a program can rely on in a built copy of the package, as names under headings. To pin a release:
 *
 *     npx tsx test/releases/surface.ts > test/fixtures/releases/VERSION.json
 */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { API, ModuleKind, SignatureKind, SymbolFlags } from "typescript/sync";
import { fixturePath, projectRoot } from "../support/shared.js";

const manifestOf = (root) => JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const commandOf = (root) => join(root, manifestOf(root).bin["n64-audio"]);
const env = { ...process.env, N64_AUDIO_ROM: "", N64_AUDIO_AUDIOBIN: "", NODE_EXTRA_CA_CERTS: undefined };

class Surface {
  readonly names = {};

  add(heading, ...names) {
    if (names.length > 0) this.names[heading] = [...new Set([...(this.names[heading] ?? []), ...names])].sort();
  }

  /** The keys at every depth of a JSON value. Items with a `kind` or a `code` are listed by it. */
  addKeys(heading, value) {
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value)) return value.map((item) => this.addKeys(`${heading}[${item?.code ?? ""}]`, item));
    this.add(heading, ...Object.keys(value));
    for (const [key, inner] of Object.entries(value)) this.addKeys(`${heading}.${key}`, inner);
  }
}

/** Every exported name, and through the declarations every member, parameter, option, result and choice. */
export function librarySurface(root) {
  const surface = new Surface();
  const entries = Object.entries(manifestOf(root).exports).filter(([, { types }]) => types);
  const api = new API({ cwd: root });
  const compilerOptions = { strict: true, module: ModuleKind.NodeNext, types: [] };
  const program = api.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    compilerOptions,
  );
  const { checker } = program.getProject();
  const isOurs = (symbol) => symbol.declarations.some(({ path }) => /\/dist\/(?!.*node_modules)/.test(path));

  function walk(heading, type, ancestors) {
    if (ancestors.includes(type)) return;
    const into = (suffix, inner) => walk(heading + suffix, inner, [...ancestors, type]);
    if (type.isStringLiteralType()) return surface.add(heading, `"${type.value}"`);
    if (type.isUnionType()) return type.getTypes().map((member) => into(kindOf(member), member));
    if (!type.isObjectType() && !type.isIntersectionType()) return;
    if (checker.isArrayType(type)) return into("[]", checker.getTypeArguments(type)[0]);
    if (type.getSymbol()?.name === "Promise") return into("", checker.getAwaitedType(type));
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      for (const signature of checker.getSignaturesOfType(type, kind)) {
        for (const [index, parameter] of signature.getParameters().entries()) {
          surface.add(heading, `(${index})`);
          into(`(${index})`, checker.getTypeOfSymbol(parameter));
        }
        if (kind === SignatureKind.Call) into("()", signature.getReturnType());
      }
    }
    for (const member of checker.getPropertiesOfType(type).filter(isOurs)) {
      if (member.name.includes("#")) continue;
      surface.add(heading, member.name);
      into(`.${member.name}`, checker.getTypeOfSymbol(member));
    }
  }

  function kindOf(type) {
    const kind =
      type.isObjectType() || type.isIntersectionType() ? checker.getTypeOfPropertyOfType(type, "kind") : null;
    return kind?.isStringLiteralType() ? `<${kind.value}>` : "";
  }

  for (const [entry, { types }] of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, types)));
    surface.add("entries", entry);
    for (const exported of module ? checker.getExportsOfModule(module) : []) {
      const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const heading = `${entry} ${exported.name}`;
      surface.add(entry, exported.name);
      if (symbol.flags & SymbolFlags.Value) walk(heading, checker.getTypeOfSymbol(symbol), []);
      if (symbol.flags & SymbolFlags.Type) walk(heading, checker.getDeclaredTypeOfSymbol(symbol), []);
    }
  }
  api.close();
  return surface.names;
}

/** The commands, their flags, and the flags' choices, from `--help`. */
export function flagSurface(root) {
  const surface = new Surface();
  const help = (...command) =>
    execFileSync(process.execPath, [commandOf(root), ...command, "--help"], { env }).toString();
  const commands = [...help().matchAll(/^ {2}((?!n64)[a-z]+) /gm)].map(([, name]) => name);
  surface.add("commands", ...commands);
  for (const command of commands.filter((name) => name !== "help")) {
    for (const row of help(command)
      .split(/\n {2}(?=-)/)
      .slice(1)) {
      const [, short, long, value] = /^(?:(-\w), )?(--[\w-]+)( <)?/.exec(row) ?? [];
      if (!long) continue;
      surface.add(command, ...[short, long].filter(Boolean).map((flag) => (value ? `${flag}=` : flag)));
      const [, choices = ""] = /\(choices:([^)]*)\)/.exec(row) ?? [];
      surface.add(`${command} ${long}`, ...(choices.match(/"[^"]+"/g) ?? []));
    }
  }
  return surface.names;
}

/** The keys of the JSON that the commands print and write. */
export function jsonSurface(root) {
  const surface = new Surface();
  const folder = mkdtempSync(join(tmpdir(), "n64-audio-"));
  const run = (...args) =>
    spawnSync(process.execPath, [commandOf(root), ...args], { env, maxBuffer: 1 << 28 }).stdout.toString();
  const songs = fixturePath("snapshots", "songs");
  const [note, melody, highPitch] = ["one-note", "melody", "high-pitch"].map((name) =>
    fixturePath("captures", "oot", name),
  );
  const printed = {
    check: ["check", join(songs, "borrowed-samples.ootrs"), highPitch, "--seconds", "1", "--jobs", "1"],
    "inspect song": ["inspect", join(songs, "borrowed-samples.ootrs")],
    "inspect midi": ["inspect", join(songs, "two-notes.mid")],
    "inspect capture": ["inspect", note],
    "compare captures": ["compare", note, melody],
    "compare sound": ["compare", note, note, "--align", "--min-snr", "30"],
  };
  for (const [name, args] of Object.entries(printed)) surface.addKeys(name, JSON.parse(run(...args, "--json")));
  const trace = (format) => run("trace", note, "--seconds", "0.1", "--format", format);
  for (const line of trace("jsonl").trim().split("\n").map(JSON.parse)) surface.addKeys(`trace <${line.kind}>`, line);
  surface.addKeys("trace chrome", JSON.parse(trace("chrome")));
  run("record", note, "--out", folder, "--jobs", "1");
  surface.add("record", ...readdirSync(join(folder, "one-note")));
  surface.addKeys("record capture.json", JSON.parse(readFileSync(join(folder, "one-note", "capture.json"), "utf8")));
  rmSync(folder, { recursive: true });
  return surface.names;
}

/** What `play` serves. Files with a hash in their names are the page's own business. */
export async function routeSurface(root) {
  const surface = new Surface();
  const song = fixturePath("snapshots", "songs", "game-font.ootrs");
  const server = spawn(process.execPath, [commandOf(root), "play", song, "--no-open"], { env });
  try {
    const address = String(await once(server.stdout, "data")).trim();
    const manifest = await (await fetch(`${address}input.json`)).json();
    surface.addKeys("/input.json", manifest);
    const files = readdirSync(join(root, "dist", "web")).filter((name) => !/-[A-Z\d]{8}\./.test(name));
    for (const route of ["", ...files, ...manifest.inputs.map(({ url }) => url)]) {
      if ((await fetch(address + route, { method: "HEAD" })).ok) surface.add("routes", `/${route}`);
    }
  } finally {
    server.kill();
  }
  return surface.names;
}

export const SURFACES = { library: librarySurface, flags: flagSurface, json: jsonSurface, routes: routeSurface };

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const pinned = {};
  for (const [part, list] of Object.entries(SURFACES)) {
    const names = Object.entries(await list(resolve(process.argv[2] ?? projectRoot)));
    pinned[part] = Object.fromEntries(names.map(([heading, under]) => [heading, under.join(" ")]));
  }
  console.log(JSON.stringify(pinned, null, 2));
}
