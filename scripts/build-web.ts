// Bundles the web player into dist/web, a flat folder that any static host can serve.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build } from "esbuild";
import { MANIFEST_FILE, type Manifest } from "../src/web/manifest.js";
import { CONTENT_SECURITY_POLICY } from "../src/web/security.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const statics = join(root, "src", "web", "static");
const outdir = join(root, "dist", "web");

/** Gives the files that went in. */
async function bundle(options: BuildOptions): Promise<string[]> {
  const common = { absWorkingDir: root, outdir, bundle: true, minify: true, format: "esm", target: "es2022" } as const;
  return Object.keys((await build({ ...common, ...options, metafile: true })).metafile.inputs);
}

/** The bundles hold other people's code, whose licences ask to go with it. */
function licences(inputs: string[]): string {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const texts = [...packages].sort().flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((name) => /^(licen[cs]e|notice)/i.test(name))
      .map((name) => `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(root, folder, name), "utf8")}`),
  );
  return texts.join(`\n${"-".repeat(80)}\n`);
}

rmSync(outdir, { recursive: true, force: true });
const inputs = await Promise.all([
  bundle({ entryPoints: { page: "src/web/page/main.ts", style: "src/web/styles/style.css" } }),
  bundle({ entryPoints: { worklet: "src/output/worklet.ts" } }),
  // The readers of formats are split off, and fetched when a file needs them.
  bundle({ entryPoints: { worker: "src/web/engine/worker.ts" }, splitting: true }),
]);
const page = readFileSync(join(statics, "index.html"), "utf8").replace("%POLICY%", CONTENT_SECURITY_POLICY);
writeFileSync(join(outdir, "index.html"), page);
copyFileSync(join(statics, "icon.svg"), join(outdir, "icon.svg"));
writeFileSync(join(outdir, MANIFEST_FILE), JSON.stringify({ inputs: [], supplies: [] } satisfies Manifest));
writeFileSync(join(outdir, "licenses.txt"), licences(inputs.flat()));
