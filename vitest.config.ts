import { defineConfig } from "vitest/config";

const root = new URL(".", import.meta.url).pathname.replace(/[^\w/]/g, "\\$&");

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // The default leaves a core free, which is half of a small machine.
    maxWorkers: "100%",
    // Files share a worker, so the emulator is loaded and optimised once.
    isolate: false,
    // Node runs the source itself. Vitest's own loader turns each use of an import into a call, which slows hot loops.
    // With every core busy, the collector's extra threads only add work.
    execArgv: ["--import", "tsx", "--single-threaded-gc"],
    server: { deps: { external: [new RegExp(`^${root}(common|ai|rsp|driver|harness|src)/`)] } },
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    // A guard against hangs only: speed is measured in the benchmark.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
