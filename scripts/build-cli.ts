// Bundles the command into dist/cli: Node takes longer to load its modules one by one than to render half a minute.
import { chmodSync, copyFileSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "rolldown";
import { GAME_IDS } from "../src/data/games.js";
import { demoSong } from "../src/music/demo.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const dir = join(root, "dist", "cli");

/** These and their imports, which rendering a song needs, make one file. The rest is loaded when it is used. */
const CORE = /src.(cli.commands.render|input.containers)\.ts$/;
/** So do those that MIDI files need besides. */
const COMPILER = /src.music.(instruments|compile.song)\.ts$/;
/** Every run needs these, and finding and loading them as packages takes longer than their code. */
const BUNDLED = ["commander", "fflate"];

// The pool loads its worker, and the commands for their jobs, by URL.
const commands = readdirSync(join(root, "src", "cli", "commands")).map((file) => [
  `commands/${basename(file, ".ts")}`,
  `src/cli/commands/${file}`,
]);

/** The fonts' samples are megabytes of base64, of which a run needs few or none. So each is a file, read on first use. */
const samplesInFiles: Plugin = {
  name: "samples-in-files",
  transform: {
    filter: { id: /builtin.*\.generated\.ts$/ },
    handler(code) {
      const lazy = code.replace(/"sampleBank":"([^"]*)"/g, (_, source) => {
        const file = this.emitFile({ type: "asset", name: "samples.base64", source });
        return `get sampleBank() { return readFileSync(new URL(import.meta.ROLLUP_FILE_URL_${file}), "latin1"); }`;
      });
      return `import { readFileSync } from "node:fs";\n${lazy}`;
    },
  },
};

/** The demo is compiled here, which spares each `--demo` loading and running the compiler. */
const compiledDemo: Plugin = {
  name: "compiled-demo",
  load: {
    filter: { id: /src.music.demo\.ts$/ },
    handler() {
      const songs = GAME_IDS.map((game) => demoSong(game)).map((song) => [
        song.game,
        { ...song, sequence: [...song.sequence] },
      ]);
      return `const songs = ${JSON.stringify(Object.fromEntries(songs))};
        export const demoSong = (game) => ({ ...songs[game], sequence: new Uint8Array(songs[game].sequence) });`;
    },
  },
};

await build({
  cwd: root,
  input: { main: "src/cli/main.ts", job: "src/pool/job.ts", ...Object.fromEntries(commands) },
  external: Object.keys(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).dependencies).filter(
    (name) => !BUNDLED.includes(name),
  ),
  platform: "node",
  plugins: [samplesInFiles, compiledDemo],
  // Its build for Node loads worker_threads, which only its async functions use.
  resolve: { alias: { fflate: "fflate/browser" } },
  output: {
    dir,
    cleanDir: true,
    comments: false,
    codeSplitting: {
      groups: [
        { name: "core", test: CORE },
        { name: "compiler", test: COMPILER },
      ],
    },
  },
});
for (const name of BUNDLED) copyFileSync(join(root, "node_modules", name, "LICENSE"), join(dir, `LICENSE-${name}.txt`));
chmodSync(join(dir, "main.js"), 0o755);
